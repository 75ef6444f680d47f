package mlp.internal.stopping;

import mlp.internal.model.Quantities;
import mlp.internal.spec.MethodSpec;

/**
 * The accuracy that a job asks of each row of the estimate. A value meets it within either of its
 * tolerances.
 *
 * @param rows those that have a tolerance: the values, and the gradients if they have one
 */
public record Goal(int rows, int values, double absolute, double relative, double gradient) {
  /** The two-sided 95% quantile of the normal law. */
  public static final double QUANTILE = 1.96;

  /** For samples that are multiplied by a scale. */
  public static Goal of(MethodSpec method, Quantities quantities, double scale) {
    Double absolute = method.tolerance();
    Double relative = method.relativeTolerance();
    Double gradient = method.gradientTolerance();
    double missing = absolute == null && relative == null ? MethodSpec.DEFAULT_TOLERANCE : 0;
    return new Goal(
        gradient == null ? quantities.unknowns() : quantities.rows(),
        quantities.unknowns(),
        scale * (absolute == null ? missing : absolute),
        relative == null ? missing : relative,
        gradient == null ? 0 : scale * gradient);
  }

  public double tolerance(int row, double estimate) {
    return row < values ? Math.max(absolute, relative * Math.abs(estimate)) : gradient;
  }
}
