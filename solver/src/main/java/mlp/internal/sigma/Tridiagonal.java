package mlp.internal.sigma;

import java.util.Arrays;

/** A = QTQᵀ for a symmetric A with entries of order 1, by Householder reflections. */
final class Tridiagonal {
  /** A sum of squares that is far below rounding error. Reflecting it could underflow. */
  private static final double VANISHED = 1e-40;

  final double[] diagonal;

  /** Entry i joins the rows i and i + 1 of T. The last is 0. */
  final double[] beside;

  /** Row i ends up with the v of the reflection I − vvᵀ of the first i coordinates. */
  private final double[][] rows;

  Tridiagonal(double[][] matrix) {
    int n = matrix.length;
    diagonal = new double[n];
    beside = new double[n];
    rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOf(matrix[i], i + 1));
    for (int i = n - 1; i > 0; i--) {
      double[] v = rows[i];
      diagonal[i] = v[i];
      double squares = RowSums.dot(v, v, i);
      if (squares < VANISHED) {
        Arrays.fill(v, 0);
        continue;
      }
      beside[i - 1] = -Math.copySign(Math.sqrt(squares), v[i - 1]);
      double scale = 1 / Math.sqrt(squares - beside[i - 1] * v[i - 1]);
      v[i - 1] -= beside[i - 1];
      for (int j = 0; j < i; j++) {
        v[j] *= scale;
      }
      reflect(v, i);
    }
    diagonal[0] = rows[0][0];
  }

  /** The leading block B becomes B − vwᵀ − wvᵀ, with w = Bv − (vᵀBv/2) v. */
  private void reflect(double[] v, int size) {
    double[] w = new double[size];
    for (int j = 0; j < size; j++) {
      w[j] = RowSums.dot(rows[j], v, j + 1);
      RowSums.addOne(w, 0, j, v[j], rows[j]);
    }
    RowSums.addOne(w, 0, size, -RowSums.dot(v, w, size) / 2, v);
    // Backwards, since the last rows are still in the cache.
    for (int j = size - 1; j >= 0; j--) {
      RowSums.addTwo(rows[j], 0, j + 1, -v[j], w, -w[j], v);
    }
  }

  /** Multiplies some columns by Q, in place. */
  void transform(double[][] panel) {
    int width = panel[0].length;
    for (int i = 1; i < rows.length; i++) {
      double[] products = new double[width];
      RowSums.add(products, 0, width, panel, rows[i], 0, i);
      for (int j = i - 1; j >= 0; j--) {
        RowSums.addOne(panel[j], 0, width, -rows[i][j], products);
      }
    }
  }
}
