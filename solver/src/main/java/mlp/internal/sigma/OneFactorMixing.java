package mlp.internal.sigma;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** A single Brownian motion that drives two or more coordinates: σ is one column. */
record OneFactorMixing(double[] column) implements Mixing {
  @Override
  public Node apply(Graph graph, Node noise) {
    return graph.multiply(graph.slice(noise, 0, Node.SCALAR), graph.vector(column));
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return graph.stack(
        List.of(graph.dot(graph.vector(column), graph.spread(vector, column.length))));
  }

  @Override
  public Node inverseTransposed(Graph graph, Node noise) {
    throw new IllegalStateException("one factor has no inverse");
  }

  @Override
  public double covariance(int row, int other) {
    return column[row] * column[other];
  }

  @Override
  public int factors() {
    return 1;
  }

  @Override
  public boolean canInvert() {
    return false;
  }

  @Override
  public boolean isDiagonal() {
    return false;
  }
}
