package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import mlp.internal.path.Pairing;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;

/**
 * The error of an Euler process's steps. Some samples are run again with the job's steps and with
 * twice as many, on the same noise; at first order, the error is twice their difference.
 *
 * @param values for each unknown, the size of the error, or NaN
 */
record StepBias(double[] values, long draws) {
  /** The part of each term's samples that is run again. */
  private static final int PART = 32;

  private static final long LEAST_SAMPLES = 256;

  /** The terminal term and levels 0 to 2; deeper ones are costly and hardly feel the steps. */
  static final int TERMS = 4;

  static StepBias unknown(int unknowns, long draws) {
    double[] values = new double[unknowns];
    Arrays.fill(values, Double.NaN);
    return new StepBias(values, draws);
  }

  static Progression<StepBias> measure(Problem problem, List<Series> terms, double allowance) {
    int unknowns = problem.model().unknowns();
    List<Series> first = terms.subList(0, Math.min(TERMS, terms.size()));
    List<Series> coarse = paired(first, Pairing.COARSE);
    List<Series> fine = paired(first, Pairing.FINE);
    Round round = new Round();
    for (int index = 0; index < first.size(); index++) {
      long least = Math.max(16, LEAST_SAMPLES >> (2 * Math.max(0, index - 1)));
      long count =
          fine.get(index).layout().roundUp(Math.max(least, first.get(index).count() / PART));
      round.extend(coarse.get(index), count);
      round.extend(fine.get(index), count);
    }
    if (round.draws() > allowance) {
      return new Progression.Done<>(unknown(unknowns, 0));
    }
    return Progression.after(
        round,
        0,
        () -> {
          long draws = coarse.stream().mapToLong(Series::draws).sum();
          draws += fine.stream().mapToLong(Series::draws).sum();
          if (round.failure() != null || round.isOutOfTime()) {
            return new Progression.Done<>(unknown(unknowns, draws));
          }
          double[] values = new double[unknowns];
          Arrays.setAll(
              values,
              k ->
                  2
                      * Math.abs(TermSizes.mean(coarse, k) - TermSizes.mean(fine, k))
                      / terms.get(0).problem().model().scale());
          return new Progression.Done<>(new StepBias(values, draws));
        });
  }

  /** What the answer for an unknown says of it. */
  List<String> caveats(int unknown, double tolerance) {
    double size = values[unknown];
    String outside =
        "the error of the Euler steps is outside error_bound; "
            + (Double.isNaN(size)
                ? "it could not be estimated within the budget"
                : "it is about " + Figures.rough(size) + ", and halves when process.steps doubles")
            + ". The gradient has such an error too, which is not estimated";
    String above =
        "the error of the Euler steps is above the tolerance; remove process.steps, and the"
            + " solver chooses steps that meet it";
    return size > tolerance ? List.of(outside, above) : List.of(outside);
  }

  private static List<Series> paired(List<Series> terms, Pairing pairing) {
    return terms.stream().map(t -> t.under(t.variant().paired(pairing, 0))).toList();
  }
}
