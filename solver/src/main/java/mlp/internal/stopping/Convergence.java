package mlp.internal.stopping;

import java.util.Map;
import java.util.Objects;
import mlp.internal.quasi.Sobol;
import org.apache.commons.math3.stat.regression.SimpleRegression;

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

  /** Tuned: the line spans six doublings, which leaves its slope a noise of about 0.1. */
  private static final double BASELINE = 64;

  /**
   * Derived: single precision may move a mean by 3e-7 standard deviations, as so many samples do.
   */
  private static final double EXACT_COUNT = 1e13;

  /**
   * Few scramblings can agree by chance, and a run must not end on that. So it claims no less than
   * the least-squares line through the logarithms of its last errors.
   */
  static Convergence of(Samples samples, int row) {
    double count = samples.count();
    double variance = samples.moments().variance(row);
    double event = samples.eventSize(row);
    SimpleRegression line = new SimpleRegression();
    if (count <= BASELINE * Sobol.SCRAMBLINGS) {
      // With one point in each scrambling, the samples are independent.
      line.addData(
          StrictMath.log(Sobol.SCRAMBLINGS / count), StrictMath.log(variance / Sobol.SCRAMBLINGS));
    }
    double now = 0;
    for (Map.Entry<Long, double[]> then :
        Objects.requireNonNull(samples.spread())
            .squaredErrors()
            .tailMap((long) (count / BASELINE))
            .entrySet()) {
      // Two more events: one sample of that size, in two of the scramblings.
      double shift = event / then.getKey();
      now = Math.max(then.getValue()[row], Samples.FURTHER_EVENTS * shift * shift);
      line.addData(StrictMath.log(then.getKey() / count), StrictMath.log(now));
    }
    double trend = StrictMath.exp(line.getIntercept());
    double claimed =
        (trend > now ? trend : now) * (STUDENT / Goal.QUANTILE) * (STUDENT / Goal.QUANTILE);
    double rate = -line.getSlope();
    return new Convergence(
        count,
        Math.max(claimed, floor(variance, count)),
        rate > 1 ? Math.min(FASTEST, rate) : 1,
        variance);
  }

  static double floor(double variance, double count) {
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
