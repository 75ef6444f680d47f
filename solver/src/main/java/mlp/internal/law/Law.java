package mlp.internal.law;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** How the diffusion gets from x to the end of one stretch of time, as expressions. */
public interface Law {
  /**
   * What a transition is made of.
   *
   * @param remaining T − t at its start
   * @param root of the duration
   * @param noise independent standard normal vectors
   */
  record Path(Graph graph, Node x, Node remaining, Node root, List<Node> noise) {
    Node duration() {
      return graph.multiply(root, root);
    }
  }

  /** How many vectors of noise a path takes. */
  default int noises() {
    return 1;
  }

  Node end(Path path);

  /** factor·Z, where ∇ E φ(end) = E φ(end) Z. */
  Node weight(Path path, Node factor);

  /** An exact law with constant coefficients. It is odd in the root, whose sign can mirror it. */
  interface Constant extends Law {
    /** The Jacobian ∂end/∂x, which is diagonal. */
    Node slope(Path path, Node end);
  }
}
