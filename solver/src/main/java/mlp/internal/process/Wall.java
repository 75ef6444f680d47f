package mlp.internal.process;

import java.util.List;
import java.util.function.UnaryOperator;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** What the walls do to one step of a chain. */
interface Wall {
  /**
   * One step of the free diffusion.
   *
   * @param variances of each coordinate over the step, in the {@link Box}'s coordinates
   * @param time the equation's time at a given part of the step
   * @param uniforms one for each coordinate, if {@link #drawsUniforms}
   */
  record Bridge(
      Graph graph, Node start, Node end, Node variances, UnaryOperator<Node> time, Node uniforms) {}

  /** Where the path goes on from, the chance that it does, and what each unknown gains if not. */
  record Effect(Node end, Node survival, List<Node> gains) {}

  default boolean drawsUniforms() {
    return false;
  }

  /** Where a point goes on from that has jumped, perhaps across a wall. */
  default Node admit(Graph graph, Node x) {
    return x;
  }

  Effect apply(Bridge bridge);
}
