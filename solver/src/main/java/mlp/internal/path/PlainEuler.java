package mlp.internal.path;

import java.util.List;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Mixing;
import mlp.internal.sigma.ScaledSigma;
import mlp.internal.step.EvenGrid;
import mlp.internal.step.StepNoise;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;

/**
 * dX = drift(t, X) dt + sigma(t, X) dW, in a given number of equal Euler steps, without jumps or
 * walls. Stored checkpoints hold its bits, so it has programs of its own. The weight is Bismut,
 * Elworthy and Li's: Z = Σ_k J_kᵀ σ_k^−ᵀ ΔW_k / (s − t), with J_k = ∂X_k/∂x.
 */
final class PlainEuler {
  private PlainEuler() {}

  static ChainDynamics of(Sde sde, int givenSteps, Pairing pairing) {
    int d = sde.dimension;
    EvenGrid grid = new EvenGrid(pairing == Pairing.FINE ? 2 * givenSteps : givenSteps);
    Graph graph = new Graph();
    TimeGrid.Tick tick = grid.tick(graph, Transition.CLOCK);
    Node x = graph.argument(Transition.STATE, 0, d);
    Node noise = graph.argument(Transition.NOISE, 0, d);
    Node out = graph.argument(StepPrograms.OUTPUT, 0, d);
    Node root = tick.root();
    Node t = sde.timeline.stepTime(graph, tick.remaining());

    Node drift = sde.drift(graph, t, x);
    Node sigma = ((ScaledSigma) sde.volatility.at(graph, t, x)).scale();
    Mixing mixing = sde.volatility.mixing();
    Node shock = graph.multiply(graph.multiply(root, sigma), mixing.apply(graph, noise));
    Node dt = graph.multiply(root, root);
    Node next = graph.add(shock, drift.is(0) ? x : graph.add(graph.multiply(dt, drift), x));
    Node pulled = Derivatives.pullBack(graph, next, graph.argument(StepPrograms.INPUT, 0, d), x);
    Node score =
        graph.multiply(
            graph.divide(tick.share(), root),
            graph.divide(mixing.inverseTransposed(graph, noise), sigma));
    StepPrograms programs =
        new StepPrograms(
            0,
            Program.of(graph).set(out, next).compile(),
            List.of(Program.of(graph).set(out, pulled).compile()),
            List.of(Program.of(graph).set(out, graph.add(score, pulled)).compile()));
    Program merger = pairing == Pairing.COARSE ? merger(d) : null;
    return new ChainDynamics(
        d,
        grid,
        new StepNoise(d, 0, null),
        merger,
        programs,
        true,
        ChainDynamics.segmentOf(grid, true),
        null,
        null);
  }

  private static Program merger(int d) {
    Graph graph = new Graph();
    Node sum =
        graph.add(graph.argument(StepNoise.FIRST, 0, d), graph.argument(StepNoise.SECOND, 0, d));
    return Program.of(graph)
        .set(graph.argument(StepNoise.MERGED, 0, d), graph.multiply(Math.sqrt(0.5), sum))
        .compile();
  }
}
