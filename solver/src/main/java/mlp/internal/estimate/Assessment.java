package mlp.internal.estimate;

import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Series;

/** Judges the samples so far against the goal, and works out what would meet it. */
final class Assessment {
  /** The parts of a tolerance that the bias is left at least and at most. */
  private static final double LEAST_BIAS = 0.03;

  private static final double MOST_BIAS = 0.5;

  /** The part of a tolerance that events too rare to have been seen may take. */
  private static final double UNSEEN_SHARE = 0.25;

  /** Aiming a little below the tolerance saves a last small round. */
  private static final double AIM = 0.98;

  /** A level costs a round too, so it must save this part of the draws. */
  private static final double WORTH_A_LEVEL = 0.02;

  /** The noise of the last mean counts again in the bias, so its samples are worth more. */
  private static final double LAST_LEVEL_WEIGHT = 2;

  private final Model model;
  private final List<Series> terms;
  private final boolean complete;

  /** The count that each term should reach. */
  final double[] counts;

  final RareEvents rare;
  boolean met = true;
  int newLevels;
  boolean converges = true;

  /** Set if the levels left out may matter beside the sampling error so far. */
  boolean biasMatters;

  /** The draws of the levels that are expected to follow, and of the samples they will add. */
  private double laterDraws;

  Assessment(Model model, Goal goal, List<Series> terms) {
    this.model = model;
    this.terms = terms;
    this.complete = terms.size() >= Levels.mostTerms(model);
    this.counts = terms.stream().mapToDouble(Series::count).toArray();
    this.rare = new RareEvents(model, terms);
    for (int row = 0; row < goal.rows(); row++) {
      judge(goal, row);
    }
    for (int index = 0; index < counts.length; index++) {
      met &= rare.counts[index] <= terms.get(index).count();
      counts[index] = Math.max(counts[index], rare.counts[index]);
    }
    if (!met && !complete && drawsOfTerms(0) == 0) {
      newLevels = Math.max(1, newLevels);
    }
  }

  /** The bias of a row: the levels left out, and the events that no sample has shown. */
  double bias(int row) {
    return Tail.of(model, terms, row, false).bias() + rare.unseen(row);
  }

  /** The draws that the counts still take, for the terms from one on. */
  double drawsOfTerms(int first) {
    double draws = 0;
    for (int index = first; index < counts.length; index++) {
      draws += (counts[index] - terms.get(index).count()) * terms.get(index).term().draws();
    }
    return draws;
  }

  /** All that the goal is expected to take from here; infinite if the levels do not shrink. */
  double remainingDraws() {
    if (!converges) {
      return Double.POSITIVE_INFINITY;
    }
    return drawsOfTerms(0)
        + Math.max(laterDraws, newLevels > 0 ? Ladder.DEEP_PILOT * nextCost() : 0);
  }

  private double nextCost() {
    Series last = terms.get(terms.size() - 1);
    return 2.0 * last.variant().samples() * last.term().draws();
  }

  private void judge(Goal goal, int row) {
    double estimate = Levels.mean(terms, row);
    double[] variances = cautiousVariances(row);
    double squaredError = 0;
    for (int index = 0; index < terms.size(); index++) {
      squaredError += variances[index] / terms.get(index).count();
    }
    double error = Math.sqrt(squaredError);
    Tail tail = Tail.of(model, terms, row, false);
    rare.blind |= row >= goal.values() && Double.isInfinite(rare.unseen(row));
    double missed = Double.isFinite(rare.unseen(row)) ? rare.unseen(row) : 0;
    if (Goal.QUANTILE * error + tail.bias() + missed <= goal.tolerance(row, estimate)) {
      return;
    }
    met = false;
    // While the estimate is vague, a relative tolerance gets the benefit of the doubt.
    double tolerance = goal.tolerance(row, Math.max(Math.abs(estimate), error));
    counts[0] = Math.max(counts[0], terms.get(0).count() * missed / (UNSEEN_SHARE * tolerance));
    Tail hopeful = Tail.of(model, terms, row, true);
    converges &= Double.isFinite(hopeful.bias());
    biasMatters |= (Double.isFinite(tail.bias()) ? tail : hopeful).bias() > error / 2;
    if (Double.isFinite(hopeful.bias()) && !Double.isFinite(tail.bias())) {
      lookAgainAtLastLevels();
    }
    // Where the noise of the means dominates, more samples will bring the bias down too.
    double bias = Math.min(tail.bias(), 2 * hopeful.bias() + 0.2 * tolerance);
    double decay = Math.min(tail.decay(), Math.max(0.5, hopeful.decay()));
    // The terminal samples that the tolerance takes will have made the unseen events rarer.
    double terminalCount =
        Math.max(counts[0], variances[0] * StrictMath.pow(Goal.QUANTILE / tolerance, 2));
    plan(
        variances,
        tolerance - missed * terms.get(0).count() / terminalCount,
        new Tail(decay, bias));
  }

