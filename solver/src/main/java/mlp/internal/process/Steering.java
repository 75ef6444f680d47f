package mlp.internal.process;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** What a guide adds to the linear part of the equation: b·∇u + a u + R. */
@FunctionalInterface
public interface Steering {
  /**
   * The three at one point.
   *
   * @param drift b, which all unknowns share
   * @param rates a, for each unknown
   * @param sources R, for each unknown
   */
  record Terms(Node drift, List<Node> rates, List<Node> sources) {}

  Terms at(Graph graph, Node t, Node x);
}
