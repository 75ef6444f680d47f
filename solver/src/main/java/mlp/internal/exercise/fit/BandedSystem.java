package mlp.internal.exercise.fit;

import java.util.Arrays;

/**
 * Normal equations whose matrix is 0 beyond some distance from its diagonal. The loops run along
 * rows without a sum in them, so the JIT vectorises them and every machine gives the same bits.
 */
final class BandedSystem {
  /** Only the entries from the diagonal on are used. Each row starts at {@link #start}. */
  private final double[][] rows;

  private final int band;
  private final boolean dense;
  final double[] right;

  BandedSystem(int size, int band) {
    this.band = band;
    this.dense = band >= size - 1;
    this.rows = new double[size][dense ? size : band + 1];
    this.right = new double[size];
  }

  private int start(int row) {
    return dense ? 0 : row;
  }

  /** Adds to an entry on or above the diagonal. */
  void add(int row, int column, double value) {
    rows[row][column - start(row)] += value;
  }

  double diagonal(int row) {
    return rows[row][row - start(row)];
  }

  /** Adds the outer products of four vectors to a dense matrix. */
  void addProducts(double[] a, double[] b, double[] c, double[] d) {
    for (int i = 0; i < rows.length; i++) {
      addRow(rows[i], i, a, b, c, d);
    }
  }

  private static void addRow(double[] row, int i, double[] a, double[] b, double[] c, double[] d) {
    double p = a[i];
    double q = b[i];
    double r = c[i];
    double s = d[i];
    for (int j = i; j < row.length; j++) {
      row[j] += p * a[j] + q * b[j] + r * c[j] + s * d[j];
    }
  }

  BandedSystem copy() {
    BandedSystem copy = new BandedSystem(rows.length, band);
    Arrays.setAll(copy.rows, row -> rows[row].clone());
    System.arraycopy(right, 0, copy.right, 0, right.length);
    return copy;
  }

  /** By elimination, which uses it up. The matrix must be positive definite. */
  double[] solve() {
    int size = rows.length;
    double[] pivots = new double[rows[0].length];
    for (int i = 0; i < size; i++) {
      int end = Math.min(size, i + band + 1);
      for (int j = i + 1; j < end; j++) {
        double factor = rows[i][j - start(i)] / diagonal(i);
        right[j] -= factor * right[i];
        if (dense) {
          subtract(rows[j], factor, rows[i], j, end);
        } else if (factor != 0) {
          System.arraycopy(rows[i], j - i, pivots, 0, end - j);
          subtract(rows[j], factor, pivots, 0, end - j);
        }
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < Math.min(size, i + band + 1); j++) {
        right[i] -= rows[i][j - start(i)] * right[j];
      }
      right[i] /= diagonal(i);
    }
    return right;
  }

  private static void subtract(double[] row, double factor, double[] other, int from, int to) {
    for (int j = from; j < to; j++) {
      row[j] -= factor * other[j];
    }
  }
}
