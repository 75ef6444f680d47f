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
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        int fromC = Kernel.at(c, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          DoubleVector z = fromArray(SPECIES, cells, fromC + j);
          x.mul(y).add(z).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  MULTIPLY {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.mul(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  ADD {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.add(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  SUBTRACT {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.sub(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  DIVIDE {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.div(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  MIN {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.min(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  MAX {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.max(y).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  GATE {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          x.mul(y).blend(0, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i + j);
        }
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
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          DoubleVector.zero(SPECIES).blend(1, x.lt(y)).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  EQUAL {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          DoubleVector.zero(SPECIES).blend(1, x.eq(y)).intoArray(cells, out + i + j);
        }
      }
      return true;
    }
  },
  SELECT {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      for (int i = 0; i < size; i += RUN) {
        int fromA = Kernel.at(a, i, lanes);
        int fromB = Kernel.at(b, i, lanes);
        int fromC = Kernel.at(c, i, lanes);
        for (int j = 0; j < RUN; j += STEP) {
          DoubleVector x = fromArray(SPECIES, cells, fromA + j);
          DoubleVector y = fromArray(SPECIES, cells, fromB + j);
          DoubleVector z = fromArray(SPECIES, cells, fromC + j);
          y.blend(z, x.compare(VectorOperators.EQ, 0)).intoArray(cells, out + i + j);
        }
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

  /** The cells that lie side by side in any operand, so that one address serves them. */
  private static final int RUN = 16;
}
