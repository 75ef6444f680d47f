package mlp.internal.probe;

import mlp.internal.kernel.Noise;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.StreamKey;
import org.apache.commons.math3.special.Erf;
import org.jspecify.annotations.Nullable;

/** Noise in which each normal number is multiplied by a width, and each uniform one to match. */
final class WidenedNoise implements Noise {
  /** The least uniform number that a stream gives. */
  private static final double EDGE = 0x1p-33;

  private static final long SCRAMBLE = 0x9E3779B97F4A7C15L;

  /** Probes ignore the seed, so every case asks for the same few thousand. Threads may race. */
  private static final @Nullable Widening[] KNOWN = new Widening[1 << 15];

  private record Widening(double chance, double width, double result) {}

  private final Noise plain;
  private double width = 1;

  WidenedNoise(Noise plain) {
    this.plain = plain;
  }

  void setWidth(double width) {
    this.width = width;
  }

  @Override
  public void seed(StreamKey key) {
    plain.seed(key);
  }

  @Override
  public void save(double[] cells, int out) {
    plain.save(cells, out);
  }

  @Override
  public void restore(double[] cells, int from) {
    plain.restore(cells, from);
  }

  @Override
  public void normals(double[] cells, int out, int size) {
    plain.normals(cells, out, size);
    for (int i = out; width != 1 && i < out + size; i++) {
      cells[i] *= width;
    }
  }

  @Override
  public void uniforms(double[] cells, int out, int lanes) {
    plain.uniforms(cells, out, lanes);
    for (int i = out; width != 1 && i < out + lanes; i++) {
      cells[i] = Math.max(EDGE, Math.min(1 - EDGE, widened(cells[i], width)));
    }
  }

  /** The chance of the normal quantile that is so many times that of the given chance. */
  static double widened(double chance, double width) {
    int slot =
        Long.hashCode(Double.doubleToLongBits(chance * width) * SCRAMBLE) & (KNOWN.length - 1);
    Widening known = KNOWN[slot];
    if (known == null || known.chance != chance || known.width != width) {
      known = new Widening(chance, width, Op.NORMCDF.apply(width * quantile(chance), 0, 0));
      KNOWN[slot] = known;
    }
    return known.result;
  }

  /** Of the standard normal law. */
  static double quantile(double chance) {
    return Math.sqrt(2) * Erf.erfInv(2 * chance - 1);
  }
}
