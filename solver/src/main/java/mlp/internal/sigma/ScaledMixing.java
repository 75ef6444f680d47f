package mlp.internal.sigma;

import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** A mixing with a constant factor for each coordinate. */
record ScaledMixing(double[] scale, Mixing inner) implements Mixing {

  private Sigma in(Graph graph) {
    return new ScaledSigma(graph.coefficients(scale), inner);
  }

  @Override
  public Node apply(Graph graph, Node noise) {
    return in(graph).apply(graph, noise);
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return in(graph).transposed(graph, vector);
  }

  @Override
  public Node inverseTransposed(Graph graph, Node noise) {
    return in(graph).inverseTransposed(graph, noise);
  }

  @Override
  public double covariance(int row, int column) {
    return scale[row] * scale[column] * inner.covariance(row, column);
  }

  @Override
  public int factors() {
    return inner.factors();
  }

  @Override
  public boolean canInvert() {
    return inner.canInvert() && Arrays.stream(scale).noneMatch(factor -> factor == 0);
  }

  @Override
  public boolean isDiagonal() {
    return inner.isDiagonal();
  }
}
