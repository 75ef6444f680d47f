package mlp.internal.sigma;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * C ≈ LLᵀ for a symmetric d×d matrix with a unit diagonal. Each step takes the coordinate with the
 * most variance left, so L ends with k columns if C has rank k. That takes O(dk²).
 */
final class Cholesky {
  /** Less variance than this is none. No pivot is below the smallest eigenvalue. */
  private static final double SMALLEST_PIVOT = Rounding.NEGLIGIBLE / 2;

  /** The inverse skips its zeros in blocks of so many rows, whose loops are long enough. */
  private static final int BLOCK = 32;

  /** The coordinate of each pivot. */
  private final int[] order;

  /** The columns of L, with their entries in the order of the pivots. */
  private final double[][] columns;

  private int rank;

  Cholesky(double[][] matrix) {
    int d = matrix.length;
    order = IntStream.range(0, d).toArray();
    columns = new double[d][];
    double[] left = new double[d];
    Arrays.setAll(left, i -> matrix[i][i]);
    while (rank < d) {
      int best = rank;
      for (int i = rank + 1; i < d; i++) {
        best = left[i] > left[best] ? i : best;
      }
      if (!(left[best] > SMALLEST_PIVOT)) {
        break;
      }
      moveToFront(best, left);
      double[] column = remainder(matrix, rank);
      double pivot = Math.sqrt(left[rank]);
      column[rank] = pivot;
      for (int i = rank + 1; i < d; i++) {
        column[i] /= pivot;
        left[i] -= column[i] * column[i];
      }
      columns[rank++] = column;
    }
  }

  private void moveToFront(int place, double[] left) {
    int coordinate = order[place];
    order[place] = order[rank];
    order[rank] = coordinate;
    swap(left, place, rank);
    for (int m = 0; m < rank; m++) {
      swap(columns[m], place, rank);
    }
  }

  private static void swap(double[] values, int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
  }

  /** A column of C − LLᵀ from its diagonal down, in the order of the pivots. */
  private double[] remainder(double[][] matrix, int place) {
    double[] column = new double[order.length];
    double[] given = matrix[order[place]];
    for (int i = place; i < order.length; i++) {
      column[i] = given[order[i]];
    }
    double[] weights = new double[rank];
    Arrays.setAll(weights, m -> -columns[m][place]);
    RowSums.add(column, place, order.length, columns, weights, 0, rank);
    return column;
  }

  /** Says whether LLᵀ is the factored matrix, which is so if that is positive semi-definite. */
  boolean reproduces(double[][] matrix) {
    return IntStream.range(rank, order.length)
        .allMatch(
            place ->
                Arrays.stream(remainder(matrix, place))
                    .allMatch(entry -> Math.abs(entry) <= Rounding.NEGLIGIBLE));
  }

  int rank() {
    return rank;
  }

  /** L, with a row for each coordinate. */
  double[][] rows() {
    double[][] rows = new double[order.length][rank];
    for (int i = 0; i < order.length; i++) {
      for (int m = 0; m < Math.min(rank, i + 1); m++) {
        rows[order[i]][m] = columns[m][i];
      }
    }
    return rows;
  }

  /** L⁻ᵀ by back substitution, with a row for each coordinate. The rank must be full. */
  double[][] inverseTransposed() {
    int d = order.length;
    double[][] inverse = new double[d][];
    double[][] rows = new double[d][];
    for (int i = d - 1; i >= 0; i--) {
      double[] row = new double[d];
      row[i] = -1;
      for (int m = i + 1; m < d; m += BLOCK) {
        RowSums.add(row, m, d, inverse, columns[i], m, Math.min(d, m + BLOCK));
      }
      for (int j = i; j < d; j++) {
        row[j] /= -columns[i][i];
      }
      inverse[i] = row;
      rows[order[i]] = row;
    }
    return rows;
  }
}
