package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Series;

/** Judges the samples so far against the goal, and works out the counts that would meet it. */
final class Assessment {
  /** The parts of a tolerance that the bias is left at least and at most. */
  private static final double LEAST_BIAS = 0.05;

  private static final double MOST_BIAS = 0.4;

  /** Aiming a little below the tolerance saves a last small round. */
  private static final double AIM = 0.98;

  /** The noise of the last mean counts again in the bias, so its samples are worth more. */
  private static final double LAST_LEVEL_WEIGHT = 3;

  /** Samples per unit of kurtosis: for a rare event, about how often it must have been seen. */
  private static final double SIGHTINGS = 25;

  /** The draws that one term may spend on looking for rare events. */
  private static final double SEARCH_DRAWS = 1 << 28;

  private final Model model;
  private final List<Series> terms;
  private final boolean complete;

  /** The count that each term should reach. */
  final double[] counts;

  final List<String> warnings = new ArrayList<>();
  boolean met = true;
  boolean needsLevel;
  boolean converges = true;

  /** Set if g has shown no variation, and nothing bounds what may have been missed. */
  boolean blind;

  Assessment(Model model, Goal goal, List<Series> terms) {
    this.model = model;
    this.terms = terms;
    this.complete = terms.size() >= Levels.mostTerms(model);
    this.counts = terms.stream().mapToDouble(Series::count).toArray();
    for (int row = 0; row < goal.rows(); row++) {
      judge(goal, row);
    }
    for (int row = 0; row < goal.values(); row++) {
      lookForRareEvents(row);
    }
    needsLevel |= !met && !complete && !wantsSamples();
  }

  /** The bias of a row: the levels left out, and the events that no sample has shown. */
  double bias(int row) {
    return (complete ? 0 : Levels.bias(terms, row, 0)) + unseen(row);
  }

  boolean wantsSamples() {
    for (int index = 0; index < counts.length; index++) {
      if (counts[index] > terms.get(index).count()) {
        return true;
      }
    }
    return false;
  }

  /** The draws that the counts still take. */
  double remainingDraws() {
    double draws = 0;
    for (int index = 0; index < counts.length; index++) {
      draws += (counts[index] - terms.get(index).count()) * terms.get(index).term().draws();
    }
    return draws;
  }

  private void judge(Goal goal, int row) {
    double estimate = Levels.mean(terms, row);
    double squaredError = 0;
    for (int index = 0; index < terms.size(); index++) {
      squaredError += cautiousVariance(index, row) / terms.get(index).count();
    }
    double error = Math.sqrt(squaredError);
    double bias = complete ? 0 : Levels.bias(terms, row, 0);
    double missed = Double.isFinite(unseen(row)) ? unseen(row) : 0;
    if (Goal.QUANTILE * error + bias + missed <= goal.tolerance(row, estimate)) {
      return;
    }
    met = false;
    // While the estimate is vague, a relative tolerance is planned for with the benefit of the
    // doubt.
    double tolerance = goal.tolerance(row, Math.max(Math.abs(estimate), error));
    converges &= Double.isFinite(bias);
    needsLevel |= !complete && !(Levels.bias(terms, row, 2) <= MOST_BIAS * tolerance);
    if (missed > 0) {
      counts[0] = Math.max(counts[0], terms.get(0).count() * missed / (MOST_BIAS * tolerance));
    }
    double share =
        Math.min(MOST_BIAS, Math.max(complete ? 0 : LEAST_BIAS, (bias + missed) / tolerance));
    allocate(row, AIM * (1 - share) * tolerance / Goal.QUANTILE);
  }

  /** N_l ∝ √(variance_l / cost_l), among the terms that do not already have more than that. */
  private void allocate(int row, double error) {
    double[] variances = new double[terms.size()];
    boolean[] sated = new boolean[terms.size()];
    for (int index = 0; index < variances.length; index++) {
      boolean last = !complete && index == variances.length - 1;
      variances[index] = cautiousVariance(index, row) * (last ? LAST_LEVEL_WEIGHT : 1);
    }
    double[] wanted = new double[variances.length];
    for (int pass = 0; pass < variances.length; pass++) {
      double work = 0;
      double allowed = error * error;
      for (int index = 0; index < variances.length; index++) {
        Series term = terms.get(index);
        work += sated[index] ? 0 : Math.sqrt(variances[index] * term.term().draws());
        allowed -= sated[index] ? variances[index] / term.count() : 0;
      }
      for (int index = 0; index < variances.length; index++) {
        Series term = terms.get(index);
        double ideal = Math.sqrt(variances[index] / term.term().draws()) * work / allowed;
        sated[index] |= !(ideal > term.count());
        wanted[index] = sated[index] ? 0 : ideal;
      }
    }
    for (int index = 0; index < variances.length; index++) {
      counts[index] = Math.max(counts[index], wanted[index]);
    }
  }

  /** The variance plus its own standard error, since few samples of a heavy tail understate it. */
  private double cautiousVariance(int index, int row) {
    Moments moments = terms.get(index).moments();
    return moments.variance(row) * (1 + Math.sqrt((moments.kurtosis(row) - 1) / moments.count()));
  }

  /** An event that N samples never showed has a probability below 3/N, 95 times in 100. */
  private double unseen(int row) {
    Series terminal = terms.get(0);
    if (row >= model.unknowns() || terminal.moments().variance(row) > 0) {
      return 0;
    }
    boolean mirrorCancels = terminal.variant().mirrored();
    return mirrorCancels ? 0 : 3 * model.traits().ranges()[row] / terminal.count();
  }

  private void lookForRareEvents(int row) {
    for (int index = 0; index < Math.min(2, terms.size()); index++) {
      Series term = terms.get(index);
      boolean flat = index == 0 ? Double.isInfinite(unseen(row)) : isFlatF(row);
      double wanted = flat ? 64.0 * term.count() : SIGHTINGS * term.moments().kurtosis(row);
      if (wanted <= term.count()) {
        continue;
      }
      double affordable = SEARCH_DRAWS / term.term().draws() / (flat && index == 1 ? 16 : 1);
      if (term.count() < affordable) {
        met = false;
        counts[index] = Math.max(counts[index], Math.min(affordable, 2 * wanted));
      } else if (!flat) {
        warnings.add(
            "a few rare samples of "
                + (index == 0 ? "g" : "f")
                + " carry most of its variance, so the standard error is itself uncertain");
      } else if (index == 0) {
        blind = true;
      } else {
        warnings.add(
            "f was the same in all "
                + term.count()
                + " samples; if it differs in a region that paths seldom reach, that is missing");
      }
    }
  }

  /** Says whether f may depend on x, and has shown no sign of it. */
  private boolean isFlatF(int row) {
    return model.traits().readsX() && terms.get(1).moments().variance(row) == 0;
  }
}
