package mlp.internal.estimate;

import mlp.internal.model.Model;
import mlp.internal.series.Series;
import mlp.internal.stopping.Assessment;

/** Says when twice the m is worth a pilot, and whether that pilot shows it to be better. */
final class LargerM {
  /** Tuned: forecasts from pilots are rough, so a larger m must cut one to this part. */
  private static final double CHEAPER = 0.7;

  /** Tuned: without forecasts, it must cut the size of level 2 to this part. */
  private static final double CALMER = 0.8;

  /** The index of that level: the terminal term is 0, and level l is l + 1. */
  private static final int LEVEL_2 = 3;

  /** Derived: m changes only the levels above 0, so they must be half of the cost. */
  private static final double COST_OVER_FIRST_TERMS = 2;

  /** Tuned: the pilot of a larger m may be wasted, so the cost must be so many times that. */
  private static final double COST_OVER_PILOT = 10;

  private LargerM() {}

  static boolean isWorthATrial(Assessment now, LevelHierarchy doubled) {
    double firstTerms = now.request().drawsOfTerms(0) - now.request().drawsOfTerms(2);
    return now.remainingDraws()
        > Math.max(COST_OVER_FIRST_TERMS * firstTerms, COST_OVER_PILOT * doubled.pilot().draws());
  }

  /** If the levels do not shrink, a larger m is worth going on with if noise is the cause. */
  static boolean isBetter(LevelHierarchy doubled, LevelHierarchy present, boolean afterExplosion) {
    double remaining =
        afterExplosion ? Double.POSITIVE_INFINITY : present.assess().remainingDraws();
    double other =
        doubled.explodes() ? Double.POSITIVE_INFINITY : doubled.assess().remainingDraws();
    if (Double.isFinite(remaining) || (Double.isFinite(other) && !afterExplosion)) {
      return other < CHEAPER * remaining;
    }
    Series before = present.bases().get(Math.min(LEVEL_2, present.terms.size() - 1));
    Series after = doubled.bases().get(LEVEL_2);
    Model model = after.problem().model();
    return before.count() == 0
        || TermSizes.largestSize(model, after) < CALMER * TermSizes.largestSize(model, before);
  }
}
