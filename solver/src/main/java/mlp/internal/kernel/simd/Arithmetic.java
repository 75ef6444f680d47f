package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;
import static mlp.internal.kernel.simd.Doubles.load;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import mlp.internal.kernel.Kernel;

/** Arithmetic on each number of a tile. An operator must be a constant, hence a loop for each. */
final class Arithmetic {
  private Arithmetic() {}

  static void multiplyAdd(double[] cells, int out, int a, int b, int c, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    int startC = Kernel.start(c);
    int wrapC = Kernel.wrap(c, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      DoubleVector z = load(cells, startC + (i & wrapC));
      x.mul(y).add(z).intoArray(cells, out + i);
    }
  }

  static void multiply(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.mul(y).intoArray(cells, out + i);
    }
  }

  static void add(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.add(y).intoArray(cells, out + i);
    }
  }

  static void subtract(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.sub(y).intoArray(cells, out + i);
    }
  }

  static void divide(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.div(y).intoArray(cells, out + i);
    }
  }

  static void min(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.min(y).intoArray(cells, out + i);
    }
  }

  static void max(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.max(y).intoArray(cells, out + i);
    }
  }

  static void gate(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      x.mul(y).blend(0, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i);
    }
  }

  /** For operands without NaN, as are the next two. */
  static void less(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      DoubleVector.zero(SPECIES).blend(1, x.lt(y)).intoArray(cells, out + i);
    }
  }

  static void equal(double[] cells, int out, int a, int b, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      DoubleVector.zero(SPECIES).blend(1, x.eq(y)).intoArray(cells, out + i);
    }
  }

  static void select(double[] cells, int out, int a, int b, int c, int size, int lanes) {
    int startA = Kernel.start(a);
    int wrapA = Kernel.wrap(a, lanes);
    int startB = Kernel.start(b);
    int wrapB = Kernel.wrap(b, lanes);
    int startC = Kernel.start(c);
    int wrapC = Kernel.wrap(c, lanes);
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, startA + (i & wrapA));
      DoubleVector y = load(cells, startB + (i & wrapB));
      DoubleVector z = load(cells, startC + (i & wrapC));
      y.blend(z, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i);
    }
  }

  static void abs(double[] cells, int out, int a, int size) {
    for (int i = 0; i < size; i += STEP) {
      load(cells, a + i).abs().intoArray(cells, out + i);
    }
  }

  static void sqrt(double[] cells, int out, int a, int size) {
    for (int i = 0; i < size; i += STEP) {
      load(cells, a + i).sqrt().intoArray(cells, out + i);
    }
  }

  static void tally(double[] cells, int sample, int sums, int size) {
    int firstPowers = sums + size;
    int squares = firstPowers + size;
    for (int i = 0; i < size; i += STEP) {
      DoubleVector deviation = load(cells, sample + i).sub(load(cells, sums + i));
      DoubleVector.zero(SPECIES).intoArray(cells, sample + i);
      load(cells, firstPowers + i).add(deviation).intoArray(cells, firstPowers + i);
      load(cells, squares + i).add(deviation.mul(deviation)).intoArray(cells, squares + i);
    }
  }

  static boolean within(double[] cells, int a, int size, double low, double high) {
    for (int i = 0; i < size; i += STEP) {
      DoubleVector x = load(cells, a + i);
      if (!x.compare(VectorOperators.GE, low).and(x.compare(VectorOperators.LE, high)).allTrue()) {
        return false;
      }
    }
    return true;
  }
}
