package mlp.internal.sigma;

import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.spec.SpecException;

/**
 * A diagonal sigma, and one correlation for all pairs, at O(d). The correlation matrix has the
 * eigenvalue 1 + (d − 1)ρ along (1, …, 1) and 1 − ρ across it.
 */
record UniformMixing(double[] sigma, double correlation) implements Mixing {
  UniformMixing {

    int d = sigma.length;
    double smallest = Math.min(1 + (d - 1) * correlation, d == 1 ? 1 : 1 - correlation);
    if (!(smallest > 0 && Math.abs(correlation) <= 1)) {
      throw new SpecException(
          "process.correlation",
          correlation
              + " for every pair is not positive definite"
              + (d == 1 ? "" : ": it gives the eigenvalue " + (float) smallest)
              + "; it must lie strictly between "
              + (float) (-1.0 / Math.max(1, d - 1))
              + " and 1");
    }
  }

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
    return Arrays.stream(sigma).noneMatch(s -> s == 0);
  }

  @Override
  public boolean isDiagonal() {
    return correlation == 0 || sigma.length == 1;
  }

  private Node root(Graph graph, Node vector, boolean inverse) {
    if (isDiagonal()) {
      return vector;
    }
    int d = sigma.length;
    double across = Math.sqrt(1 - correlation);
    double ratio = Math.sqrt(1 + (d - 1) * correlation) / across;
    Node common = graph.multiply(((inverse ? 1 / ratio : ratio) - 1) / d, graph.sum(vector));
    return graph.multiply(inverse ? 1 / across : across, graph.add(vector, common));
  }
}
