package mlp.internal.model;

import java.util.function.IntToDoubleFunction;

/**
 * The way from a positive v to u = offset − log(v) / rate, for one unknown. Row 0 is the value, and
 * the others are its gradient. The estimates of v and their errors may have any common scale.
 */
public record Logarithm(double rate, double[] offsets) {
  /**
   * Tuned: v is taken to this relative error at least, whatever the tolerance. Its samples are
   * exponentials, and it takes (1.96 / 0.05)² = 1,500 effective ones to get there.
   */
  public static final double MOST_RELATIVE_ERROR = 0.05;

  /** The squares of errors beyond 2^±200 are near the end of a double's range. */
  private static final int SAFE_EXPONENT = 200;

  /** A power of two that keeps errors of u, which are about 1/rate, within that. */
  public double scale() {
    int exponent = Math.getExponent(rate);
    return Math.abs(exponent) > SAFE_EXPONENT ? Math.scalb(1.0, exponent) : 1;
  }

  public double estimate(int row, IntToDoubleFunction v, double scale) {
    double value = v.applyAsDouble(0);
    return offsets[row]
        - (row == 0 ? StrictMath.log(value / scale) : v.applyAsDouble(row) / value) / rate;
  }

  /** What small errors of v make in a row, if they all pull one way. */
  public double error(int row, IntToDoubleFunction v, IntToDoubleFunction errors) {
    double value = v.applyAsDouble(0);
    double relative = errors.applyAsDouble(0) / value;
    return Math.abs(
        (row == 0
                ? relative
                : (errors.applyAsDouble(row) + Math.abs(v.applyAsDouble(row)) * relative) / value)
            / rate);
  }

  /**
   * How far off a row is at most, if v is within its bounds. That covers the bias of the logarithm.
   * It is infinite if v is too rough to be trusted.
   */
  public double bound(int row, IntToDoubleFunction v, IntToDoubleFunction bounds) {
    double relative = bounds.applyAsDouble(0) / v.applyAsDouble(0);
    if (relative < 0 || relative > 2 * MOST_RELATIVE_ERROR) {
      return Double.POSITIVE_INFINITY;
    }
    return row == 0
        ? -StrictMath.log1p(-relative) / Math.abs(rate)
        : error(row, v, bounds) / (1 - relative);
  }
}
