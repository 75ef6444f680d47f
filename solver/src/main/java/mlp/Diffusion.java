package mlp;

import java.util.Arrays;
import java.util.List;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The process whose generator is the linear part of an {@link Equation}. Unless set, drift and mean
 * are 0, sigma and rate are 1, and the coordinates are independent.
 *
 * <p>Immutable: each method returns a new diffusion, and copies the arrays that it is given.
 */
public final class Diffusion {
  private final ProcessSpec spec;

  private Diffusion(ProcessSpec spec) {
    this.spec = spec;
  }

  private static Diffusion of(ProcessSpec.Type type) {
    return new Diffusion(ProcessSpec.DEFAULT.with(Key.TYPE, type));
  }

  /**
   * dX = drift dt + sigma dW.
   *
   * @return the diffusion
   */
  public static Diffusion brownian() {
    return of(ProcessSpec.Type.BROWNIAN);
  }

  /**
   * dX_i = drift_i X_i dt + sigma_i X_i dW_i, sampled exactly.
   *
   * @return the diffusion
   */
  public static Diffusion geometric() {
    return of(ProcessSpec.Type.GEOMETRIC);
  }

  /**
   * dX_i = rate_i (mean_i − X_i) dt + sigma_i dW_i, sampled exactly.
   *
   * @return the diffusion
   */
  public static Diffusion ornsteinUhlenbeck() {
    return of(ProcessSpec.Type.ORNSTEIN_UHLENBECK);
  }

  /**
   * dX_i = drift_i(t, X) dt + sigma_i(t, X) dW_i, by Euler's method.
   *
   * @param steps the number of steps over the horizon
   * @return the diffusion
   */
  public static Diffusion euler(int steps) {
    return euler().with(Key.STEPS, steps);
  }

  /**
   * dX = drift(t, X) dt + sigma(t, X) dW, in as many time steps as the tolerance needs. Their error
   * is inside the error bound. The classic scheme takes 20.
   *
   * @return the diffusion
   */
  public static Diffusion euler() {
    return of(ProcessSpec.Type.EULER);
  }

  /**
   * Sets the drift.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion drift(double... values) {
    return with(Key.DRIFT, numbers(values));
  }

  /**
   * Sets the drift.
   *
   * @param formula of i, t and the parameters, and for {@link #euler()} of x
   * @return the new diffusion
   */
  public Diffusion drift(String formula) {
    return with(Key.DRIFT, new Input.Formula(formula));
  }

  /**
   * Sets a diagonal sigma.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion sigma(double... values) {
    return with(Key.SIGMA, numbers(values));
  }

  /**
   * Sets a diagonal sigma.
   *
   * @param formula of i, t and the parameters, and for {@link #euler()} of x
   * @return the new diffusion
   */
  public Diffusion sigma(String formula) {
    return with(Key.SIGMA, new Input.Formula(formula));
  }

  /**
   * Sets sigma to a matrix.
   *
   * @param rows of a d×k matrix, which may be singular
   * @return the new diffusion
   */
  public Diffusion sigma(double[][] rows) {
    return with(Key.SIGMA, Equation.matrix(rows));
  }

  /**
   * Correlates every pair of coordinates of W alike.
   *
   * @param value the correlation
   * @return the new diffusion
   */
  public Diffusion correlation(double value) {
    return with(Key.CORRELATION, new Input.Scalar(value));
  }

  /**
   * Correlates the coordinates of W by a parameter.
   *
   * @param formula of the parameters, or the name of a matrix
   * @return the new diffusion
   */
  public Diffusion correlation(String formula) {
    return with(Key.CORRELATION, new Input.Formula(formula));
  }

  /**
   * Correlates the coordinates of W.
   *
   * @param rows of a correlation matrix, which may be singular
   * @return the new diffusion
   */
  public Diffusion correlation(double[][] rows) {
    return with(Key.CORRELATION, Equation.matrix(rows));
  }

  /**
   * Sets the rate of {@link #ornsteinUhlenbeck}.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion rate(double... values) {
    return with(Key.RATE, numbers(values));
  }

  /**
   * Sets the mean of {@link #ornsteinUhlenbeck}.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion mean(double... values) {
    return with(Key.MEAN, numbers(values));
  }

  /**
   * Sets the drift, coordinate by coordinate.
   *
   * @param formulas one for each coordinate
   * @return the new diffusion
   */
  public Diffusion drift(List<String> formulas) {
    return with(Key.DRIFT, formulas(formulas));
  }

  /**
   * Sets a diagonal sigma, coordinate by coordinate.
   *
   * @param formulas one for each coordinate
   * @return the new diffusion
   */
  public Diffusion sigma(List<String> formulas) {
    return with(Key.SIGMA, formulas(formulas));
  }

  /**
   * Sets sigma to a matrix of formulas.
   *
   * @param rows of a d×k matrix, which may be singular
   * @return the new diffusion
   */
  public Diffusion sigma(String[][] rows) {
    return with(Key.SIGMA, new Input.FormulaMatrix(Arrays.stream(rows).map(List::of).toList()));
  }

