package mlp.internal.transform.guide;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.jspecify.annotations.Nullable;

/** The normal equations of a linear least-squares problem with short rows. */
final class LeastSquares {
  /** Added to the diagonal, as a part of it, since the terms of a basis are not independent. */
  private static final double RIDGE = 1e-11;

  /** Each entry off the diagonal is the sum of its two places here, so a row fills only half. */
  private final double[][] matrix;

  private final double[] side;
  private double squares;

  LeastSquares(int size) {
    this.matrix = new double[size][size];
    this.side = new double[size];
  }

  /** Adds weight·(residual + Σ slope·step)². A row that is not finite is left out. */
  void add(int[] indices, double[] slopes, double residual, double weight) {
    double check = residual;
    for (double slope : slopes) {
      check += slope;
    }
    if (!Double.isFinite(check)) {
      return;
    }
    squares += weight * residual * residual;
    for (int a = 0; a < indices.length; a++) {
      double scaled = weight * slopes[a];
      double[] row = matrix[indices[a]];
      side[indices[a]] -= scaled * residual;
      for (int b = a; b < indices.length && scaled != 0; b++) {
        row[indices[b]] += scaled * slopes[b];
      }
    }
  }

  /** Adds weight·(c + step)ᵀ P (c + step), for the block of c that starts at {@code from}. */
  void penalise(double[][] penalty, double weight, double[] c, int from, int at) {
    for (int a = 0; a < penalty.length; a++) {
      for (int b = 0; b < penalty.length; b++) {
        double entry = weight * penalty[a][b];
        matrix[at + a][at + b] += b < a ? 0 : entry;
        side[at + a] -= entry * c[from + b];
        squares += entry * c[from + a] * c[from + b];
      }
    }
  }

  /** At the step 0. */
  double squares() {
    return squares;
  }

  /** By how much a step from {@link #solve} lowers the squares, were the problem linear. */
  double gain(double[] step) {
    return IntStream.range(0, step.length).mapToDouble(a -> side[a] * step[a]).sum();
  }

  /** The best step, or null if rounding has made the matrix indefinite. */
  double @Nullable [] solve() {
    for (int a = 0; a < side.length; a++) {
      matrix[a][a] = (1 + RIDGE) * matrix[a][a] + Double.MIN_NORMAL;
      for (int b = 0; b < a; b++) {
        matrix[a][b] += matrix[b][a];
        matrix[b][a] = matrix[a][b];
      }
    }
    try {
      double[] step =
          new CholeskyDecomposition(new Array2DRowRealMatrix(matrix, false), 0, 0)
              .getSolver()
              .solve(new ArrayRealVector(side, false))
              .toArray();
      return Arrays.stream(step).allMatch(Double::isFinite) ? step : null;
    } catch (NonPositiveDefiniteMatrixException indefinite) {
      return null;
    }
  }
}
