package mlp.internal.plan;

import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.ScalarKernel;
import org.apache.commons.math3.special.Erf;

/** A kernel whose random numbers are spread wider, as if each normal one were multiplied. */
final class WideningKernel implements Kernel {
  private static final Kernel PLAIN = ScalarKernel.INSTANCE;

  /** The least uniform number that a stream gives. */
  private static final double EDGE = 0x1p-33;

  private final Kernel fast;
  private double width = 1;

  /** The other kernel does the arithmetic. */
  WideningKernel(Kernel fast) {
    this.fast = fast;
  }

  void setWidth(double width) {
    this.width = width;
  }

  @Override
  public void widen(float[] floats, int from, double[] cells, int out, int size) {
    for (int i = 0; i < size; i++) {
      cells[out + i] = width * floats[from + i];
    }
  }

  @Override
  public void uniforms(int[] bits, double[] cells, int out, int size) {
    PLAIN.uniforms(bits, cells, out, size);
    for (int i = out; width != 1 && i < out + size; i++) {
      cells[i] =
          Math.max(EDGE, Math.min(1 - EDGE, Op.NORMCDF.apply(width * quantile(cells[i]), 0, 0)));
    }
  }

  /** Of the standard normal law. */
  static double quantile(double chance) {
    return Math.sqrt(2) * Erf.erfInv(2 * chance - 1);
  }

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    fast.map(op, cells, out, a, b, c, size, lanes);
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    fast.reduce(reduction, cells, out, a, b, size, lanes);
  }

  @Override
  public void multiply(double[][] matrix, double[] cells, int out, int a, int lanes) {
    fast.multiply(matrix, cells, out, a, lanes);
  }

  @Override
  public boolean isFinite(double[] cells, int a, int size) {
    return fast.isFinite(cells, a, size);
  }

  @Override
  public void tally(double[] cells, int sample, int sums, int size) {
    fast.tally(cells, sample, sums, size);
  }

  @Override
  public void nextBits(int[] bits, int count) {
    fast.nextBits(bits, count);
  }

  @Override
  public void normals(int[] bits, float[] normals, int out, int pairs) {
    fast.normals(bits, normals, out, pairs);
  }
}
