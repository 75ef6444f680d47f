package mlp.internal.transform.guide.march;

import java.util.Arrays;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * Marches parameters θ from g backwards by the backward differences of second order, which damp
 * stiff modes. At each node, their rate by T − t is α·θ and what the earlier nodes give.
 */
final class BackwardDifferences {
  /**
   * Derived: the spans that crowd by the square grow threefold at most. After more, it restarts.
   */
  private static final double MOST_GROWTH = 3.5;

  /** Finds the parameters at one time. */
  @FunctionalInterface
  interface Corrector {
    /**
     * The change δ that makes R small if the parameters become θ + δ and their rates θ′ + αδ; null
     * if there is none.
     */
    double @Nullable [] change(double remaining, double[] parameters, double[] rates, double alpha);
  }

  private BackwardDifferences() {}

  /** The parameters as [node][parameter], or null if the march broke down. */
  static double @Nullable [][] run(
      Times times, double[] start, Corrector corrector, Runnable checkCancelled) {
    double[][] found = new double[times.nodes()][];
    found[0] = start;
    for (int node = 1; node < found.length; node++) {
      checkCancelled.run();
      double length = times.node(node) - times.node(node - 1);
      double before = node == 1 ? 0 : times.node(node - 1) - times.node(node - 2);
      double ratio = length > MOST_GROWTH * before ? 0 : length / before;
      double[] last = found[node - 1];
      double[] earlier = found[Math.max(0, node - 2)];
      double[] rates = new double[start.length];
      double[] next = new double[start.length];
      Arrays.setAll(rates, k -> ratio * (last[k] - earlier[k]) / length);
      Arrays.setAll(next, k -> last[k] + length * rates[k]);
      // Just within the span, since f may jump at its end.
      double[] change =
          corrector.change(
              times.node(node) - 1e-9 * length,
              next,
              rates,
              (1 + 2 * ratio) / (1 + ratio) / length);
      if (change == null || !Arrays.stream(change).allMatch(Double::isFinite)) {
        return null;
      }
      Arrays.setAll(next, k -> next[k] + change[k]);
      found[node] = next;
    }
    return found;
  }
}
