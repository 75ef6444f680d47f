package mlp.internal.sigma;

import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/**
 * A diagonal sigma, and one correlation for all pairs, at O(d). The correlation matrix has the
 * eigenvalue 1 + (d − 1)ρ along (1, …, 1) and 1 − ρ across it.
 */
record UniformMixing(double[] sigma, double correlation) implements Mixing {
  /** What is left of the eigenvalue 0 when ρ = −1/(d − 1) is rounded to a double. */
  private static final double ZERO = 2 * Math.ulp(1.0);

  @Override
  public Node apply(Graph graph, Node vector) {
    return graph.multiply(graph.coefficients(sigma), root(graph, vector, false));
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return root(graph, graph.multiply(graph.coefficients(sigma), vector), false);
  }

  @Override
  public Node inverseTransposed(Graph graph, Node vector) {
    double[] inverse = Arrays.stream(sigma).map(s -> 1 / s).toArray();
    return graph.multiply(graph.coefficients(inverse), root(graph, vector, true));
  }

  @Override
  public double covariance(int row, int column) {
    return sigma[row] * sigma[column] * (row == column ? 1 : correlation);
  }

  @Override
  public int factors() {
    return sigma.length;
  }

  @Override
  public boolean canInvert() {
    return !isSingular() && Arrays.stream(sigma).noneMatch(s -> s == 0);
  }

  @Override
  public boolean isDiagonal() {
    return correlation == 0 || sigma.length == 1;
  }

  /** Says whether the correlation matrix has the eigenvalue 0. */
  boolean isSingular() {
    return !isDiagonal() && (correlation == 1 || along() <= ZERO);
  }

  /** Version 1 accepted an eigenvalue that was positive by rounding alone, and divided by it. */
  int streamVersion() {
    return along() > 0 && along() <= ZERO ? 3 : 1;
  }

  private double along() {
    return 1 + (sigma.length - 1) * correlation;
  }

  private Node root(Graph graph, Node vector, boolean inverse) {
    if (isDiagonal()) {
      return vector;
    }
    int d = sigma.length;
    if (correlation == 1) {
      return graph.spread(graph.multiply(1 / Math.sqrt(d), graph.sum(vector)), d);
    }
    double across = Math.sqrt(1 - correlation);
    double ratio = isSingular() ? 0 : Math.sqrt(along()) / across;
    Node common = graph.multiply(((inverse ? 1 / ratio : ratio) - 1) / d, graph.sum(vector));
    return graph.multiply(inverse ? 1 / across : across, graph.add(vector, common));
  }
}
