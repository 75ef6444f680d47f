package mlp.internal.operator;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;

/** Converts between an equation's own time and the time that remains until g. */
public record Timeline(double horizon, boolean forward) {
  /** The conversion is its own inverse, so it serves both ways. */
  public double convert(double time) {
    return forward ? time : horizon - time;
  }

  /** The time of a sample of f. Rounding must not put it on either end, where f may have a pole. */
  public double sampledTime(double remaining) {
    return Math.min(Math.max(convert(remaining), Math.ulp(horizon)), Math.nextDown(horizon));
  }

  /** As {@link #sampledTime(double)}. */
  public Node sampledTime(Graph graph, Node remaining) {
    return time(graph, remaining, Math.ulp(horizon), Math.nextDown(horizon));
  }

  /** The time that a path of some duration has run when T − t falls to a value, clamped to it. */
  public static Node elapsedAt(Graph graph, Node remaining, Node value, Node duration) {
    return graph.map(
        Op.MIN, graph.map(Op.MAX, graph.subtract(remaining, value), graph.constant(0)), duration);
  }

  /** The time of an Euler step, which rounding must not put outside the horizon. */
  public Node stepTime(Graph graph, Node remaining) {
    return time(graph, remaining, 0, horizon);
  }

  private Node time(Graph graph, Node remaining, double first, double last) {
    Node time = forward ? remaining : graph.subtract(graph.constant(horizon), remaining);
    return graph.map(Op.MIN, graph.map(Op.MAX, time, graph.constant(first)), graph.constant(last));
  }
}
