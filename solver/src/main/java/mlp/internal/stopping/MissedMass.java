package mlp.internal.stopping;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.model.Property;
import mlp.internal.probe.TailCurve;

/**
 * The part of a mean that may lie in events which the samples have missed, or have seen too seldom
 * for their variance to be trusted. It counts as bias.
 */
public final class MissedMass {
  /** Tuned: from this effective sample size on, a variance is within about 40%. */
  static final double TRUSTED_SIZE = 25;

  /** Tuned: below this one, a variance is not used at all. */
  static final double LEAST_SIZE = 5;

  /** Tuned: from this kurtosis on, a term is carried by rare events. An exponential law has 9. */
  static final double HEAVY_KURTOSIS = 20;

  /** Derived: Poisson's upper 97.5% limit for n events is about n + 1.96√n + 2. */
  private static final double FURTHER_EVENTS = 2;

  /** Tuned: below the least size, a remainder's missed events may be so many times larger. */
  private static final double LARGER_EVENTS = 10;

  /** Tuned: a mass below this part of the standard error is dropped. */
  private static final double NEGLIGIBLE = 0.05;

  /** Derived: even at the largest growth γ = 40, γ^k/k! is negligible by this k. */
  private static final int LAST_LEVEL = 150;

  private final SampleProperties known;
  private final List<TermSamples> terms;
  private final int row;
  private final int unknown;

  /** For each series of each term. */
  final double[][] bySeries;

  /** In the levels that have not been sampled at all. */
  double inLaterLevels;

  public MissedMass(SampleProperties known, List<TermSamples> terms, int row) {
    this.known = known;
    this.terms = terms;
    this.row = row;
    this.unknown = known.quantities().unknownOf(row);
    this.bySeries =
        terms.stream()
            .map(term -> term.series().stream().mapToDouble(this::furtherEvents).toArray())
            .toArray(double[][]::new);
    for (int origin = 0; origin < Math.min(2, terms.size()); origin++) {
      addEventsOf(origin);
    }
    double error =
        Math.sqrt(
            terms.stream().mapToDouble(term -> term.base().moments().squaredError(row)).sum());
    if (total() < NEGLIGIBLE * error) {
      Arrays.stream(bySeries).forEach(masses -> Arrays.fill(masses, 0));
      inLaterLevels = 0;
    }
    bySeries[0][0] += hiddenByTheMirror();
  }

  public double total() {
    return inLaterLevels + Arrays.stream(bySeries).flatMapToDouble(Arrays::stream).sum();
  }

  /** Says whether a handful of samples carry the variance of a term that nothing bounds. */
  public static boolean isUnbounded(SampleProperties known, List<TermSamples> terms, int index) {
    double[] ranges = index == 0 ? known.rangesOfG() : known.rangesOfF();
    return IntStream.range(0, known.quantities().unknowns())
        .anyMatch(
            k ->
                Double.isInfinite(ranges[k])
                    && terms.get(index).base().effectiveSize(k) < LEAST_SIZE);
  }

  static boolean isUnreliable(Samples samples, int row) {
    return samples.kurtosis(row) > HEAVY_KURTOSIS && samples.effectiveSize(row) < TRUSTED_SIZE;
  }

  /** Says whether no terminal sample has differed from another, although g can. */
  static boolean isGFlat(SampleProperties known, Samples terminal, int unknown) {
    boolean plainFlat =
        !known.mirrored() || terminal.moments().variance(known.quantities().rows() + unknown) == 0;
    return plainFlat && terminal.moments().variance(unknown) == 0 && known.rangesOfG()[unknown] > 0;
  }

  static boolean isFFlat(SampleProperties known, Samples first, int unknown) {
    return known.traits().readsPlace()
        && first.moments().variance(unknown) == 0
        && known.rangesOfF()[unknown] > 0;
  }

