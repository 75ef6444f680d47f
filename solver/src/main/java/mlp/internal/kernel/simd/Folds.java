package mlp.internal.kernel.simd;

import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;
import static mlp.internal.kernel.simd.Doubles.load;

import jdk.incubator.vector.DoubleVector;

/** Folds down the rows of a tile, two vectors of lanes at a time to hide the latency of each. */
final class Folds {
  static final int LANES = 2 * STEP;

  private Folds() {}

  static void sum(double[] cells, int out, int a, int size, int lanes) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, 0.0);
    DoubleVector right = left;
    for (int i = 0; i < size; i += lanes) {
      left = left.add(load(cells, a + i));
      right = right.add(load(cells, a + i + STEP));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }

  static void dot(double[] cells, int out, int a, int b, int size, int lanes) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, 0.0);
    DoubleVector right = left;
    for (int i = 0; i < size; i += lanes) {
      left = left.add(load(cells, a + i).mul(load(cells, b + i)));
      right = right.add(load(cells, a + i + STEP).mul(load(cells, b + i + STEP)));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }

  static void product(double[] cells, int out, int a, int size, int lanes) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector right = left;
    for (int i = 0; i < size; i += lanes) {
      left = left.mul(load(cells, a + i));
      right = right.mul(load(cells, a + i + STEP));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }

  static void min(double[] cells, int out, int a, int size, int lanes) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector right = left;
    for (int i = 0; i < size; i += lanes) {
      left = left.min(load(cells, a + i));
      right = right.min(load(cells, a + i + STEP));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }

  static void max(double[] cells, int out, int a, int size, int lanes) {
    DoubleVector left = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    DoubleVector right = left;
    for (int i = 0; i < size; i += lanes) {
      left = left.max(load(cells, a + i));
      right = right.max(load(cells, a + i + STEP));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }

  static void weightedSum(double[] weights, double[] cells, int out, int a, int lanes) {
    DoubleVector left = DoubleVector.zero(SPECIES);
    DoubleVector right = left;
    for (int row = 0; row < weights.length; row++) {
      left = left.add(load(cells, a + row * lanes).mul(weights[row]));
      right = right.add(load(cells, a + row * lanes + STEP).mul(weights[row]));
    }
    left.intoArray(cells, out);
    right.intoArray(cells, out + STEP);
  }
}
