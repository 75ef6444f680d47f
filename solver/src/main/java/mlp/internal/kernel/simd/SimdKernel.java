package mlp.internal.kernel.simd;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;
import org.jspecify.annotations.Nullable;

/** Sends each operation to its vector loop, and the rare ones to the scalar kernel. */
public final class SimdKernel implements Kernel {
  private static final double ANY = Double.POSITIVE_INFINITY;

  /** Made by {@link Kernels}, by name. */
  public SimdKernel() {}

  /** Why this kernel would be slower than the scalar one here, or null. */
  public static @Nullable String obstacle() {
    if (Doubles.STEP < 2) {
      return "the processor's vectors are narrower than 128 bits";
    }
    String avx = Kernels.option("UseAVX");
    return avx.equals("0") || avx.equals("1") ? "the processor lacks AVX2" : null;
  }

  @Override
  public String name() {
    return "simd";
  }

  @Override
  public void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    switch (op) {
      case MULTIPLY_ADD -> Arithmetic.multiplyAdd(cells, out, a, b, c, size, lanes);
      case MULTIPLY -> Arithmetic.multiply(cells, out, a, b, size, lanes);
      case ADD -> Arithmetic.add(cells, out, a, b, size, lanes);
      case SUBTRACT -> Arithmetic.subtract(cells, out, a, b, size, lanes);
      case DIVIDE -> Arithmetic.divide(cells, out, a, b, size, lanes);
      case MIN -> Arithmetic.min(cells, out, a, b, size, lanes);
      case MAX -> Arithmetic.max(cells, out, a, b, size, lanes);
      case GATE -> Arithmetic.gate(cells, out, a, b, size, lanes);
      default -> {
        if (!(a >= 0 && function(op, cells, out, a, size))
            && !choice(op, cells, out, a, b, c, size, lanes)) {
          ScalarKernel.INSTANCE.map(op, cells, out, a, b, c, size, lanes);
        }
      }
    }
  }

  /** Returns false, having done nothing, if there is no vector loop for these arguments. */
  private boolean function(Op op, double[] cells, int out, int a, int size) {
    if (op == Op.ABS) {
      Arithmetic.abs(cells, out, a, size);
    } else if (op == Op.SQRT) {
      Arithmetic.sqrt(cells, out, a, size);
    } else if (op == Op.EXP
        && within(cells, a, size, -Elementary.EXP_RANGE, Elementary.EXP_RANGE)) {
      Functions.exp(cells, out, a, size);
    } else if (op == Op.LOG && within(cells, a, size, Double.MIN_NORMAL, Double.MAX_VALUE)) {
      Functions.log(cells, out, a, size);
    } else if ((op == Op.SIN || op == Op.COS)
        && within(cells, a, size, -Elementary.SINE_RANGE, Elementary.SINE_RANGE)) {
      Functions.shiftedSine(cells, out, a, size, op == Op.SIN ? 0 : 0.5);
    } else {
      return false;
    }
    return true;
  }

  private boolean choice(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes) {
    if (op == Op.SELECT && ordered(cells, a, size, lanes)) {
      Arithmetic.select(cells, out, a, b, c, size, lanes);
    } else if (op == Op.LESS && ordered(cells, a, size, lanes) && ordered(cells, b, size, lanes)) {
      Arithmetic.less(cells, out, a, b, size, lanes);
    } else if (op == Op.EQUAL && ordered(cells, a, size, lanes) && ordered(cells, b, size, lanes)) {
      Arithmetic.equal(cells, out, a, b, size, lanes);
    } else {
      return false;
    }
    return true;
  }

  private boolean ordered(double[] cells, int operand, int size, int lanes) {
    return within(cells, Kernel.start(operand), operand < 0 ? lanes : size, -ANY, ANY);
  }

  @Override
  public void reduce(
      Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes) {
    for (int lane = 0; lane < lanes; lane += Folds.LANES) {
      switch (reduction) {
        case SUM -> Folds.sum(cells, out + lane, a + lane, size, lanes);
        case DOT -> Folds.dot(cells, out + lane, a + lane, b + lane, size, lanes);
        case PRODUCT -> Folds.product(cells, out + lane, a + lane, size, lanes);
        case MIN -> Folds.min(cells, out + lane, a + lane, size, lanes);
        case MAX -> Folds.max(cells, out + lane, a + lane, size, lanes);
      }
    }
  }

  @Override
  public void multiply(double[][] matrix, double[] cells, int out, int a, int lanes) {
    for (int row = 0; row < matrix.length; row++) {
      for (int lane = 0; lane < lanes; lane += Folds.LANES) {
        Folds.weightedSum(matrix[row], cells, out + row * lanes + lane, a + lane, lanes);
      }
    }
  }

  @Override
  public boolean within(double[] cells, int a, int size, double low, double high) {
    return Arithmetic.within(cells, a, size, low, high);
  }

  @Override
  public void tally(double[] cells, int sample, int sums, int size) {
    Arithmetic.tally(cells, sample, sums, size);
  }

  @Override
  public void nextBits(int[] state, int[] bits, int count) {
    for (int first = 0; first < Streams.WIDTH; first += Noise.STEP) {
      Noise.nextBits(state, first, bits, count);
    }
  }

  @Override
  public void normals(int[] bits, float[] normals, int pairs) {
    Noise.lengths(bits, normals, pairs);
    Noise.directions(bits, normals, pairs);
  }

  @Override
  public void widen(float[] from, double[] cells, int out, int size) {
    Noise.widen(from, cells, out, size);
  }

  @Override
  public void uniforms(int[] bits, double[] cells, int out, int size) {
    Noise.uniforms(bits, cells, out, size);
  }
}
