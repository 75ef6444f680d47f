package mlp.internal.kernel.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static mlp.internal.kernel.simd.Doubles.EXACT;
import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;

import jdk.incubator.vector.DoubleVector;

/** Folds down the rows of a tile, two vectors of lanes at a time to hide the latency of each. */
enum Folds implements Loop {
  SUM {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      DoubleVector left = DoubleVector.broadcast(SPECIES, 0.0);
      DoubleVector right = left;
      for (int i = 0; i < size; i += lanes) {
        left = left.add(fromArray(SPECIES, cells, a + i));
        right = right.add(fromArray(SPECIES, cells, a + i + STEP));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  },
  DOT {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      DoubleVector left = DoubleVector.broadcast(SPECIES, 0.0);
      DoubleVector right = left;
      for (int i = 0; i < size; i += lanes) {
        left = left.add(fromArray(SPECIES, cells, a + i).mul(fromArray(SPECIES, cells, b + i)));
        right =
            right.add(
                fromArray(SPECIES, cells, a + i + STEP)
                    .mul(fromArray(SPECIES, cells, b + i + STEP)));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  },
  PRODUCT {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      DoubleVector left = DoubleVector.broadcast(SPECIES, 1.0);
      DoubleVector right = left;
      for (int i = 0; i < size; i += lanes) {
        left = left.mul(fromArray(SPECIES, cells, a + i));
        right = right.mul(fromArray(SPECIES, cells, a + i + STEP));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  },
  MIN {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      DoubleVector left = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
      DoubleVector right = left;
      for (int i = 0; i < size; i += lanes) {
        left = left.min(fromArray(SPECIES, cells, a + i));
        right = right.min(fromArray(SPECIES, cells, a + i + STEP));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  },
  MAX {
    @Override
    public boolean run(
        Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      DoubleVector left = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
      DoubleVector right = left;
      for (int i = 0; i < size; i += lanes) {
        left = left.max(fromArray(SPECIES, cells, a + i));
        right = right.max(fromArray(SPECIES, cells, a + i + STEP));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  },
  WEIGHTED_SUM {
    @Override
    public boolean run(
        Object doubles, Object factors, int out, int a, int b, int c, int size, int lanes) {
      double[] cells = (double[]) doubles;
      double[] weights = (double[]) factors;
      int rows = size / lanes;
      DoubleVector left = DoubleVector.zero(SPECIES);
      DoubleVector right = left;
      for (int row = 0; row < rows; row++) {
        left = left.add(fromArray(SPECIES, cells, a + row * lanes).mul(weights[row]));
        right = right.add(fromArray(SPECIES, cells, a + row * lanes + STEP).mul(weights[row]));
      }
      EXACT.cast(left).intoArray(cells, out);
      EXACT.cast(right).intoArray(cells, out + STEP);
      return true;
    }
  };

  static final int LANES = 2 * STEP;
}
