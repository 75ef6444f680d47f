package mlp.internal.sigma;

/**
 * The inner loops of the factorisations. They run along rows, which the JIT vectorises, and add in
 * a fixed order, so that every machine gets the same bits.
 */
final class RowSums {
  private RowSums() {}

  /** Adds Σ weights[m]·rows[m] over first ≤ m < last to the entries of out in [from, to). */
  static void add(
      double[] out, int from, int to, double[][] rows, double[] weights, int first, int last) {
    int m = first;
    for (; m + 2 <= last; m += 2) {
      addTwo(out, from, to, weights[m], rows[m], weights[m + 1], rows[m + 1]);
    }
    if (m < last) {
      addOne(out, from, to, weights[m], rows[m]);
    }
  }

  static void addOne(double[] out, int from, int to, double a, double[] x) {
    for (int i = from; i < to; i++) {
      out[i] += a * x[i];
    }
  }

  static void addTwo(double[] out, int from, int to, double a, double[] x, double b, double[] y) {
    for (int i = from; i < to; i++) {
      out[i] += a * x[i] + b * y[i];
    }
  }

  /** In four sums, since a single one would wait for each of its additions. */
  static double dot(double[] x, double[] y, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 4 <= length; i += 4) {
      first += x[i] * y[i];
      second += x[i + 1] * y[i + 1];
      third += x[i + 2] * y[i + 2];
      fourth += x[i + 3] * y[i + 3];
    }
    for (; i < length; i++) {
      first += x[i] * y[i];
    }
    return (first + second) + (third + fourth);
  }
}
