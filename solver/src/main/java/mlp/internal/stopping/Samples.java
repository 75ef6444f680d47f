package mlp.internal.stopping;

import mlp.internal.block.Moments;

/**
 * The statistics of one series of samples.
 *
 * @param cost the draws of one sample
 * @param thinning the factor by which the variances of the gradient exceed those of one sample
 * @param values how many rows come before the gradient
 */
public record Samples(Moments moments, double cost, double thinning, int values) {
  /** A spread below this part of the mean is rounding error, and no event. */
  private static final double ROUNDING = 1e-14;

  public Samples(Moments moments, double cost) {
    this(moments, cost, 1, 0);
  }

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
    return row < values || thinning == 1
        ? moments.rootMeanSquare(row)
        : StrictMath.hypot(mean(row), Math.sqrt(moments.squares()[row] / count() / thinning));
  }

  /** The mean of |sample|, if the samples that are not 0 have one size. */
  double absoluteSize(int row) {
    return size(row) / Math.sqrt(kurtosis(row));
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
