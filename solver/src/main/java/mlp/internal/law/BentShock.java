package mlp.internal.law;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Affine;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Sde;
import org.jspecify.annotations.Nullable;

/**
 * The noise of a step where σ_i varies with x_i, at the relative slope s = ∂ log σ_i/∂x_i. A shock
 * w of the variance v becomes w + s (w² − v)/2, as in Milstein's method, so that paths at two step
 * sizes stay closer together. If σ reads other coordinates too, that gains nothing, and is left
 * out.
 *
 * <p>Where σ_i grows faster than x_i it becomes (e^(sw − s²v/2) − 1)/s. That is exact for an affine
 * σ, and cannot throw x across the point where such a σ would vanish.
 *
 * @param slopes of the variances σ_i², by x_i
 * @param steep 1 in the rows that take the exponential, and else 0
 * @param apart whether each σ_i reads x_i alone
 */
record BentShock(Sde sde, Expression slopes, double[] steep, boolean apart) {
  /** The power by which σ grows is read at these multiples of the point's size. */
  private static final double[] FAR = {10, -10, 1e3, -1e3};

  /** A power below this is 1, bent by a constant term. */
  private static final double LINEAR = 1.1;

  /**
   * Tuned: σ grows by e to this power at most in one step. Only steps far too long for it come
   * near, and they lose a part of the mean, as a process that can outrun any step does.
   */
  private static final double LARGEST_LEAP = 2;

  /** Keeps a division, and its slope, finite where σ is 0. */
  private static final double TINY = 1e-150;

  /** Null if the plain shock does as well. */
  static @Nullable BentShock of(Sde sde, double[] start, double remaining) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(sde.dimension);
    Node variances = sde.volatility.at(graph, t, x).variances(graph, sde.dimension);
    Node slopes = EulerLaw.ownSlopes(graph, variances, x);
    if (slopes == null || Affine.isZero(slopes)) {
      return null;
    }
    Expression power =
        new Expression(
            graph.divide(graph.multiply(0.5, graph.multiply(x, slopes)), variances), List.of(t, x));
    Node time = graph.constant(sde.timeline.convert(remaining / 2));
    double[] steep = new double[sde.dimension];
    for (double factor : FAR) {
      double[] far = Arrays.stream(start).map(s -> factor * (1 + Math.abs(s))).toArray();
      Node there = graph.rounded(power.at(graph, time, graph.vector(far)));
      Arrays.setAll(steep, i -> there.value(i) > LINEAR ? 1 : steep[i]);
    }
    boolean apart =
        sde.volatility.formulas().stream()
            .allMatch(f -> Structure.keepsRows(graph, f.at(graph, t, x), x));
    return apart || !graph.coefficients(steep).is(0)
        ? new BentShock(sde, new Expression(slopes, List.of(t, x)), steep, apart)
        : null;
  }

  /** The shock has the variance σ² times the duration. */
  Node apply(Graph graph, Node t, Node x, Node duration, Node shock) {
    Node rows = graph.coefficients(steep);
    Node half = graph.multiply(0.5, slopes.at(graph, t, x));
    Node squared = sde.volatility.at(graph, t, x).variances(graph, sde.dimension);
    Node variance = graph.multiply(duration, squared);
    Node positive = graph.add(squared, graph.constant(TINY));
    // s/(1 + s²v/4) in place of s, which has a pole where σ vanishes like a root.
    Node tamed =
        graph.divide(
            half,
            graph.add(
                positive,
                graph.multiply(graph.multiply(0.25, duration), graph.multiply(half, half))));
    Node milstein =
        !apart
            ? shock
            : graph.add(
                graph.multiply(
                    graph.multiply(0.5, tamed),
                    graph.subtract(graph.multiply(shock, shock), variance)),
                shock);
    if (rows.is(0)) {
      return milstein;
    }
    Node slope = graph.divide(half, positive);
    Node centred = graph.subtract(shock, graph.multiply(graph.multiply(0.5, slope), variance));
    Node exponent = graph.multiply(slope, centred);
    Node capped = graph.map(Op.MIN, exponent, graph.constant(LARGEST_LEAP));
    Node growth =
        graph.map(Op.EXP, graph.map(Op.MAX, capped, graph.constant(1 - Elementary.EXP_RANGE)));
    Node exponential =
        graph.multiply(centred, OrnsteinUhlenbeck.meanDecay(graph, exponent, growth));
    return rows.is(1) ? exponential : graph.map(Op.SELECT, rows, exponential, milstein);
  }
}
