package mlp.internal.stopping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.model.Property;

/**
 * The levels that were left out of one row, as a geometric series that continues the last four.
 *
 * @param decay the ratio q of each level to the one before
 * @param bias the size of their sum; infinite if the levels do not shrink
 */
record LevelTail(double decay, double bias) {
  static final LevelTail NONE = new LevelTail(0, 0);

  /**
   * Tuned: no faster decay is relied on. Derived: nor one faster than 1/m, that of bias from noise.
   */
  private static final double FASTEST_DECAY = 0.3;

  /** Tuned: what is assumed of means that are lost in their noise. */
  static final double USUAL_DECAY = 0.5;

  /** Tuned: above this ratio, where the tail is nine times the last level, q is too uncertain. */
  private static final double SLOWEST_DECAY = 0.9;

  /** Tuned: covers a ratio that is still rising, as 0.55 for a measured 0.5. */
  static final double SAFETY = 1.25;

  /** Derived: below this part of the solution, some 500 ulp, a level is rounding error. */
  static final double ROUNDING = 1e-13;

  /** Derived: the standard errors of a confidence limit of about 95%. */
  static final double ERRORS = 2;

  /** Tuned: the tail starts from the largest of so many means, as one may be 0 by chance. */
  static final int ENVELOPE = 3;

  /** One level of one row, in the row's units. */
  private record Level(Samples samples, int row, double unit) {
    double mean(double errors) {
      return unit * samples.meanSize(row, errors);
    }

    /** The root mean square, moved by some of its standard errors. */
    double size(double errors) {
      double relativeError = Math.sqrt((samples.moments().kurtosis(row) - 1) / samples.count()) / 2;
      // Few samples of a milder tail show its size well enough for a ratio.
      return unit
          * (errors >= 0 && samples.isWild(row) ? samples.fullSize(row) : samples.size(row))
          * StrictMath.exp(errors * relativeError);
    }
  }

  /** With {@code optimistic}, the least that more samples could still bring it down to. */
  static LevelTail of(
      SampleProperties known, List<TermSamples> terms, int row, boolean optimistic) {
    if (terms.size() >= SampleProperties.mostTerms(known.traits())) {
      return NONE;
    }
    List<Level> fromLast = levels(known, terms, row);
    double solution =
        terms.get(0).base().size(row)
            + terms.get(1).base().size(row)
            + Math.abs(known.offset(row))
            + Math.abs(known.offset(known.quantities().unknownOf(row)));
    if (terms.size() <= Assessment.FIRST_LEVELS) {
      return afterNewtonStep(known, terms, row, ROUNDING * solution);
    }
    double q = decay(known, fromLast, ROUNDING * solution, optimistic ? ERRORS : 0);
    if (!(q <= SLOWEST_DECAY)) {
      int value = known.quantities().unknownOf(row);
      // The gradient's levels are the value's times a weight. Those of a remainder are rare events,
      // whose ratios may say nothing, so the value vouches for them, from their full sizes on.
      boolean vouched =
          row != value
              && known.has(Property.REMAINDER)
              && Double.isFinite(of(known, terms, value, optimistic).bias());
      double size =
          fromLast.stream().limit(ENVELOPE).mapToDouble(level -> level.size(0)).max().orElseThrow();
      return vouched
          ? new LevelTail(SLOWEST_DECAY, SAFETY * size * SLOWEST_DECAY / (1 - SLOWEST_DECAY))
          : new LevelTail(q, Double.POSITIVE_INFINITY);
    }

    double envelope = 0;
    for (int back = ENVELOPE - 1; back >= 0; back--) {
      envelope = Math.max(q * envelope, fromLast.get(back).mean(optimistic ? -ERRORS : 0));
    }
    return new LevelTail(q, SAFETY * envelope * q / (1 - q));
  }

