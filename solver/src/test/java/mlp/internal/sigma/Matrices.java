package mlp.internal.sigma;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** Correlation matrices, and the ways in which files round them. */
final class Matrices {
  private Matrices() {}

  static double[][] of(int d, ToDoubleBiFunction<Integer, Integer> entry) {
    double[][] rows = new double[d][d];
    for (int i = 0; i < d; i++) {
      int row = i;
      Arrays.setAll(rows[i], j -> entry.applyAsDouble(row, j));
    }
    return rows;
  }

  /** The cosines between d random directions in k dimensions, which lean towards the first. */
  static double[][] ofRank(int d, int k, double lean, Random random) {
    double[][] loadings = new double[d][k];
    for (double[] row : loadings) {
      Arrays.setAll(row, m -> random.nextGaussian() + (m == 0 ? lean : 0));
      double length = Math.sqrt(Arrays.stream(row).map(e -> e * e).sum());
      Arrays.setAll(row, m -> row[m] / length);
    }
    return product(loadings, loadings);
  }

  /** ABᵀ. */
  static double[][] product(double[][] a, double[][] b) {
    return of(
        a.length,
        (i, j) -> IntStream.range(0, a[i].length).mapToDouble(m -> a[i][m] * b[j][m]).sum());
  }

  static double[][] saved(double[][] rows, DoubleUnaryOperator format) {
    return of(rows.length, (i, j) -> format.applyAsDouble(rows[i][j]));
  }

  static DoubleUnaryOperator decimals(int count) {
    double power = Math.pow(10, count);
    return entry -> Math.rint(entry * power) / power;
  }

  static DoubleUnaryOperator digits(int count) {
    return entry -> new BigDecimal(entry).round(new MathContext(count)).doubleValue();
  }
}
