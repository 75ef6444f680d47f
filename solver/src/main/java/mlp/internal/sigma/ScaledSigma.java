package mlp.internal.sigma;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/** A formula for each coordinate, times a constant matrix. */
public record ScaledSigma(Node scale, Mixing mixing) implements Sigma {
  @Override
  public int factors() {
    return mixing.factors();
  }

  @Override
  public Node apply(Graph graph, Node noise) {
    return graph.multiply(scale, mixing.apply(graph, noise));
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return mixing.transposed(graph, graph.multiply(scale, vector));
  }

  @Override
  public boolean canInvert() {
    return mixing.canInvert();
  }

  @Override
  public Node inverseTransposed(Graph graph, Node noise) {
    return graph.divide(mixing.inverseTransposed(graph, noise), mixing.divisor(graph, scale));
  }

  @Override
  public List<Ito.Part> parts(Graph graph) {
    return List.of(new Ito.Part(scale, mixing::covariance, mixing.isDiagonal()));
  }
}
