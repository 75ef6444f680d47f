package mlp.internal.kernel.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import mlp.internal.kernel.Kernel;

/** Arithmetic on each number of a tile. An operator must be a constant, hence a loop for each. */
final class Arithmetic {
  private Arithmetic() {}

  static boolean multiplyAdd(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    int startC = Kernel.start(c);
    int wrapC = Kernel.wrap(c, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      DoubleVector z = fromArray(SPECIES, cells, startC + (i & wrapC));
      x.mul(y).add(z).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean multiply(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.mul(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean add(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.add(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean subtract(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.sub(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean divide(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.div(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean min(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.min(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean max(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.max(y).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean gate(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      x.mul(y).blend(0, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i);
    }
    return true;
  }

  /** For operands without NaN, as are the next two. */
  static boolean less(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      DoubleVector.zero(SPECIES).blend(1, x.lt(y)).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean equal(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      DoubleVector.zero(SPECIES).blend(1, x.eq(y)).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean select(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    int startC = Kernel.start(c);
    int wrapC = Kernel.wrap(c, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, startA + (i & wrapA));
      DoubleVector y = fromArray(SPECIES, cells, startB + (i & wrapB));
      DoubleVector z = fromArray(SPECIES, cells, startC + (i & wrapC));
      y.blend(z, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i);
    }
    return true;
  }

  static boolean abs(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    for (int i = 0; i < size; i += STEP) {
      fromArray(SPECIES, cells, a + i).abs().intoArray(cells, out + i);
    }
    return true;
  }

  static boolean sqrt(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    for (int i = 0; i < size; i += STEP) {
      fromArray(SPECIES, cells, a + i).sqrt().intoArray(cells, out + i);
    }
    return true;
  }

  static boolean tally(
      Object doubles, Object other, int sums, int sample, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    int firstPowers = sums + size;
    int squares = firstPowers + size;
    for (int i = 0; i < size; i += STEP) {
      DoubleVector deviation =
          fromArray(SPECIES, cells, sample + i).sub(fromArray(SPECIES, cells, sums + i));
      DoubleVector.zero(SPECIES).intoArray(cells, sample + i);
      fromArray(SPECIES, cells, firstPowers + i).add(deviation).intoArray(cells, firstPowers + i);
      fromArray(SPECIES, cells, squares + i)
          .add(deviation.mul(deviation))
          .intoArray(cells, squares + i);
    }
    return true;
  }

  static boolean within(double[] cells, int a, int size, double low, double high) {
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = fromArray(SPECIES, cells, a + i);
      if (!x.compare(VectorOperators.GE, low).and(x.compare(VectorOperators.LE, high)).allTrue()) {
        return false;
      }
    }
    return true;
  }
}
