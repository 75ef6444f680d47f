package mlp.internal.sigma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * All eigenvalues of a symmetric matrix with entries of order 1, and such eigenvectors as are asked
 * for. The implicit QL iteration records its rotations, so that each vector costs O(d²) later.
 */
final class Spectrum {
  /** Vectors are computed so many at a time: long loops, on 4 MB at the largest side. */
  private static final int PANEL = 256;

  /** Stands for 0 in a vector, whose tails would otherwise become subnormal, which is slow. */
  private static final double TINY = 1e-100;

  /** The rotations of the rows (i, i + 1) for i from first on. They were made in falling order. */
  private record Sweep(int first, double[] cosines, double[] sines) {}

  private final Tridiagonal reduced;
  private final double[] values;
  private final List<Sweep> sweeps = new ArrayList<>();

  Spectrum(double[][] matrix) {
    reduced = new Tridiagonal(matrix);
    values = reduced.diagonal.clone();
    double[] beside = reduced.beside.clone();
    double norm =
        IntStream.range(0, values.length)
            .mapToDouble(i -> Math.abs(values[i]) + Math.abs(beside[i]))
            .max()
            .orElseThrow();
    int first = 0;
    while (first < values.length) {
      int last = first;
      while (Math.abs(beside[last]) > Math.ulp(norm)) {
        last++;
      }
      if (last == first) {
        first++;
      } else {
        sweeps.add(sweep(beside, first, last));
      }
    }
  }

  /** One QL step on a block. With Wilkinson's shift these always converge. */
  private Sweep sweep(double[] beside, int first, int last) {
    Sweep sweep = new Sweep(first, new double[last - first], new double[last - first]);
    double gap = (values[first + 1] - values[first]) / (2 * beside[first]);
    double shift = beside[first] / (gap + Math.copySign(Math.sqrt(gap * gap + 1), gap));
    double g = values[last] - values[first] + shift;
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int i = last - 1; i >= first; i--) {
      double bulge = sine * beside[i];
      double rest = cosine * beside[i];
      double length = StrictMath.hypot(bulge, g);
      beside[i + 1] = length;
      sine = length == 0 ? 0 : bulge / length;
      cosine = length == 0 ? 1 : g / length;
      double lower = values[i + 1] - moved;
      double r = (values[i] - lower) * sine + 2 * cosine * rest;
      moved = sine * r;
      values[i + 1] = lower + moved;
      g = cosine * r - rest;
      sweep.cosines()[i - first] = cosine;
      sweep.sines()[i - first] = sine;
    }
    values[first] -= moved;
    beside[first] = g;
    beside[last] = 0;
    return sweep;
  }

  double smallest() {
    return Arrays.stream(values).min().orElseThrow();
  }

  /** A unit eigenvector of the smallest eigenvalue. */
  double[] lowestVector() {
    double smallest = smallest();
    return vectors(
        IntStream.range(0, values.length).filter(i -> values[i] == smallest).limit(1).toArray())[0];
  }

  int countAbove(double level) {
    return (int) Arrays.stream(values).filter(value -> value > level).count();
  }

  /** Σ φ(λ) vvᵀ. An eigenvalue with φ(λ) = 0 costs nothing. */
  double[][] map(DoubleUnaryOperator function) {
    int n = values.length;
    double[] mapped = Arrays.stream(values).map(function).toArray();
    int[] wanted = IntStream.range(0, n).filter(i -> mapped[i] != 0).toArray();
    double[][] sum = new double[n][n];
    for (int from = 0; from < wanted.length; from += PANEL) {
      int[] some = Arrays.copyOfRange(wanted, from, Math.min(wanted.length, from + PANEL));
      double[][] vectors = vectors(some);
      double[] weights = new double[some.length];
      for (int i = 0; i < n; i++) {
        for (int m = 0; m < some.length; m++) {
          weights[m] = mapped[some[m]] * vectors[m][i];
        }
        RowSums.add(sum[i], 0, i + 1, vectors, weights, 0, some.length);
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        sum[j][i] = sum[i][j];
      }
    }
    return sum;
  }

  /** For rising indices of eigenvalues: the rotations act on unit vectors, the last one first. */
  private double[][] vectors(int[] indices) {
    double[][] panel = new double[values.length][indices.length];
    Arrays.stream(panel).forEach(row -> Arrays.fill(row, TINY));
    for (int m = 0; m < indices.length; m++) {
      panel[indices[m]][m] = 1;
    }
    for (int s = sweeps.size() - 1; s >= 0; s--) {
      Sweep sweep = sweeps.get(s);
      // A sweep that starts below all the ones meets zeros alone.
      if (sweep.first() <= indices[indices.length - 1]) {
        for (int i = 0; i < sweep.sines().length; i++) {
          int row = sweep.first() + i;
          rotate(panel[row], panel[row + 1], sweep.cosines()[i], sweep.sines()[i]);
        }
      }
    }
    reduced.transform(panel);
    double[][] vectors = new double[indices.length][];
    Arrays.setAll(vectors, m -> Arrays.stream(panel).mapToDouble(row -> row[m]).toArray());
    return vectors;
  }

  private static void rotate(double[] upper, double[] lower, double cosine, double sine) {
    for (int i = 0; i < upper.length; i++) {
      double a = upper[i];
      double b = lower[i];
      upper[i] = cosine * a + sine * b;
      lower[i] = cosine * b - sine * a;
    }
  }
}
