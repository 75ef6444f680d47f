package mlp.internal.operator;

import java.util.List;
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
}
