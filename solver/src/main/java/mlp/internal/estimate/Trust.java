package mlp.internal.estimate;

import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Goal;

/**
 * Which error bounds a run may state although it has not met its goal: those with which the same
 * samples would have ended ok, had the tolerance been that wide.
 */
final class Trust {
  /** Why the values have no bound. */
  enum Doubt {
    NONE,
    /** The run ended before each series had samples. */
    UNSAMPLED,
    /** The levels, or the corrections of the time steps, are not known to shrink. */
    NO_DECAY,
    /** The search for rare events is unfinished, or has found nothing that bounds them. */
    RARE_EVENTS,
    /** A bound holds, but is too wide to say anything. */
    TOO_WIDE
  }

  /** Of a run that is ok, or classic. */
  static final Trust FULL = new Trust(Doubt.NONE, new boolean[0]);

  static final Trust UNSAMPLED = new Trust(Doubt.UNSAMPLED, new boolean[0]);

  /** Tuned: a bound of so many times the size of all the samples says nothing. */
  private static final double USELESS = 100;

  private final Doubt doubt;
  private final boolean[] tooWide;

  private Trust(Doubt doubt, boolean[] tooWide) {
    this.doubt = doubt;
    this.tooWide = tooWide;
  }

  /** The bias is that of each row. */
  static Trust of(LevelHierarchy hierarchy, Model model, double[] bias) {
    int values = model.unknowns();
    // Only an infinite bound fails this goal. A gradient without a bound has an infinite bias.
    Assessment wide = hierarchy.assess(new Goal(values, values, Double.MAX_VALUE, 0, 0));
    if (!wide.isMet() || wide.isUnbounded()) {
      boolean finite = IntStream.range(0, values).allMatch(row -> Double.isFinite(bias[row]));
      Doubt doubt = finite || wide.isUnbounded() ? Doubt.RARE_EVENTS : Doubt.NO_DECAY;
      return new Trust(doubt, new boolean[0]);
    }
    Goal goal = hierarchy.goal();
    boolean[] tooWide = new boolean[bias.length];
    for (int row = 0; row < bias.length; row++) {
      double size = TermSizes.total(model, hierarchy.bases(), row);
      // An infinite bias already stands for no bound.
      tooWide[row] =
          Double.isFinite(bias[row])
              && bias[row] > Math.max(USELESS * size, goal.tolerance(row, 0));
    }
    boolean any = IntStream.range(0, values).anyMatch(row -> tooWide[row]);
    return new Trust(any ? Doubt.TOO_WIDE : Doubt.NONE, tooWide);
  }

  Doubt doubt() {
    return doubt;
  }

  /** A doubt about any value holds for all rows, since the unknowns feed each other. */
  boolean withholds(int row) {
    return doubt != Doubt.NONE || (row < tooWide.length && tooWide[row]);
  }
}
