package mlp.internal.path;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Small vectors and square matrices, for closed forms. */
final class Algebra {
  private Algebra() {}

  interface Entry {
    double at(int row, int column);
  }

  static double[] vector(int d, IntToDoubleFunction entry) {
    double[] vector = new double[d];
    Arrays.setAll(vector, entry);
    return vector;
  }

  static double[][] matrix(int d, Entry entry) {
    double[][] rows = new double[d][];
    Arrays.setAll(rows, i -> vector(d, j -> entry.at(i, j)));
    return rows;
  }

  static double[][] diagonal(int d, IntToDoubleFunction entry) {
    return matrix(d, (i, j) -> i == j ? entry.applyAsDouble(i) : 0);
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < b.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double[] times(double[][] a, double[] x) {
    return vector(a.length, i -> dot(a[i], x));
  }

  /** A C Aᵀ, where A need not be square. */
  static double[][] sandwich(double[][] a, double[][] c) {
    return matrix(a.length, (i, j) -> dot(a[i], times(c, a[j])));
  }

  static double[] log(double[] x) {
    return vector(x.length, i -> Math.log(x[i]));
  }

  /** x, with something added to one coordinate. */
  static double[] moved(double[] x, int coordinate, double by) {
    return vector(x.length, i -> i == coordinate ? x[i] + by : x[i]);
  }
}
