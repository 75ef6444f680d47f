package mlp.internal.transform.guide.guess;

import org.jspecify.annotations.Nullable;

/**
 * A symmetric matrix as UᵀU, with U upper triangular. Each entry takes its products in the order of
 * the rows, so how the loops are grouped changes no bit.
 */
public final class Cholesky {
  /** Tuned by timing: the rows that one pass subtracts. The JIT does not vectorise longer loops. */
  private static final int GROUP = 4;

  private final double[][] upper;

  private Cholesky(double[][] upper) {
    this.upper = upper;
  }

  /** Overwrites the upper half, and reads no other. Null unless the matrix is positive definite. */
  public static @Nullable Cholesky of(double[][] matrix) {
    int[] above = new int[matrix.length];
    for (int q = 0; q < matrix.length; q++) {
      // Splines overlap with few others, so many rows have nothing to subtract.
      int count = 0;
      for (int i = 0; i < q; i++) {
        above[count] = i;
        count += matrix[i][q] == 0 ? 0 : 1;
      }
      double[] row = matrix[q];
      int n = 0;
      for (; n + GROUP <= count; n += GROUP) {
        subtract(
            row,
            q,
            matrix[above[n]],
            matrix[above[n + 1]],
            matrix[above[n + 2]],
            matrix[above[n + 3]]);
      }
      for (; n < count; n++) {
        subtract(row, q, matrix[above[n]][q], matrix[above[n]]);
      }
      if (!(row[q] > 0)) {
        return null;
      }
      row[q] = Math.sqrt(row[q]);
      double inverse = 1 / row[q];
      for (int p = q + 1; p < row.length; p++) {
        row[p] *= inverse;
      }
    }
    return new Cholesky(matrix);
  }

  private static void subtract(
      double[] row, int from, double[] a, double[] b, double[] c, double[] d) {
    double ofA = a[from];
    double ofB = b[from];
    double ofC = c[from];
    double ofD = d[from];
    for (int p = from; p < row.length; p++) {
      row[p] = row[p] - ofA * a[p] - ofB * b[p] - ofC * c[p] - ofD * d[p];
    }
  }

  private static void subtract(double[] row, int from, double factor, double[] other) {
    for (int p = from; p < row.length; p++) {
      row[p] -= factor * other[p];
    }
  }

  /** The x with UᵀU x = side. */
  public double[] solve(double[] side) {
    double[] x = side.clone();
    for (int j = 0; j < x.length; j++) {
      x[j] /= upper[j][j];
      subtract(x, j + 1, x[j], upper[j]);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      double[] row = upper[i];
      double rest = x[i];
      for (int j = x.length - 1; j > i; j--) {
        rest -= x[j] * row[j];
      }
      x[i] = rest / row[i];
    }
    return x;
  }
}
