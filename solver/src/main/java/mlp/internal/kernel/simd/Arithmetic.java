package mlp.internal.kernel.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import mlp.internal.kernel.Kernel;

/** Arithmetic on each number of a tile. An operator must be a constant, hence a loop for each. */
enum Arithmetic implements Loop {
  MULTIPLY_ADD {
    @Override
    public boolean run(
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
  },
  MULTIPLY {
    @Override
    public boolean run(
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
  },
  ADD {
    @Override
    public boolean run(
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
  },
  SUBTRACT {
    @Override
    public boolean run(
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
  },
  DIVIDE {
    @Override
    public boolean run(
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
  },
  MIN {
    @Override
    public boolean run(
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
  },
  MAX {
    @Override
    public boolean run(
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
  },
  GATE {
    @Override
    public boolean run(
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
  },
  /** For operands without NaN, as are the next two. */
  LESS {
    @Override
    public boolean run(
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
  },
  EQUAL {
    @Override
    public boolean run(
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
  },
  SELECT {
    @Override
    public boolean run(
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
  },
  ABS {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += STEP) {
        fromArray(SPECIES, cells, a + i).abs().intoArray(cells, out + i);
      }
      return true;
    }
  },
  SQRT {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += STEP) {
        fromArray(SPECIES, cells, a + i).sqrt().intoArray(cells, out + i);
      }
      return true;
    }
  },
  TALLY {
    @Override
    public boolean run(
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
  };
}
