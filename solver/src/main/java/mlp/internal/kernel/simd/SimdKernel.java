package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Gate.Scrap.DOUBLES;
import static mlp.internal.kernel.simd.Gate.Scrap.FLOATS;
import static mlp.internal.kernel.simd.Gate.Scrap.WORDS;

import java.util.Objects;
import java.util.stream.Stream;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;
import org.jspecify.annotations.Nullable;

/** Sends each operation to its vector loops, and to the scalar kernel where they decline. */
@SuppressWarnings(
    "EnumOrdinal") // Threads race to fill the tables, which an EnumMap would not bear.
public final class SimdKernel implements Kernel {
  private static final Kernel SCALAR = ScalarKernel.INSTANCE;

  private final boolean eager;

  // Made on first use, since each loop costs a class.
  private final Gate[] maps = new Gate[Op.values().length];
  private final Gate[] reductions = new Gate[Reduction.values().length];

  private final Gate scaledSum;
  private final Gate finite;
  private final Gate matrix;
  private final Gate tally;
  private final Gate bits;
  private final Gate normals;
  private final Gate widen;
  private final Gate uniforms;

  /**
   * Made by {@link Kernels}, by name.
   *
   * @param eager whether to use the vector loops before they are compiled, as tests must
   */
  public SimdKernel(boolean eager) {
    this.eager = eager;
    scaledSum = new Gate(eager, DOUBLES, DOUBLES, new ScaledSum());
    finite = new Gate(eager, DOUBLES, DOUBLES, new Guard(0, -Double.MAX_VALUE, Double.MAX_VALUE));
    matrix = new Gate(eager, DOUBLES, DOUBLES, Folds.WEIGHTED_SUM);
    tally = new Gate(eager, DOUBLES, DOUBLES, Arithmetic.TALLY);
    bits = new Gate(eager, WORDS, WORDS, Noise.NEXT_BITS);
    normals = new Gate(eager, WORDS, FLOATS, Noise.LENGTHS, Noise.DIRECTIONS);
    widen = new Gate(eager, DOUBLES, FLOATS, Noise.WIDEN);
    uniforms = new Gate(eager, DOUBLES, WORDS, Noise.UNIFORMS);
  }

  /** Why this kernel would be slower than the scalar one here, or null. */
  public static @Nullable String obstacle() {
    if (Doubles.STEP < 2) {
      return "the processor's vectors are narrower than 128 bits";
    }
    String avx = Kernels.option("UseAVX");
    return avx.equals("0") || avx.equals("1") ? "the processor lacks AVX2" : null;
  }

  @Override
  public void review() {
    if (!eager) {
      Gate[] others = {scaledSum, finite, matrix, tally, bits, normals, widen, uniforms};
      Stream.of(maps, reductions, others)
          .flatMap(Stream::of)
          .filter(Objects::nonNull)
          .forEach(Gate::review);
    }
  }

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    // Of the two factors just one is a row, and there are rows enough to run down.
    if (op == Op.MULTIPLY_ADD && (a ^ b) < 0 && c >= 0 && size >= 8 * lanes) {
      addScaled(cells, out, Math.max(a, b), ~Math.min(a, b), c, size, lanes);
      return;
    }
    Gate gate = maps[op.ordinal()];
    if (gate == null) {
      gate = new Gate(eager, DOUBLES, DOUBLES, Loops.of(op));
      maps[op.ordinal()] = gate;
    }
    if (!gate.run(cells, cells, out, a, b, c, size, lanes)) {
      SCALAR.map(op, cells, out, a, b, c, size, lanes);
    }
  }

  private void addScaled(double[] cells, int out, int tile, int row, int c, int size, int lanes) {
    if (!scaledSum.run(cells, cells, out, tile, row, c, size, lanes)) {
      SCALAR.map(Op.MULTIPLY_ADD, cells, out, tile, ~row, c, size, lanes);
      return;
    }
    for (int lane = ScaledSum.LANES; lane < lanes; lane += ScaledSum.LANES) {
      scaledSum.pass(cells, cells, out + lane, tile + lane, row + lane, c + lane, size, lanes);
    }
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    Gate gate = reductions[reduction.ordinal()];
    if (gate == null) {
      gate = new Gate(eager, DOUBLES, DOUBLES, Loops.of(reduction));
      reductions[reduction.ordinal()] = gate;
    }
    for (int lane = 0; lane < lanes; lane += Folds.LANES) {
      if (!gate.run(cells, cells, out + lane, a + lane, b + lane, 0, size, lanes)) {
        SCALAR.reduce(reduction, cells, out, a, b, size, lanes);
        return;
      }
    }
  }

  @Override
  public void multiply(double[][] rows, double[] cells, int out, int a, int lanes) {
    for (int row = 0; row < rows.length; row++) {
      for (int lane = 0; lane < lanes; lane += Folds.LANES) {
        int size = rows[row].length * lanes;
        if (!matrix.run(cells, rows[row], out + row * lanes + lane, a + lane, 0, 0, size, lanes)) {
          matrix.skip((long) size * rows.length);
          SCALAR.multiply(rows, cells, out, a, lanes);
          return;
        }
      }
    }
  }

  @Override
  public boolean isFinite(double[] cells, int a, int size) {
    return finite.run(cells, cells, 0, a, 0, 0, size, 0) || SCALAR.isFinite(cells, a, size);
  }

  @Override
  public void tally(double[] cells, int sample, int sums, int size) {
    if (!tally.run(cells, cells, sums, sample, 0, 0, size, 0)) {
      SCALAR.tally(cells, sample, sums, size);
    }
  }

  @Override
  public void nextBits(int[] words, int count) {
    if (!bits.run(words, words, 0, 0, 0, 0, count, 0)) {
      SCALAR.nextBits(words, count);
      return;
    }
    for (int first = Noise.STEP; first < Streams.WIDTH; first += Noise.STEP) {
      bits.pass(words, words, 0, first, 0, 0, count, 0);
    }
  }

  @Override
  public void normals(int[] words, float[] out, int pairs) {
    if (!normals.run(words, out, 0, 0, 0, 0, pairs, 0)) {
      SCALAR.normals(words, out, pairs);
    }
  }

  @Override
  public void widen(float[] from, double[] cells, int out, int size) {
    if (!widen.run(cells, from, out, 0, 0, 0, size, 0)) {
      SCALAR.widen(from, cells, out, size);
    }
  }

  @Override
  public void uniforms(int[] words, double[] cells, int out, int size) {
    if (!uniforms.run(cells, words, out, 0, 0, 0, size, 0)) {
      SCALAR.uniforms(words, cells, out, size);
    }
  }
}
