package mlp.internal.difference;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.block.Moments;

/** Samples of one unknown at three evenly spaced twins, on the same noise. */
record Triple(double[] left, double[] middle, double[] right) {
  /** Derived: some 500 units in the last place. */
  private static final double ROUNDING = 1e-13;

  /** Tuned: with 500 entries and their unknowns, fewer standard errors would arise by chance. */
  private static final double SIGNIFICANT = 5;

  /** Tuned: a smaller kink may be the jitter of a quadrature. It counts as bias. */
  private static final double SMALLEST_KINK = 1e-3;

  /** The spacing at which {@link #isRough} takes its second look, over the first. */
  static final double WIDER = 16;

  /** The change from one twin to the next. */
  double[] slopes() {
    return IntStream.range(0, left.length).mapToDouble(i -> (right[i] - left[i]) / 2).toArray();
  }

  /** The second difference. */
  double[] bends() {
    return IntStream.range(0, left.length)
        .mapToDouble(i -> (right[i] - middle[i]) - (middle[i] - left[i]))
        .toArray();
  }

  /** The largest standard deviation of the three. */
  double spread() {
    return Stream.of(left, middle, right)
        .mapToDouble(each -> mean(each).error() * Math.sqrt(each.length))
        .max()
        .orElseThrow();
  }

  /** The root mean square of the changes from one twin to the next. */
  double change() {
    return StrictMath.hypot(rootMeanSquare(slopes()), rootMeanSquare(bends()) / 2);
  }

  /** The samples that change by more than rounding. */
  int moved() {
    double least = rounding();
    return (int)
        IntStream.range(0, left.length)
            .filter(i -> Math.abs(right[i] - middle[i]) + Math.abs(middle[i] - left[i]) > least)
            .count();
  }

  double rounding() {
    return ROUNDING * rootMeanSquare(middle);
  }

  /**
   * Says whether the mean has no slope here, where the spacing is tiny. At 16 times the spacing, a
   * smooth mean changes 16 times as much and bends 256 times as much. A kink bends 16 times as
   * much, and a root or a jump changes at most 4 times as much.
   */
  boolean isRough(Triple wider) {
    double slope = mean(slopes()).sureSize(SIGNIFICANT);
    double bend = mean(bends()).sureSize(SIGNIFICANT);
    boolean steep = slope > rounding() && upperLimit(wider.slopes()) < WIDER / 2 * slope;
    return steep || (mayHaveKink() && upperLimit(wider.bends()) < 2 * WIDER * bend);
  }

  /** Says whether it bends enough for a second look. */
  boolean mayHaveKink() {
    return mean(bends()).sureSize(SIGNIFICANT)
        > Math.max(rounding(), SMALLEST_KINK * mean(slopes()).sureSize(SIGNIFICANT));
  }

  /** The same for its slope, given samples that are so many times as far apart. */
  boolean isSteeperThan(Triple far, double spacings) {
    return mean(slopes()).sureSize(SIGNIFICANT)
        > Math.max(rounding(), WIDER * upperLimit(far.slopes()) / spacings);
  }

  static double upperLimit(double[] samples) {
    Figure mean = mean(samples);
    return Math.abs(mean.value()) + mean.error();
  }

  /** A single sample is exact. */
  static Figure mean(double[] samples) {
    Moments moments = Moments.of(new double[][] {samples});
    return new Figure(
        moments.mean()[0], samples.length < 2 ? 0 : Math.sqrt(moments.squaredError(0)), 0);
  }

  static double rootMeanSquare(double[] samples) {
    return Moments.of(new double[][] {samples}).rootMeanSquare(0);
  }

  static double largest(double[] samples) {
    return Arrays.stream(samples).map(Math::abs).max().orElseThrow();
  }
}
