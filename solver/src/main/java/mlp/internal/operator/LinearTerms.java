package mlp.internal.operator;

import java.util.List;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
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

  /** The fewest steps over the whole time that follow them without running away. */
  default int leastCells() {
    return 1;
  }

  /** The standard normal numbers that a step must draw for its sources. */
  default int normals() {
    return 0;
  }

  /**
   * For a step of some duration. The means of its sources over those numbers are the h, and its
   * drift tends to b as the steps shrink.
   */
  default Values inStep(Graph graph, Node t, Node x, Node normals, Node duration) {
    return at(graph, t, x);
  }

  /** All of them, as functions of (t, x), for the time grid to follow. */
  default List<Expression> formulas(int dimension) {
    Graph graph = new Graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(dimension));
    Values at = at(graph, variables.get(Sde.T), variables.get(Sde.X));
    return Stream.of(List.of(at.drift()), at.potentials(), at.sources())
        .flatMap(List::stream)
        .map(node -> new Expression(node, variables))
        .toList();
  }

  /** Gradients differentiate the terms along the paths, so they would miss a jump in x. */
  default boolean mayJump(int dimension) {
    return formulas(dimension).stream().anyMatch(formula -> formula.jumpIn(Sde.X) != null);
  }
}