  /**
   * After a Newton step a run may end with level 0. Its f is of second order, so Picard's map
   * contracts by about q = 2|D₀|/|G|. The noise of G can only enlarge a convex |f|, so the true sum
   * of all levels is at most |D₀|/(1 − q), whichever sign it has.
   */
  private static LevelTail afterNewtonStep(
      SampleProperties known, List<TermSamples> terms, int row, double rounding) {
    int value = known.quantities().unknownOf(row);
    Samples first = terms.get(1).base();
    double size = new Level(first, row, 1).size(ERRORS);
    double q = size <= rounding ? 0 : 2 * first.size(value) / terms.get(0).base().size(value);
    return new LevelTail(
        q, q <= USUAL_DECAY ? size / (1 - q) + first.meanSize(row, 0) : Double.POSITIVE_INFINITY);
  }

  /**
   * In a chain of unknowns, each may be 0 for several levels in a row. So each level is then that
   * of the unknown for which it is largest, relative to that unknown's largest term.
   */
  private static List<Level> levels(SampleProperties known, List<TermSamples> terms, int row) {
    int[] rows =
        known.traits().reach() < 2
            ? new int[] {row}
            : IntStream.range(0, known.quantities().unknowns())
                .map(k -> known.quantities().rowFor(k, row))
                .toArray();
    IntToDoubleFunction largest =
        r -> terms.stream().mapToDouble(term -> term.base().size(r)).max().orElseThrow();
    double[] units =
        Arrays.stream(rows)
            .mapToDouble(r -> r == row ? 1 : largest.applyAsDouble(row) / largest.applyAsDouble(r))
            .toArray();
    List<Level> levels = new ArrayList<>();
    for (int index = terms.size() - 1; index > 0; index--) {
      Level best = new Level(terms.get(index).base(), row, 1);
      for (int i = 0; i < rows.length; i++) {
        Level other = new Level(best.samples(), rows[i], units[i]);
        best = rows.length > 1 && other.size(0) > best.size(0) ? other : best;
      }
      levels.add(best);
    }
    return levels;
  }

  /**
   * Levels are compared in pairs, since every other one may vanish. Their root mean squares show
   * the decay with little noise, and the means count where they surely shrink more slowly.
   */
  private static double decay(
      SampleProperties known, List<Level> fromLast, double rounding, double errors) {
    double floor = known.isAffine() ? FASTEST_DECAY : Math.max(FASTEST_DECAY, 1.0 / known.m());
    double last = fromLast.get(0).size(-errors);
    double recent = last + fromLast.get(1).size(-errors);
    if (recent <= rounding) {
      return floor;
    }
    double ofSizes =
        Math.sqrt(recent / (fromLast.get(2).size(errors) + fromLast.get(3).size(errors)));
    // A large level 0 must not hide that the levels after it have stopped shrinking.
    double earlier = Math.max(fromLast.get(1).size(errors), fromLast.get(2).size(errors));
    ofSizes = Math.max(ofSizes, last == 0 ? 0 : Math.sqrt(last / earlier));
    double least = ratioOfMeans(fromLast, 2, -ERRORS);
    double most = errors > 0 ? least : ratioOfMeans(fromLast, 2, ERRORS);
    double q = Math.max(ofSizes, Math.min(most, USUAL_DECAY));
    if (known.isAffine() && known.traits().readsGradient()) {
      // Gradient weights may make the noise grow, but under an affine f that causes no bias. Its
      // means shrink ever faster, so any earlier pair that stands clear of its noise will do.
      q = Math.min(q, most);
      for (int back = 3; back + 1 < fromLast.size(); back++) {
        q = Math.min(q, ratioOfMeans(fromLast, back, ERRORS));
      }
    }
    return Math.max(floor, Math.max(least, q));
  }

  /** The ratio for each level, from an earlier pair of means to the last pair. */
  private static double ratioOfMeans(List<Level> fromLast, int back, double errors) {
    double recent = fromLast.get(0).mean(errors) + fromLast.get(1).mean(errors);
    double earlier = fromLast.get(back).mean(-errors) + fromLast.get(back + 1).mean(-errors);
    return recent == 0 ? 0 : StrictMath.pow(recent / earlier, 1.0 / back);
  }
}