  /**
   * Sets the rate of {@link #ornsteinUhlenbeck}.
   *
   * @param formula of i, t and the parameters
   * @return the new diffusion
   */
  public Diffusion rate(String formula) {
    return with(Key.RATE, new Input.Formula(formula));
  }

  /**
   * Sets the mean of {@link #ornsteinUhlenbeck}.
   *
   * @param formula of i, t and the parameters
   * @return the new diffusion
   */
  public Diffusion mean(String formula) {
    return with(Key.MEAN, new Input.Formula(formula));
  }

  /**
   * Adds compound Poisson jumps, on one clock and compensated unless set otherwise.
   *
   * @param rate the expected jumps in a unit of time
   * @param size what a jump adds to x, or to log x for {@link #geometric}: a formula of the random
   *     vectors normal, uniform and exponential
   * @return the new diffusion
   */
  public Diffusion jumps(double rate, String size) {
    return with(Key.JUMP_RATE, new Input.Scalar(rate)).with(Key.JUMP_SIZE, new Input.Formula(size));
  }

  /**
   * Adds jumps whose rate is a formula.
   *
   * @param rate of i and the parameters
   * @param size as in {@link #jumps(double, String)}
   * @return the new diffusion
   */
  public Diffusion jumps(String rate, String size) {
    return jumps(0, size).with(Key.JUMP_RATE, new Input.Formula(rate));
  }

  /**
   * Chooses the clocks of the {@link #jumps}.
   *
   * @param together true for one clock, false for one for each coordinate
   * @return the new diffusion
   */
  public Diffusion jumpsTogether(boolean together) {
    return with(Key.TOGETHER, together);
  }

  /**
   * Chooses whether the drift makes up for the mean of the {@link #jumps}.
   *
   * @param compensated true if jumps are to leave E X unchanged
   * @return the new diffusion
   */
  public Diffusion jumpsCompensated(boolean compensated) {
    return with(Key.COMPENSATED, compensated);
  }

  /**
   * Sets the lower walls, which are {@link #absorbing} or {@link #reflecting}.
   *
   * @param values one number for all coordinates, or one for each; −∞ for no wall
   * @return the new diffusion
   */
  public Diffusion lower(double... values) {
    return with(Key.LOWER, numbers(values));
  }

  /**
   * Sets the lower walls by a formula.
   *
   * @param formula of i and the parameters
   * @return the new diffusion
   */
  public Diffusion lower(String formula) {
    return with(Key.LOWER, new Input.Formula(formula));
  }

  /**
   * Sets the upper walls, which are {@link #absorbing} or {@link #reflecting}.
   *
   * @param values one number for all coordinates, or one for each; ∞ for no wall
   * @return the new diffusion
   */
  public Diffusion upper(double... values) {
    return with(Key.UPPER, numbers(values));
  }

  /**
   * Sets the upper walls by a formula.
   *
   * @param formula of i and the parameters
   * @return the new diffusion
   */
  public Diffusion upper(String formula) {
    return with(Key.UPPER, new Input.Formula(formula));
  }

  /**
   * Has the walls stop the process.
   *
   * @param values u on the walls, a formula of t and x for each unknown; 0 if there is none
   * @return the new diffusion
   */
  public Diffusion absorbing(String... values) {
    return with(Key.BOUNDARY, ProcessSpec.Boundary.ABSORBING)
        .with(Key.WALL_VALUE, values.length == 0 ? null : formulas(List.of(values)));
  }

  /**
   * Has the walls reflect the process, so that the normal derivative of u is 0 there.
   *
   * @return the new diffusion
   */
  public Diffusion reflecting() {
    return with(Key.BOUNDARY, ProcessSpec.Boundary.REFLECTING).with(Key.WALL_VALUE, null);
  }

  /**
   * Has some walls reflect the process, and the others stop it. Call it after {@link #absorbing},
   * which gives the values on those others.
   *
   * @param lower whether the lower wall reflects: one entry for all coordinates, or one for each
   * @param upper the same for the upper wall
   * @return the new diffusion
   */
  public Diffusion reflectingAt(List<Boolean> lower, List<Boolean> upper) {
    return with(Key.BOUNDARY, new ProcessSpec.Sides(kinds(lower), kinds(upper)).simplest());
  }

  private static List<ProcessSpec.Boundary> kinds(List<Boolean> reflects) {
    return reflects.stream()
        .map(each -> each ? ProcessSpec.Boundary.REFLECTING : ProcessSpec.Boundary.ABSORBING)
        .toList();
  }

  private static Input formulas(List<String> formulas) {
    return new Input.Formulas(List.copyOf(formulas));
  }

  static Input numbers(double[] values) {
    return values.length == 1 ? new Input.Scalar(values[0]) : new Input.Vector(values.clone());
  }

  private Diffusion with(Key key, @Nullable Object value) {
    if (key.section().equals("process") && key.use().objection(spec.values()) != null) {
      throw new IllegalArgumentException(
          "an Ornstein-Uhlenbeck process has a rate and a mean, and the others a drift; this one"
              + " has no "
              + key.word());
    }
    return new Diffusion(spec.with(key, value));
  }

  ProcessSpec spec() {
    return spec;
  }
}
