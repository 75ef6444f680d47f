package mlp.internal.step;

import java.util.List;
import java.util.function.Function;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.operator.Box;

/**
 * How the Brownian bridge of a step, which starts inside a box, meets its walls. A bridge from a to
 * b above a wall, with the variance v, crosses it with the chance e^(−2ab/v). That is continuous in
 * both ends, so it can be differentiated.
 */
final class Crossing {
  /** Keeps divisions finite where a variance, or a chance to survive, is 0. */
  static final double TINY = 1e-100;

  /** Tuned: a corner counts as no sharper than that of the correlation −0.8. */
  private static final double SHARPEST = 3;

  /** Derived: atan(s)/atan(1/s) starts with the slope 2/π, and is 1 at 1. */
  private static final double FIRST_SLOPE = 2 / Math.PI;

  /** How far the two ends of a bridge are inside one wall. */
  record Depths(Node start, Node end) {}

  final Step step;
  final Box box;
  final Step.Bridge bridge;
  final Node start;
  final Node end;
  final Depths low;
  final Depths high;

  /** −2/v. */
  final Node rate;

  private final Graph graph;
  private final List<Depths> sides;

  Crossing(Step step, Box box) {
    this.step = step;
    this.box = box;
    this.graph = step.graph;
    this.bridge = step.bridge();
    start = box.chart.toY(graph, bridge.start());
    end = box.chart.toY(graph, bridge.end());
    Node lower = box.lower(graph);
    Node upper = box.upper(graph);
    low = new Depths(graph.subtract(start, lower), graph.subtract(end, lower));
    high = new Depths(graph.subtract(upper, start), graph.subtract(upper, end));
    sides = !box.hasUpper() ? List.of(low) : !box.hasLower() ? List.of(high) : List.of(low, high);
    rate = graph.divide(graph.constant(-2), graph.add(bridge.variances(), graph.constant(TINY)));
  }

  /** The chance that it stays inside. */
  Node survival(int images) {
    Node one = graph.constant(1);
    // A bridge that could meet both walls of a wide box is too rare to matter.
    Node stays = images > 0 ? betweenTwo(images) : graph.subtract(one, crosses(nearest(), one));
    Node each = graph.add(stays, graph.constant(TINY));
    Node inside =
        graph.map(Op.LESS, graph.constant(0), graph.reduce(Reduction.MIN, least(Depths::end)));
    Node all =
        step.sde.isDiagonal() || box.walled().length == 1
            ? graph.nonZeroProduct(each)
            : inCorner(each);
    return graph.map(Op.SELECT, inside, all, graph.constant(0));
  }

  /**
   * Two walls whose depths have the correlation ρ make a wedge of the angle α = acos(−ρ), at whose
   * tip the chance to survive falls like r^(π/α). So given the likeliest wall, another's chance
   * counts to the power π/α − 1. Where the likeliest is crossed only with a small chance p, that
   * holds for the part p^((1 − ρ)/(1 + ρ)) alone, as in the tail of a normal law.
   */
  private Node inCorner(Node stays) {
    Node one = graph.constant(1);
    Node share = likeliest();
    Node inward = chosen(one, graph.constant(-1));
    Node unit =
        graph.divide(
            graph.multiply(step.tick.root(), inward),
            graph.map(Op.SQRT, graph.add(bridge.variances(), graph.constant(TINY))));
    Node rho = graph.multiply(unit, covariance(graph.multiply(unit, share)));
    Node squared =
        graph.map(
            Op.MIN,
            graph.constant(SHARPEST * SHARPEST),
            graph.divide(
                graph.map(Op.MAX, graph.subtract(one, rho), graph.constant(TINY)),
                graph.map(Op.MAX, graph.add(one, rho), graph.constant(TINY))));
    Node power =
        graph.add(
            graph.multiply(FIRST_SLOPE, graph.map(Op.SQRT, squared)),
            graph.multiply(1 - FIRST_SLOPE, squared));
    Node joint =
        bounded(
            graph.multiply(
                graph.map(Op.MIN, squared, one), graph.reduce(Reduction.MAX, exponent())));
    Node others = graph.add(one, graph.multiply(joint, graph.subtract(power, one)));
    Node logs = graph.map(Op.LOG, graph.map(Op.MAX, stays, graph.constant(TINY)));
    return bounded(graph.dot(graph.map(Op.SELECT, share, share, others), logs));
  }

  /** σσᵀ times a vector. */
  Node covariance(Node vector) {
    return bridge.sigma().apply(graph, bridge.sigma().transposed(graph, vector));
  }

  /** 1 in the coordinate whose wall is the likeliest, and 0 elsewhere; ties share the 1. */
  Node likeliest() {
    int[] walled = box.walled();
    if (walled.length == 1) {
      double[] unit = new double[step.sde.dimension];
      unit[walled[0]] = 1;
      return graph.vector(unit);
    }
    Node winners = graph.map(Op.EQUAL, exponent(), graph.reduce(Reduction.MAX, exponent()));
    return graph.divide(winners, graph.sum(winners));
  }

  /** In each coordinate, what belongs to its likelier wall. */
  Node chosen(Node ofLower, Node ofUpper) {
    return sides.size() == 1
        ? box.hasLower() ? ofLower : ofUpper
        : graph.map(Op.SELECT, graph.map(Op.LESS, product(low), product(high)), ofLower, ofUpper);
  }

  private Node product(Depths side) {
    return graph.multiply(side.start(), side.end());
  }

  private Node nearest() {
    return least(this::product);
  }

  private Node exponent() {
    return graph.multiply(rate, nearest());
  }

  private Node least(Function<Depths, Node> figure) {
    return sides.stream().map(figure).reduce((a, b) -> graph.map(Op.MIN, a, b)).orElseThrow();
  }

  private Node crosses(Node a, Node b) {
    return bounded(graph.multiply(rate, graph.multiply(a, b)));
  }

  /** An exponential that is at most 1, and stays in the range of the vector kernel. */
  Node bounded(Node exponent) {
    Node negative = graph.map(Op.MIN, graph.constant(0), exponent);
    return graph.map(Op.EXP, graph.map(Op.MAX, negative, graph.constant(1 - Elementary.EXP_RANGE)));
  }

  /** By the method of images. */
  private Node betweenTwo(int images) {
    Node width = graph.subtract(box.upper(graph), box.lower(graph));
    Node change = graph.subtract(end, start);
    Node sum = graph.constant(1);
    for (int n = 1; n <= images; n++) {
      Node near = graph.times(graph.constant(n - 1), width);
      Node far = graph.multiply(n, width);
      for (Depths side : List.of(low, high)) {
        sum =
            graph.subtract(
                sum, crosses(graph.add(near, side.start()), graph.add(near, side.end())));
      }
      sum =
          graph.add(
              sum,
              graph.add(
                  crosses(far, graph.add(far, change)), crosses(far, graph.subtract(far, change))));
    }
    return sum;
  }
}
