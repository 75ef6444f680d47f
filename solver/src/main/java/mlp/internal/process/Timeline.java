package mlp.internal.process;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** Converts between an equation's own time and the time that remains until g. */
public record Timeline(double horizon, boolean forward) {
  /** The conversion is its own inverse, so it serves both ways. */
  public double convert(double time) {
    return forward ? time : horizon - time;
  }

  public Node time(Graph graph, Node remaining) {
    return forward ? remaining : graph.subtract(graph.constant(horizon), remaining);
  }
}
