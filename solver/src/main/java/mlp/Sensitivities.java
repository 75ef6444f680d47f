package mlp;

import java.util.List;
import java.util.stream.Stream;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.MethodSpec;

/**
 * The derivatives of u to find besides its gradient, for {@link Method#sensitivities}.
 *
 * <pre>{@code
 * Sensitivities greeks = Sensitivities.of("r", "vol").time().relativeTolerance(0.01);
 * Sensitivities gamma = Sensitivities.of().diagonalHessian();
 * }</pre>
 *
 * <p>Immutable: each method returns a new one. It is checked when an equation is solved.
 */
public final class Sensitivities {
  final KeyValues keys;

  private Sensitivities(KeyValues keys) {
    this.keys = keys;
  }

  /**
   * The derivatives by some parameters, or by none. A vector or a matrix gives one for each entry.
   *
   * @param parameters names given to {@code Equation.parameter}, entries such as "w[3]" and
   *     "A[1,2]", counted from 1, or "T" for the horizon
   * @return the request
   */
  public static Sensitivities of(String... parameters) {
    List<String> names = Stream.of(parameters).map(String::strip).toList();
    return new Sensitivities(
        KeyValues.NONE.with(Key.BY_PARAMETERS, names.isEmpty() ? null : new Input.Formulas(names)));
  }

  /**
   * Adds the derivative by the time of the point, named "t".
   *
   * @return the new request
   */
  public Sensitivities time() {
    return with(Key.BY_TIME, true);
  }

  /**
   * Adds the second derivative by each coordinate, named "x[1],x[1]" and so on.
   *
   * @return the new request
   */
  public Sensitivities diagonalHessian() {
    return with(Key.HESSIAN, MethodSpec.Hessian.DIAGONAL);
  }

  /**
   * Adds the upper triangle of the Hessian, with names such as "x[1],x[2]".
   *
   * @return the new request
   */
  public Sensitivities fullHessian() {
    return with(Key.HESSIAN, MethodSpec.Hessian.FULL);
  }

  /**
   * Sets the error that each may have. With a relative tolerance too, either will do. With neither,
   * they get bounds but no goal.
   *
   * @param error the largest {@link Sensitivity#errorBound}
   * @return the new request
   */
  public Sensitivities tolerance(double error) {
    return with(Key.SENSITIVITY_TOLERANCE, error);
  }

  /**
   * Sets the error that each may have, as a part of its size. In a vector or the Hessian, that is
   * the size of the largest entry.
   *
   * @param part such as 0.01
   * @return the new request
   */
  public Sensitivities relativeTolerance(double part) {
    return with(Key.SENSITIVITY_RELATIVE_TOLERANCE, part);
  }

  private Sensitivities with(Key key, Object value) {
    return new Sensitivities(keys.with(key, value));
  }
}
