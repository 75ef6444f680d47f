package mlp.internal.law;

import java.util.Arrays;
import java.util.Objects;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.RandomFormula;
import mlp.internal.spec.Limits;
import org.jspecify.annotations.Nullable;

/**
 * The sum of many independent copies of a random vector with independent rows, by the expansion of
 * Cornish and Fisher. It has four right cumulants, and errs like count^−3/2.
 *
 * @param least the count from which that error is about 1e-4 standard deviations or less
 */
public record SumLaw(double[] mean, double[] spread, double[] skew, double[] excess, int least) {
  /** Tuned: an exponential law, of the kurtosis 9, then errs by 5e-5. */
  public static final int LEAST = 200;

  private static final double PER_KURTOSIS = 30;

  /**
   * Null if the part may lie on a lattice, has rows that depend on each other, or lacks moments.
   */
  public static @Nullable SumLaw of(RandomFormula size, Expression part) {
    int rows = part.result().rows();
    double[] mean =
        size.isSmoothAndApart(part) ? MarkMeans.of(size, part, rows, (graph, row) -> row) : null;
    if (mean == null || !Arrays.stream(mean).allMatch(Double::isFinite)) {
      return null;
    }

    double[][] moments = new double[5][];
    for (int k = 2; k <= 4; k++) {
      int power = k;
      moments[k] =
          Objects.requireNonNull(
              MarkMeans.of(
                  size, part, rows, (graph, row) -> graph.power(row, graph.constant(power))));
    }
    double[][] shape = new double[3][rows];
    double least = LEAST;
    for (int i = 0; i < rows; i++) {
      double m = mean[i];
      double variance = moments[2][i] - m * m;
      double third = moments[3][i] - m * (3 * moments[2][i] - 2 * m * m);
      double fourth = moments[4][i] - m * (4 * moments[3][i] - m * (6 * moments[2][i] - 3 * m * m));
      shape[0][i] = Math.sqrt(variance);
      shape[1][i] = third / variance / shape[0][i];
      shape[2][i] = fourth / variance / variance - 3;
      least = Math.max(least, PER_KURTOSIS * (shape[2][i] + 3));
    }
    return least < Limits.JUMPS
        ? new SumLaw(mean, shape[0], shape[1], shape[2], (int) least)
        : null;
  }

  /** For a count of at least 1, and standard normal numbers. */
  public Node sum(Graph graph, Node count, Node w) {
    Node root = graph.map(Op.SQRT, count);
    Node gamma = graph.divide(graph.coefficients(skew), root);
    Node kappa = graph.divide(graph.coefficients(excess), count);
    Node square = graph.multiply(w, w);
    Node second =
        graph.multiply(1.0 / 6, graph.multiply(gamma, graph.subtract(square, graph.constant(1))));
    Node third =
        graph.subtract(
            graph.multiply(
                graph.multiply(1.0 / 24, kappa), graph.subtract(square, graph.constant(3))),
            graph.multiply(
                graph.multiply(1.0 / 18, graph.multiply(gamma, gamma)),
                graph.subtract(square, graph.constant(2.5))));
    Node quantile = graph.add(graph.add(w, second), graph.multiply(third, w));
    return graph.add(
        graph.times(count, graph.coefficients(mean)),
        graph.multiply(graph.multiply(root, graph.coefficients(spread)), quantile));
  }
}
