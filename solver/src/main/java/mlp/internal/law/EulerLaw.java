package mlp.internal.law;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Sigma;
import org.jspecify.annotations.Nullable;

/**
 * One step of Euler's method. A drift that pulls x back at the rate κ = −∂μ_i/∂x_i is damped as in
 * an exponential integrator, so that no step is too long to be stable.
 */
public final class EulerLaw implements Law {
  /** With κT below this, even a single step over the horizon is stable. */
  private static final double STABLE = 2;

  private final Sde sde;
  private final boolean atMidpoint;
  private final @Nullable Expression reversion;

  /** Automatic steps take their time at the midpoint and are damped; given ones are plain. */
  public EulerLaw(Sde sde, boolean automatic, double remaining) {
    this.sde = sde;
    this.atMidpoint = automatic;
    this.reversion = automatic ? reversion(sde, remaining) : null;
  }

  private static @Nullable Expression reversion(Sde sde, double remaining) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(sde.dimension);
    Node slope;
    try {
      slope = graph.rounded(Ito.diagonalOfJacobian(graph, sde.drift(graph, t, x), x));
    } catch (UnsupportedFormula leftToShorterSteps) {
      return null;
    }
    Node rate = graph.map(Op.MAX, graph.multiply(-1, slope), graph.constant(0));
    double fastest = new Analysis(graph, List.of(rate), Map.of()).interval(rate).high();
    return fastest * remaining < STABLE ? null : new Expression(rate, List.of(t, x));
  }

  /** The end is mean + spread·σξ. */
  private record Step(Node mean, Node spread, Sigma sigma) {}

  /**
   * With z = κh, the decay e^−z becomes a = 1/(1 + z + z²/2). The drift is scaled by φ = (1 − a)/z
   * and the variance by φ(1 + a)/2, which keeps a linear model's stationary law exact.
   */
  private Step step(Path path, Node x) {
    Graph graph = path.graph();
    Node h = path.duration();
    Node t =
        sde.timeline.stepTime(
            graph,
            atMidpoint
                ? graph.subtract(path.remaining(), graph.multiply(0.5, h))
                : path.remaining());
    Node span = h;
    Node spread = path.root();
    if (reversion != null) {
      Node one = graph.constant(1);
      Node z = graph.multiply(h, reversion.at(graph, t, x));
      Node half = graph.add(one, graph.multiply(0.5, z));
      Node decay = graph.divide(one, graph.add(one, graph.multiply(z, half)));
      Node damping = graph.multiply(half, decay);
      span = graph.multiply(h, damping);
      spread =
          graph.multiply(
              spread,
              graph.map(
                  Op.SQRT, graph.multiply(damping, graph.multiply(0.5, graph.add(one, decay)))));
    }
    return new Step(
        graph.add(graph.times(span, sde.drift(graph, t, x)), x),
        spread,
        sde.volatility.at(graph, t, x));
  }

  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    Step step = step(path, path.x());
    return graph.add(
        graph.multiply(step.spread(), step.sigma().apply(graph, path.noise().get(0))), step.mean());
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