  /** Noise alone may hide their decay. More samples tell, while they cost less than a new level. */
  private void lookAgainAtLastLevels() {
    for (int index = terms.size() - 3; index < terms.size(); index++) {
      Series level = terms.get(index);
      if (level.draws() < Ladder.DEEP_PILOT * nextCost()) {
        counts[index] = Math.max(counts[index], 2.0 * level.count());
      }
    }
  }

  /** Finds the number of further levels that is cheapest, and the counts that go with it. */
  private void plan(double[] variances, double tolerance, Tail tail) {
    int last = terms.size() - 1;
    double work = 0;
    for (int index = 0; index <= last; index++) {
      work += work(variances, index);
    }
    double earlier = complete ? 0 : work(variances, last - 1) + work(variances, last - 2);
    double growth =
        earlier == 0 ? 0 : (work(variances, last) + work(variances, last - 1)) / earlier;
    double levelWork = work(variances, last);
    double levelCost = terms.get(last).term().draws();
    double bias = tail.bias();
    double pilots = 0;
    double best = Double.POSITIVE_INFINITY;
    double bestError = AIM * (1 - MOST_BIAS) * tolerance / Goal.QUANTILE;
    double bestLater = 0;
    int bestLevels = 1;
    double ownWork = work;
    for (int more = 0; more <= (complete ? 0 : 30) && Double.isFinite(bias); more++) {
      double share = Math.max(complete ? 0 : LEAST_BIAS, bias / tolerance);
      double error = AIM * (1 - Math.min(MOST_BIAS, share)) * tolerance / Goal.QUANTILE;
      double cost = work * work / (error * error) * (1 + WORTH_A_LEVEL * more) + pilots;
      if ((share <= MOST_BIAS || complete) && cost < best) {
        best = cost;
        bestError = error * Math.sqrt(work == 0 ? 1 : ownWork / work);
        bestLater = work * (work - ownWork) / (error * error) + pilots;
        bestLevels = more;
      }
      levelWork *= growth;
      levelCost *= nextCost() / terms.get(last).term().draws();
      work += levelWork;
      pilots += Math.max(0, Ladder.DEEP_PILOT * levelCost - work * levelWork / (error * error));
      bias *= tail.decay();
    }
    newLevels = Math.max(newLevels, complete ? 0 : bestLevels);
    laterDraws = Math.max(laterDraws, bestLater);
    variances[last] *= complete || bestLevels > 0 ? 1 : LAST_LEVEL_WEIGHT;
    allocate(variances, bestError);
  }

  private double work(double[] variances, int index) {
    return Math.sqrt(variances[index] * terms.get(index).term().draws());
  }

  /** N_l ∝ √(variance_l / cost_l), among the terms that do not already have more than that. */
  private void allocate(double[] variances, double error) {
    boolean[] sated = new boolean[terms.size()];
    double[] wanted = new double[terms.size()];
    for (int pass = 0; pass < wanted.length; pass++) {
      double work = 0;
      double allowed = error * error;
      for (int index = 0; index < wanted.length; index++) {
        work += sated[index] ? 0 : work(variances, index);
        allowed -= sated[index] ? variances[index] / terms.get(index).count() : 0;
      }
      for (int index = 0; index < wanted.length; index++) {
        Series term = terms.get(index);
        double ideal = Math.sqrt(variances[index] / term.term().draws()) * work / allowed;
        sated[index] |= !(ideal > term.count());
        wanted[index] = sated[index] ? 0 : ideal;
      }
    }
    for (int index = 0; index < wanted.length; index++) {
      counts[index] = Math.max(counts[index], wanted[index]);
    }
  }

  /**
   * Few samples of a heavy tail understate its variance. So each variance gains its own standard
   * error, and a level with too few samples to have met the tail of the one before is taken to
   * shrink not much faster than that one did.
   */
  private double[] cautiousVariances(int row) {
    double[] variances = new double[terms.size()];
    double kurtosis = 0;
    for (int index = 0; index < variances.length; index++) {
      Moments moments = terms.get(index).moments();
      double own = moments.kurtosis(row);
      variances[index] = moments.variance(row) * (1 + Math.sqrt((own - 1) / moments.count()));
      boolean unexplored = index > 2 && moments.count() < 4 * kurtosis;
      if (unexplored && variances[index - 2] > 0) {
        double ratio = Math.min(1, variances[index - 1] / variances[index - 2]);
        variances[index] = Math.max(variances[index], variances[index - 1] * ratio / 2);
      }
      kurtosis = unexplored ? Math.max(kurtosis, own) : own;
    }
    return variances;
  }
}
