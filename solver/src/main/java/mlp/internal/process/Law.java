package mlp.internal.process;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** The exact transition of a process, as expressions. */
interface Law {
  /**
   * What a transition is made of.
   *
   * @param root of the duration, negative for a mirrored path
   * @param noise independent standard normal vectors
   */
  record Path(Graph graph, Node x, Node root, List<Node> noise) {
    Node duration() {
      return graph.multiply(root, root);
    }
  }

  /** How many vectors of noise a path takes. */
  default int noises() {
    return 1;
  }

  /** As {@link Dynamics#warnings}. */
  default List<String> warnings() {
    return List.of();
  }

  Node end(Path path);

  /** factor·Z. */
  Node weight(Path path, Node factor);

  /** The Jacobian ∂end/∂x, which is diagonal. */
  Node slope(Path path, Node end);

  /** σᵀ∇u. */
  Node z(Graph graph, Node x, Node gradient);
}
