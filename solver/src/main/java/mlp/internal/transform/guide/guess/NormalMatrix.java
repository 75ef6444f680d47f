package mlp.internal.transform.guide.guess;

import org.jspecify.annotations.Nullable;

/** The matrix of a {@link LeastSquares} problem: Σ weight · slopes slopesᵀ, and any penalties. */
final class NormalMatrix {
  /** Added to the diagonal, as a part of it, since the terms of a basis are not independent. */
  private static final double RIDGE = 1e-11;

  /** Tuned by timing: the rows of the matrix that share each load of a slope and its index. */
  private static final int GROUP = 4;

  /** Each entry off the diagonal is the sum of its two places here, so a row fills only half. */
  private final double[][] entries;

  NormalMatrix(int size) {
    this.entries = new double[size][size];
  }

  /** The indices are distinct, and the slopes finite. */
  void add(int[] indices, double[] slopes, double weight) {
    int a = 0;
    for (; a + GROUP <= indices.length; a += GROUP) {
      addGroup(indices, slopes, weight, a);
    }
    for (; a < indices.length; a++) {
      double scaled = weight * slopes[a];
      double[] row = entries[indices[a]];
      for (int b = a; b < indices.length; b++) {
        row[indices[b]] += scaled * slopes[b];
      }
    }
  }

  private void addGroup(int[] indices, double[] slopes, double weight, int from) {
    double s0 = slopes[from];
    double s1 = slopes[from + 1];
    double s2 = slopes[from + 2];
    double w0 = weight * s0;
    double w1 = weight * s1;
    double w2 = weight * s2;
    double w3 = weight * slopes[from + 3];
    if (w0 == 0 && w1 == 0 && w2 == 0 && w3 == 0) {
      return;
    }
    int i0 = indices[from];
    int i1 = indices[from + 1];
    int i2 = indices[from + 2];
    double[] row0 = entries[i0];
    double[] row1 = entries[i1];
    double[] row2 = entries[i2];
    double[] row3 = entries[indices[from + 3]];
    row0[i0] += w0 * s0;
    row0[i1] += w0 * s1;
    row0[i2] += w0 * s2;
    row1[i1] += w1 * s1;
    row1[i2] += w1 * s2;
    row2[i2] += w2 * s2;
    for (int b = from + 3; b < indices.length; b++) {
      int column = indices[b];
      double slope = slopes[b];
      row0[column] += w0 * slope;
      row1[column] += w1 * slope;
      row2[column] += w2 * slope;
      row3[column] += w3 * slope;
    }
  }

  /** Adds to one entry on the diagonal, or to a pair of entries beside it. */
  void add(int row, int column, double entry) {
    entries[row][column] += entry;
  }

  /** Uses up the matrix. Null if rounding has made it indefinite. */
  @Nullable Cholesky factor() {
    for (int a = 0; a < entries.length; a++) {
      double[] row = entries[a];
      row[a] = (1 + RIDGE) * row[a] + Double.MIN_NORMAL;
      for (int b = a + 1; b < row.length; b++) {
        row[b] += entries[b][a];
      }
    }
    return Cholesky.of(entries);
  }
}
