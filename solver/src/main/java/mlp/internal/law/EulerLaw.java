package mlp.internal.law;

import java.nio.file.Path;
import java.util.List;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Sigma;
import org.jspecify.annotations.Nullable;

/**
 * One step of Euler's method. Given steps are plain. Automatic ones take their time at the
 * midpoint, and have three remedies, each where the formulas call for it.
 *
 * <ul>
 *   <li>A drift that pulls x back at the rate κ = −∂μ_i/∂x_i is damped as in an exponential
 *       integrator, so that no step is too long to be stable.
 *   <li>A smooth drift is corrected at the step's end, as in Heun's method. Under additive noise
 *       the weak order is then 2.
 *   <li>Noise that varies with its own coordinate is a {@link BentShock}.
 * </ul>
 */
public final class EulerLaw implements Law {
  /** With κT below this, even a single step over the horizon is stable. */
  private static final double STABLE = 2;

  /**
   * Tuned: a corrected step is accurate once it is stable, so up to here more steps are cheaper.
   */
  private static final double STABLE_IN_FEW = 16;

  private final Sde sde;
  private final boolean atMidpoint;
  private final @Nullable Expression reversion;
  private final boolean corrected;

  private final @Nullable BentShock bending;

  /**
   * A step that may end beyond a wall is not corrected, since the drift may have no value there.
   */
  public EulerLaw(Sde sde, boolean automatic, boolean walled, double[] start, double remaining) {
    this.sde = sde;
    this.atMidpoint = automatic;
    this.corrected = automatic && !walled && hasSmoothDrift(sde);
    this.reversion =
        automatic ? reversion(sde, (corrected ? STABLE_IN_FEW : STABLE) / remaining) : null;
    this.bending = automatic ? BentShock.of(sde, start, remaining) : null;
  }

  /** ∂field_i/∂x_i in each row i; null if the formula does not give it. */
  static @Nullable Node ownSlopes(Graph graph, Node field, Node x) {
    try {
      return graph.rounded(Ito.diagonalOfJacobian(graph, field, x));
    } catch (UnsupportedFormula leftToShorterSteps) {
      return null;
    }
  }

  private static @Nullable Expression reversion(Sde sde, double harmless) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(sde.dimension);
    Node slope = ownSlopes(graph, sde.drift(graph, t, x), x);
    if (slope == null) {
      return null;
    }
    Node rate = graph.map(Op.MAX, graph.multiply(-1, slope), graph.constant(0));
    return Analysis.highest(graph, rate) < harmless ? null : new Expression(rate, List.of(t, x));
  }

  private static boolean hasSmoothDrift(Sde sde) {
    Graph graph = new Graph();
    Node x = graph.variable(sde.dimension);
    Node drift = sde.drift(graph, graph.variable(Node.SCALAR), x);
    Analysis shape = new Analysis(graph, List.of(drift), List.of(x), Interval.ANY);
    return drift.reads(x) && shape.jump() == null && shape.singularity() == null;
  }

  /**
   * Before its correction, the end is mean + spread·σξ.
   *
   * @param late what the drift's change over the step is multiplied by
   */
  private record Step(Node t, Node rate, Node mean, Node spread, Node late, Sigma sigma) {}

  /**
   * With z = κh, the decay e^−z becomes a = 1/(1 + z + z²/2). The drift is scaled by φ = (1 − a)/z
   * and the variance by φ(1 + a)/2, which keeps a linear model's stationary law exact. The
   * correction is scaled by (1 − φ)/z.
   */
  private Step step(Path path, Node x) {
    Graph graph = path.graph();
    Node h = path.duration();
    Node late = graph.multiply(0.5, h);
    Node t =
        sde.timeline.stepTime(
            graph, atMidpoint ? graph.subtract(path.remaining(), late) : path.remaining());
    Node span = h;
    Node spread = path.root();
    Node rate = reversion == null ? graph.constant(0) : reversion.at(graph, t, x);
    if (reversion != null) {
      Node one = graph.constant(1);
      Node z = graph.multiply(h, rate);
      Node half = graph.add(one, graph.multiply(0.5, z));
      Node decay = graph.divide(one, graph.add(one, graph.multiply(z, half)));
      Node damping = graph.multiply(half, decay);
      Node share = graph.multiply(damping, graph.multiply(0.5, graph.add(one, decay)));
      span = graph.multiply(h, damping);
      spread = graph.multiply(spread, graph.map(Op.SQRT, share));
      late = graph.multiply(late, graph.multiply(graph.add(one, z), decay));
    }
    Node mean = graph.add(graph.times(span, sde.drift(graph, t, x)), x);
    return new Step(t, rate, mean, spread, late, sde.volatility.at(graph, t, x));
  }

  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    Node x = path.x();
    Step step = step(path, x);
    Node shock = graph.multiply(step.spread(), step.sigma().apply(graph, path.noise().get(0)));
    Node bent =
        bending == null
            ? shock
            : bending.apply(
                graph, step.t(), x, graph.multiply(step.spread(), step.spread()), shock);
    Node end = graph.add(bent, step.mean());
    if (!corrected) {
      return end;
    }
    Node change = graph.subtract(sde.drift(graph, step.t(), end), sde.drift(graph, step.t(), x));
    Node undamped = graph.add(graph.times(step.rate(), graph.subtract(end, x)), change);
    Node late = step.late();
    if (reversion != null) {
      // Where the drift is far stiffer at the end than the damping allows for, it would overshoot.
      Node stiffer =
          graph.multiply(
              path.duration(), graph.subtract(reversion.at(graph, step.t(), end), step.rate()));
      Node excess = graph.map(Op.MAX, stiffer, graph.constant(0));
      late = graph.divide(late, graph.add(graph.constant(1), graph.multiply(excess, excess)));
    }
    return graph.add(graph.multiply(late, undamped), end);
  }

  /** The score of the mean. What σ's slope adds to it is of the order of the step. */
  @Override
  public Node weight(Path path, Node factor) {
    Graph graph = path.graph();
    Node x = graph.variable(sde.dimension);
    Step step = step(path, x);
    Node score =
        graph.multiply(
            graph.divide(factor, step.spread()),
            step.sigma().inverseTransposed(graph, path.noise().get(0)));
    return new Expression(Derivatives.pullBack(graph, step.mean(), score, x), List.of(x))
        .at(graph, path.x());
  }
}
