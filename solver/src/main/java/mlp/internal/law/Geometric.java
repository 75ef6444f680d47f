package mlp.internal.law;

import java.nio.file.Path;
import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.sigma.Mixing;

/** dX_i = X_i (drift_i dt + (σ dW)_i): the exponential of a Brownian motion. */
public record Geometric(double[] drift, Mixing sigma) implements Law.Constant {

  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    double[] logDrift = new double[drift.length];
    Arrays.setAll(logDrift, i -> drift[i] - sigma.variance(i) / 2);
    Node shock = graph.multiply(path.root(), sigma.apply(graph, path.noise().get(0)));
    Node growth = graph.add(shock, graph.multiply(path.duration(), graph.coefficients(logDrift)));
    return graph.multiply(path.x(), graph.map(Op.EXP, growth));
  }

  @Override
  public Node weight(Path path, Node factor) {
    Graph graph = path.graph();
    return graph.divide(new Brownian(drift, sigma).weight(path, factor), path.x());
  }

  @Override
  public Node slope(Path path, Node end) {
    return path.graph().divide(end, path.x());
  }
}
