package mlp.internal.stopping;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The halvings of the time step, and the samples, that bring one row's step bias within its share.
 */
final class StepPlan {
  /** Tuned: the part of a tolerance that the steps' bias may take. */
  private static final double SHARE = 0.4;

  /** Tuned: the part that may be the mere noise of the last corrections. */
  private static final double NOISE_SHARE = 0.12;

  /** Tuned: a bias of so many times its noise is real, and only shorter steps reduce it. */
  private static final double REAL = 3;

  /** More halvings than these are beyond any budget. */
  private static final int MOST_HALVINGS = 40;

  private StepPlan() {}

  /** Returns the bias that is expected to be left. */
  static double plan(
      Request request,
      List<Column> terms,
      List<StepTail> tails,
      Allocation allocation,
      int row,
      double tolerance) {
    double[] biases = tails.stream().mapToDouble(StepTail::bias).toArray();
    double total = Arrays.stream(biases).sum();
    if (total <= SHARE * tolerance) {
      return total;
    }
    // Σ N·cost is least under Σ spread/√N = noise for N ∝ (spread/cost)^(2/3).
    double[] spreads = new double[biases.length];
    Arrays.setAll(
        spreads,
        i ->
            StepTail.factor(tails.get(i).decay())
                * Math.sqrt(terms.get(i).finest().moments().variance(row)));
    double sum =
        IntStream.range(0, spreads.length)
            .mapToDouble(
                i -> StrictMath.cbrt(spreads[i] * spreads[i] * terms.get(i).finest().cost()))
            .sum();
    double[] wanted = new double[biases.length];
    Arrays.setAll(
        wanted,
        i ->
            StrictMath.pow(spreads[i] / terms.get(i).finest().cost(), 2.0 / 3)
                * StrictMath.pow(sum / (NOISE_SHARE * tolerance), 2));
    boolean[] real = new boolean[biases.length];
    for (int i = 0; i < biases.length; i++) {
      Samples finest = terms.get(i).finest();
      real[i] =
          finest.count() >= wanted[i] || biases[i] > REAL * spreads[i] / Math.sqrt(finest.count());
      request.stepsFarOff |= finest.meanSize(row, -REAL) > tolerance;
      biases[i] = real[i] ? biases[i] : Math.min(biases[i], 2 * spreads[i] / Math.sqrt(wanted[i]));
    }
    double[] work = new double[biases.length];
    Arrays.setAll(work, i -> allocation.work(i, terms.get(i).corrections()));
    double laterWork = 0;
    for (int halving = 0;
        halving < MOST_HALVINGS && Arrays.stream(biases).sum() > SHARE * tolerance;
        halving++) {
      int worst =
          IntStream.range(0, biases.length)
              .boxed()
              .filter(i -> real[i])
              .max(Comparator.comparingDouble(i -> biases[i]))
              .orElse(-1);
      if (worst < 0) {
        break;
      }
      request.refinements.set(worst);
      // The bias and its decay are upper estimates, which a forecast must not compound.
      double sure = StepTail.sureDecay(terms.get(worst), row);
      double decay = Math.max(sure, Math.min(tails.get(worst).decay(), Math.sqrt(0.5)));
      // A correction's spread falls no faster than its mean, while its draws double.
      work[worst] *= Math.max(1, Math.sqrt(2) * sure);
      double likely = StepTail.factor(decay) / StepTail.factor(tails.get(worst).decay()) / 2;
      laterWork += likely * biases[worst] > SHARE * tolerance ? work[worst] : 0;
      biases[worst] *= decay;
    }
    for (int i = 0; i < biases.length; i++) {
      if (!real[i]) {
        // Looking in stages shows a real bias before its noise has been paid for in full.
        request.raise(
            i, terms.get(i).corrections(), Math.min(wanted[i], 16 * terms.get(i).finest().count()));
      }
    }
    double error = (1 - SHARE) * tolerance / Goal.QUANTILE;
    request.laterStepDraws =
        Math.max(
            request.laterStepDraws,
            laterWork * (laterWork + 2 * allocation.work()) / (error * error));
    return SHARE * tolerance;
  }
}