  private double furtherEvents(Samples samples) {
    boolean veryFew = known.has(Property.REMAINDER) && samples.effectiveSize(row) < LEAST_SIZE;
    return isUnreliable(samples, row)
        ? (veryFew ? LARGER_EVENTS : 1) * FURTHER_EVENTS * samples.eventSize(row) / samples.count()
        : 0;
  }

  /**
   * Where the mirror cancels g's variation, few samples are drawn. An event of the size of the
   * plain standard deviation is then charged at the chance 3/N.
   */
  private double hiddenByTheMirror() {
    Samples terminal = terms.get(0).base();
    return known.mirrored() && row == unknown
        ? TailCurve.UNSEEN
            * Math.sqrt(terminal.moments().variance(known.quantities().rows() + row))
            / terminal.count()
        : 0;
  }

  /**
   * A mass that g or f puts in rare places reaches the k-th level after it times γ^k/k!, for the
   * growth γ. Under a nonlinear f, noise defers up to (e^γ − 1)/m^(k−1) of it to that level.
   */
  private void addEventsOf(int origin) {
    Samples own = terms.get(origin).base();
    double growth = known.survey().growth();
    boolean flat = origin == 0 ? isGFlat(known, own, unknown) : isFFlat(known, own, unknown);
    DoubleUnaryOperator missedBy = missedBy(origin, flat);
    double missed = missedBy.applyAsDouble(own.count());
    // Unless the kurtosis shows the events, all levels are charged here: Σ γ^k/k! = e^γ times the
    // mass.
    boolean carriedByRareEvents =
        !flat && own.kurtosis(unknown) > HEAVY_KURTOSIS && known.traits().readsSolution();
    if (!carriedByRareEvents) {
      bySeries[origin][0] += missed * StrictMath.exp(growth);
      return;
    }
    bySeries[origin][0] += missed;
    double share = 1;
    double deferred = known.isNonlinear() ? StrictMath.expm1(growth) : 0;
    double whole =
        Math.min(
            missedBy.applyAsDouble(1),
            missed
                + Math.sqrt(own.moments().variance(row) / own.kurtosis(unknown)) * FURTHER_EVENTS);
    for (int k = 1; k < LAST_LEVEL; k++) {
      share *= growth / k;
      double reached = Math.max(share, deferred);
      deferred /= Math.max(2, known.m());
      int index = origin + k;
      if (index < terms.size()) {
        // A sample of a later level holds at least 2^(k−1) paths of the first.
        double paths = Math.scalb(terms.get(index).base().count(), k - 1);
        bySeries[index][0] += reached * Math.min(whole, missedBy.applyAsDouble(paths));
      } else {
        inLaterLevels +=
            reached
                * Math.min(
                    whole,
                    missedBy.applyAsDouble(
                        Math.scalb(
                            terms.get(terms.size() - 1).base().count(),
                            terms.size() - origin - 2)));
      }
    }
  }

  /** The mass that so many samples of the terminal term or of level 0 may miss. */
  private DoubleUnaryOperator missedBy(int origin, boolean flat) {
    Samples own = terms.get(origin).base();
    TailCurve curve = known.survey().curve(origin, row);
    double range = (origin == 0 ? known.rangesOfG() : known.rangesOfF())[unknown];
    boolean bounded = row == unknown && Double.isFinite(range);
    boolean probed = known.survey().curve(origin, unknown).sizes().length > 0;
    double size;
    if (flat
        && origin == 0
        && !known.has(Property.REMAINDER)
        && (row != unknown || !(bounded || probed))) {
      // Nothing bounds the gradient of an event that was never seen, nor an unbounded g.
      size = Double.POSITIVE_INFINITY;
    } else if (flat && !bounded && !probed) {
      // f was constant even on the probe's paths, so an event of the solution's size is assumed.
      size = terms.get(0).base().size(row) + own.size(row);
    } else {
      size = bounded && (flat || isUnreliable(own, row)) ? range : 0;
    }
    return count -> Math.max(curve.missedBy(count), size * Math.min(1, TailCurve.UNSEEN / count));
  }
}
