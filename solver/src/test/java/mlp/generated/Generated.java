package mlp.generated;

import mlp.Equation;
import mlp.Method;

/**
 * A problem with its true value and the true first component of its gradient.
 *
 * @param story what tells it from others of its family
 * @param slope NaN if it is not known
 * @param slack the error of the true value, beyond its rounding
 */
record Generated(
    String story,
    Equation equation,
    Method method,
    double[] x,
    double value,
    double slope,
    double slack) {
  Generated(
      String story, Equation equation, Method method, double[] x, double value, double slope) {
    this(story, equation, method, x, value, slope, 0);
  }
}
