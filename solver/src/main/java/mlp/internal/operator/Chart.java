package mlp.internal.operator;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;

/**
 * The coordinates y in which a process's noise and jumps add, and its walls stand. The job gives
 * drift and σ relative to dx/dy.
 */
public enum Chart {
  IDENTITY,
  /** y = log x, for a geometric process. */
  LOGARITHM;

  /** Says whether x stays above 0, given that it starts there. */
  public boolean keepsSign() {
    return this == LOGARITHM;
  }

  /** x″/x′ by y. By Itô's formula, y has the drift of x less this times ½σ². */
  public double curvature() {
    return this == LOGARITHM ? 1 : 0;
  }

  double toY(double x) {
    return this == LOGARITHM ? Elementary.log(Math.max(0, x)) : x;
  }

  public Node toY(Graph graph, Node x) {
    return this == LOGARITHM ? graph.map(Op.LOG, x) : x;
  }

  public Node toX(Graph graph, Node y) {
    return this == LOGARITHM ? graph.map(Op.EXP, y) : y;
  }

  /** dx/dy. */
  public Node slope(Graph graph, Node x) {
    return this == LOGARITHM ? x : graph.constant(1);
  }

  /** The change of x that a shift of y makes, relative to dx/dy. */
  public Node relativeChange(Graph graph, Node shift) {
    return this == LOGARITHM ? graph.subtract(graph.map(Op.EXP, shift), graph.constant(1)) : shift;
  }

  /** x after a shift of y. */
  public Node shifted(Graph graph, Node x, Node shift) {
    return this == LOGARITHM ? graph.multiply(x, graph.map(Op.EXP, shift)) : graph.add(shift, x);
  }

  /** x + change to first order, without leaving the chart. */
  public Node displaced(Graph graph, Node x, Node change) {
    return change.is(0) ? x : shifted(graph, x, graph.divide(change, slope(graph, x)));
  }
}
