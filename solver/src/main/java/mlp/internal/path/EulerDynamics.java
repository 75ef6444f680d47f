package mlp.internal.path;

import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Mixing;
import mlp.internal.sigma.ScaledSigma;

/**
 * dX = drift(t, X) dt + sigma(t, X) dW, in a given number of equal Euler steps, without jumps or
 * walls. It draws all its noise at once, and stored checkpoints hold its bits, so it is no {@link
 * ChainDynamics}. The weight is Bismut, Elworthy and Li's: Z = Σ_k J_kᵀ σ_k^−ᵀ ΔW_k / (s − t), with
 * J_k = ∂X_k/∂x.
 */
final class EulerDynamics implements Dynamics {

  final int dimension;
  final int steps;
  final boolean pairsNoise;

  // Each takes X_k, the clock (the point's root, the path's root, k), the noise and its output.
  final Program step;
  final Program pullback;
  final Program weight;

  EulerDynamics(Sde sde, int k, Pairing pairing) {
    int d = sde.dimension;
    this.dimension = d;
    this.steps = pairing == Pairing.FINE ? 2 * k : k;
    this.pairsNoise = pairing == Pairing.COARSE;
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, d);
    Node start = graph.argument(1, 0, Node.SCALAR);
    Node root = graph.multiply(1 / Math.sqrt(steps), graph.argument(1, 1, Node.SCALAR));
    Node dt = graph.multiply(root, root);
    Node elapsed = graph.multiply(graph.argument(1, 2, Node.SCALAR), dt);
    Node noise = graph.argument(2, 0, d);
    Node out = graph.argument(3, 0, d);
    Node t = sde.timeline.stepTime(graph, graph.subtract(graph.multiply(start, start), elapsed));
    Node drift = sde.drift(graph, t, x);
    Node sigma = ((ScaledSigma) sde.volatility.at(graph, t, x)).scale();
    Mixing mixing = sde.volatility.mixing();
    Node shock = graph.multiply(graph.multiply(root, sigma), mixing.apply(graph, noise));
    Node next = graph.add(shock, drift.is(0) ? x : graph.add(graph.multiply(dt, drift), x));
    Node pulled = Derivatives.pullBack(graph, next, out, x);
    Node score =
        graph.multiply(
            graph.divide(graph.constant(1.0 / steps), root),
            graph.divide(mixing.inverseTransposed(graph, noise), sigma));
    step = Program.of(graph).set(out, next).compile();
    pullback = Program.of(graph).set(out, pulled).compile();
    weight = Program.of(graph).set(out, graph.add(score, pulled)).compile();
  }

  @Override
  public int drawsPerPath() {
    return (pairsNoise ? 2 : 1) * steps * dimension;
  }

  /** The root, the noise of each step, and the states between the steps. */
  @Override
  public int pathRows() {
    return 1 + 2 * steps * dimension;
  }

  @Override
  public long rows() {
    return step.rows() + pullback.rows() + weight.rows() + dimension + 3;
  }

  @Override
  public Motion bind(Workspace workspace) {
    return new EulerMotion(this, workspace);
  }
}
