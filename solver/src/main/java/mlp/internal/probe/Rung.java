package mlp.internal.probe;

import java.util.Arrays;
import mlp.internal.formula.Leads;
import mlp.internal.kernel.Elementary;
import mlp.internal.probe.Compass.Reading;

/**
 * One round of a {@link Climb}: the trials that keep its level, and the level that they set next.
 */
final class Rung {
  static final double NOWHERE = Double.NEGATIVE_INFINITY;

  /** Tuned: the part of the trials that sets the next level. */
  private static final double ELITE = 0.12;

  /** Tuned: where few trials keep the level, the better half sets the next, or so many. */
  private static final int FEWEST_ELITE = 10;

  /** Tuned: on the way to a switch, this part of the trials counts in a chance. */
  private static final double COUNTING_IN_CHANCE = 0.15;

  /** Tuned: trials miss most of a chance if they show this much less than those before them. */
  private static final double LOG_LOST = Elementary.log(30);

  /** Tuned: fewer effective weights than these can understate a chance by any factor. */
  private static final double FEWEST_WEIGHTS = 10;

  final Reading reading;
  final double level;

  /** Above the least closeness that keeps the level, or the level itself if all are equal. */
  final double next;

  /** Of keeping the level, on the paths' own law. */
  final double logChance;

  /** The part of that chance which each trial stands for. */
  final double[] shares;

  /** Set if the trials miss most of that chance. */
  final boolean blind;

  private final double[] logWeights;
  private final int count;

  /** Of so many trials, of which some may have been dropped, and the chance that was expected. */
  Rung(Reading reading, int count, double level, double logExpected, boolean switches) {
    this.reading = reading;
    this.count = count;
    this.level = level;
    this.logWeights = logWeightsFrom(reading, level);
    this.next = nextLevel();
    // A law that has lost a way to the event underrates it, which the rounds before it do not.
    double direct = Weights.logSum(logWeights) - Elementary.log(count);
    this.logChance = Math.min(0, Math.max(logExpected, direct));
    this.blind = logChance - direct > LOG_LOST;
    // A few weights must not hide the closer trials. Evening them out errs on the safe side.
    this.shares =
        switches
            ? Weights.tempered(logWeights, COUNTING_IN_CHANCE)
            : Weights.normalised(logWeights, 1);
  }

  static double[] logWeightsFrom(Reading reading, double level) {
    double[] logs = new double[reading.samples().size()];
    Arrays.setAll(
        logs,
        i -> reading.closeness()[i] >= level ? reading.samples().get(i).logWeight() : NOWHERE);
    return logs;
  }

  private double nextLevel() {
    double[] within = Arrays.stream(reading.closeness()).filter(c -> c >= level).sorted().toArray();
    int elite = Math.min((int) (ELITE * count), Math.max(FEWEST_ELITE, within.length / 2));
    for (int i = Math.max(1, within.length - elite); i < within.length; i++) {
      if (within[i] > within[0]) {
        return within[i];
      }
    }
    return level;
  }

  boolean hasStalled() {
    return next == level;
  }

  boolean isTrusted() {
    return !blind && Weights.effectiveSize(Weights.normalised(logWeights, 1)) >= FEWEST_WEIGHTS;
  }

  /** Says whether the trials up to the next level carry half of the mean of e^closeness. */
  boolean hasArrived() {
    double[] masses = new double[logWeights.length];
    Arrays.setAll(masses, i -> logWeights[i] + reading.closeness()[i]);
    double[] parts = Weights.normalised(masses, 1);
    double within = 0;
    double highest = NOWHERE;
    for (int i = 0; i < parts.length; i++) {
      within += reading.closeness()[i] <= next ? parts[i] : 0;
      highest = Math.max(highest, reading.closeness()[i]);
    }
    int carriers = 0;
    for (double closeness : reading.closeness()) {
      carriers += closeness == highest || closeness > next ? 1 : 0;
    }
    return highest > Leads.ASLEEP
        && carriers >= ELITE * count / 2
        && (within >= 0.5 || highest == next);
  }

  double logChanceOfNext() {
    double above = 0;
    for (int i = 0; i < shares.length; i++) {
      above += reading.closeness()[i] >= next ? shares[i] : 0;
    }
    return logChance + (above > 0 ? Elementary.log(above) : NOWHERE);
  }
}
