package mlp.internal.stopping;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import mlp.internal.quasi.Sobol;

/**
 * The squared error of one row of a quasi-random series, and the rate at which it falls.
 *
 * @param squaredError what may be claimed now, as if it came with the normal law's quantile
 * @param rate the power of the count by which that falls: 1 for random points, and at most 2
 * @param variance of one sample
 */
record Convergence(double count, double squaredError, double rate, double variance) {
  /** Derived: Student's 97.5% quantile for the 15 degrees of freedom of 16 scramblings. */
  private static final double STUDENT = 2.1314;

  /**
   * Derived: the last stratum of a normal tail, or one that holds a jump, keeps the error at 1/N.
   */
  private static final double FASTEST = 2;

  /** Tuned: the rate is the mean over six doublings, in which its noise is about 0.12. */
  private static final double BASELINE = 64;

  /**
   * Derived: single precision may move a mean by 3e-7 standard deviations, as so many samples do.
   */
  private static final double EXACT_COUNT = 1e13;

  static Convergence of(Samples samples, int row) {
    NavigableMap<Long, double[]> measured =
        Objects.requireNonNull(samples.spread()).squaredErrors();
    long count = samples.moments().count();
    double variance = samples.moments().variance(row);
    double event = samples.eventSize(row);
    double now = claim(measured, row, count, event);
    // With one point in each scrambling, the samples are independent.
    Long earlier = measured.floorKey((long) (count / BASELINE));
    double from = earlier == null ? Sobol.SCRAMBLINGS : earlier;
    double then = earlier == null ? variance / from : claim(measured, row, earlier, event);
    double rate = StrictMath.log(then / now) / StrictMath.log(count / from);
    return new Convergence(
        count,
        Math.max(now, floor(variance, count)),
        rate > 1 ? Math.min(FASTEST, rate) : 1,
        variance);
  }

  /**
   * Few scramblings can agree by chance. So the error falls no faster than it can from the count
   * before, and they are allowed two more events: one sample of that size, in two of them.
   */
  private static double claim(
      NavigableMap<Long, double[]> measured, int row, long count, double event) {
    double squared = Samples.FURTHER_EVENTS * (event / count) * (event / count);
    Long before = measured.lowerKey(count);
    for (Map.Entry<Long, double[]> then :
        measured.subMap(before == null ? count : before, true, count, true).entrySet()) {
      double ratio = (double) then.getKey() / count;
      squared = Math.max(squared, then.getValue()[row] * ratio * ratio);
    }
    return squared * (STUDENT / Goal.QUANTILE) * (STUDENT / Goal.QUANTILE);
  }

  private static double floor(double variance, double count) {
    return variance / Math.max(EXACT_COUNT, count);
  }

  /** What is expected of a larger count. */
  double squaredErrorAt(double other) {
    return Math.max(squaredError * StrictMath.pow(count / other, rate), floor(variance, other));
  }

  /** The reverse of {@link #squaredErrorAt}, and at least the present count. */
  double countFor(double wanted) {
    return wanted < floor(variance, 0)
        ? variance / wanted
        : count * StrictMath.pow(Math.max(1, squaredError / wanted), 1 / rate);
  }

  /** The first power of two above a count. */
  static double next(double count) {
    return Math.scalb(2.0, Math.getExponent(count));
  }
}
