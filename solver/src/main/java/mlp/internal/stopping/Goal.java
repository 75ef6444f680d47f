package mlp.internal.stopping;

import java.util.function.IntToDoubleFunction;
import mlp.internal.model.Logarithm;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import mlp.internal.spec.MethodSpec;

/**
 * The accuracy that a job asks of each row of the estimate. A value meets it within either of its
 * tolerances.
 *
 * @param rows those that have a tolerance: the values, and the gradients if they have one
 * @param own an absolute tolerance for each row, in place of the others; mostly empty
 */
public record Goal(
    int rows, int values, double absolute, double relative, double gradient, double[] own) {
  /** The two-sided 95% quantile of the normal law. */
  public static final double QUANTILE = 1.96;

  public Goal(int rows, int values, double absolute, double relative, double gradient) {
    this(rows, values, absolute, relative, gradient, new double[0]);
  }

  public static Goal each(double[] tolerances) {
    return new Goal(tolerances.length, tolerances.length, 0, 0, 0, tolerances);
  }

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

  /**
   * For the samples of a model, which may reach the job's solution through a logarithm.
   *
   * @param estimates of each row so far, in the scale of the samples
   */
  public static Goal of(Model model, IntToDoubleFunction estimates) {
    MethodSpec method = model.spec().method();
    Logarithm back = model.back().logarithm();
    if (back == null) {
      return of(method, model.quantities(), model.scale());
    }
    Goal wanted = of(method, model.quantities(), 1);
    double v = Math.abs(estimates.applyAsDouble(0));
    double rate = Math.abs(back.rate());
    double tolerance = wanted.tolerance(0, back.estimate(0, row -> v, model.scale()));
    double part = Math.min(Logarithm.MOST_RELATIVE_ERROR, -StrictMath.expm1(-rate * tolerance));
    // The error of v itself may take half of the gradient's tolerance.
    double allowed = rate * wanted.gradient * v;
    for (int row = 1; row < wanted.rows; row++) {
      part = Math.min(part, allowed / (allowed + Math.abs(estimates.applyAsDouble(row))) / 2);
    }
    return new Goal(wanted.rows, 1, v > 0 ? part * v : 0, 0, allowed / 2);
  }

  public double tolerance(int row, double estimate) {
    return own.length > 0
        ? own[row]
        : row < values ? Math.max(absolute, relative * Math.abs(estimate)) : gradient;
  }
}
