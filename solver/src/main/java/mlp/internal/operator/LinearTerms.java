package mlp.internal.operator;

import java.util.List;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;

/** Terms b·∇u + a u + h, which the paths carry and f therefore lacks. */
@FunctionalInterface
public interface LinearTerms {
  /**
   * The three at one point.
   *
   * @param drift b, which all unknowns share
   * @param potentials a, for each unknown
   * @param sources h, for each unknown
   */
  record Values(Node drift, List<Node> potentials, List<Node> sources) {}

  Values at(Graph graph, Node t, Node x);

  /** Gradients differentiate the terms along the paths, so they would miss a jump in x. */
  default boolean mayJump(int dimension) {
    Graph graph = new Graph();
    Node x = graph.variable(dimension);
    Values at = at(graph, graph.variable(Node.SCALAR), x);
    List<Node> all =
        Stream.of(List.of(at.drift()), at.potentials(), at.sources())
            .flatMap(List::stream)
            .toList();
    return new Analysis(graph, all, List.of(x), Interval.ANY).jump() != null;
  }
}
