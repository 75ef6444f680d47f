package mlp.internal.law;

import java.nio.file.Path;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.sigma.Mixing;

/** dX = drift dt + σ dW, with Z = σ^−ᵀ (W_s − W_t) / (s − t). */
public record Brownian(double[] drift, Mixing sigma) implements Law.Constant {
  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    Node shock = graph.multiply(path.root(), sigma.apply(graph, path.noise().get(0)));
    Node velocity = graph.coefficients(drift);
    Node end = graph.add(shock, path.x());
    return velocity.is(0) ? end : graph.add(graph.multiply(path.duration(), velocity), end);
  }

  @Override
  public Node weight(Path path, Node factor) {
    Graph graph = path.graph();
    Node score = sigma.inverseTransposed(graph, path.noise().get(0));
    return graph.multiply(graph.divide(factor, path.root()), score);
  }

  @Override
  public Node slope(Path path, Node end) {
    return path.graph().constant(1);
  }
}
