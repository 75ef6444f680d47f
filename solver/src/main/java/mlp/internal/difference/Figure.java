package mlp.internal.difference;

import mlp.internal.stopping.Goal;

/**
 * An estimate with its errors.
 *
 * @param error the standard error
 * @param bias the most that it is off besides; infinite if that is unknown
 */
public record Figure(double value, double error, double bias) {
  public static final Figure UNKNOWN = new Figure(Double.NaN, Double.NaN, Double.NaN);

  public double bound() {
    return Goal.QUANTILE * error + bias;
  }

  public Figure plus(double more) {
    return new Figure(value + more, error, bias);
  }

  public Figure widenedBy(double more) {
    return new Figure(value, error, bias + more);
  }

  /** Of its size, what neither so many standard errors nor the bias explain. */
  public double sureSize(double errors) {
    return Math.max(0, Math.abs(value) - errors * error - bias);
  }
}
