package mlp.internal.stopping;

import mlp.internal.block.Moments;

/**
 * The statistics of one series of samples.
 *
 * @param cost the draws of one sample
 */
public record Samples(Moments moments, double cost) {
  /** A spread below this part of the mean is rounding error, and no event. */
  private static final double ROUNDING = 1e-14;

  double count() {
    return (double) moments.count();
  }

  double mean(int row) {
    return moments.mean()[row];
  }

  double error(int row) {
    return Math.sqrt(moments.squaredError(row));
  }

  double size(int row) {
    return moments.rootMeanSquare(row);
  }

  /** |mean|, moved by some of its standard errors. */
  double meanSize(int row, double errors) {
    return Math.max(0, Math.abs(mean(row)) + errors * error(row));
  }

  double kurtosis(int row) {
    return Math.sqrt(moments.variance(row)) > ROUNDING * Math.abs(mean(row))
        ? moments.kurtosis(row)
        : 1;
  }

  /** The effective sample size N/κ. For a rare event it is how often that occurred. */
  double effectiveSize(int row) {
    return count() / kurtosis(row);
  }

  /** The deviation of the samples that carry the variance: √(Σd⁴/Σd²). */
  double eventSize(int row) {
    return Math.sqrt(moments.variance(row) * kurtosis(row));
  }
}
