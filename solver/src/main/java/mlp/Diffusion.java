package mlp;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import mlp.internal.spec.Input;
import mlp.internal.spec.ProcessSpec;

/**
 * The process whose generator is the linear part of an {@link Equation}. Unless set, drift and mean
 * are 0, sigma and rate are 1, and the coordinates are independent.
 *
 * <p>Immutable: each method returns a new diffusion, and copies the arrays that it is given.
 */
public final class Diffusion {
  private final ProcessSpec.Type type;
  private final int steps;
  private final Map<String, Input> settings;

  private Diffusion(ProcessSpec.Type type, int steps, Map<String, Input> settings) {
    this.type = type;
    this.steps = steps;
    this.settings = settings;
  }

  /**
   * dX = drift dt + sigma dW.
   *
   * @return the diffusion
   */
  public static Diffusion brownian() {
    return new Diffusion(ProcessSpec.Type.BROWNIAN, ProcessSpec.DEFAULT.steps(), Map.of());
  }

  /**
   * dX_i = drift_i X_i dt + sigma_i X_i dW_i, sampled exactly.
   *
   * @return the diffusion
   */
  public static Diffusion geometric() {
    return new Diffusion(ProcessSpec.Type.GEOMETRIC, ProcessSpec.DEFAULT.steps(), Map.of());
  }

  /**
   * dX_i = rate_i (mean_i − X_i) dt + sigma_i dW_i, sampled exactly.
   *
   * @return the diffusion
   */
  public static Diffusion ornsteinUhlenbeck() {
    return new Diffusion(
        ProcessSpec.Type.ORNSTEIN_UHLENBECK, ProcessSpec.DEFAULT.steps(), Map.of());
  }

  /**
   * dX_i = drift_i(t, X) dt + sigma_i(t, X) dW_i, by Euler's method.
   *
   * @param steps the number of steps over the horizon
   * @return the diffusion
   */
  public static Diffusion euler(int steps) {
    return new Diffusion(ProcessSpec.Type.EULER, steps, Map.of());
  }

  /**
   * Sets the drift.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion drift(double... values) {
    return with("drift", numbers(values));
  }

  /**
   * Sets the drift.
   *
   * @param formula of i and the parameters, and for {@link #euler} of t and x
   * @return the new diffusion
   */
  public Diffusion drift(String formula) {
    return with("drift", new Input.Formula(formula));
  }

  /**
   * Sets a diagonal sigma.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion sigma(double... values) {
    return with("sigma", numbers(values));
  }

  /**
   * Sets a diagonal sigma.
   *
   * @param formula of i and the parameters, and for {@link #euler} of t and x
   * @return the new diffusion
   */
  public Diffusion sigma(String formula) {
    return with("sigma", new Input.Formula(formula));
  }

  /**
   * Sets sigma to a matrix.
   *
   * @param rows of an invertible d×d matrix
   * @return the new diffusion
   */
  public Diffusion sigma(double[][] rows) {
    return with("sigma", Equation.matrix(rows));
  }

  /**
   * Correlates every pair of coordinates of W alike.
   *
   * @param value the correlation
   * @return the new diffusion
   */
  public Diffusion correlation(double value) {
    return with("correlation", new Input.Scalar(value));
  }

  /**
   * Correlates the coordinates of W.
   *
   * @param rows of a positive definite correlation matrix
   * @return the new diffusion
   */
  public Diffusion correlation(double[][] rows) {
    return with("correlation", Equation.matrix(rows));
  }

  /**
   * Sets the rate of {@link #ornsteinUhlenbeck}.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion rate(double... values) {
    return with("rate", numbers(values));
  }

  /**
   * Sets the mean of {@link #ornsteinUhlenbeck}.
   *
   * @param values one number for all coordinates, or one for each
   * @return the new diffusion
   */
  public Diffusion mean(double... values) {
    return with("mean", numbers(values));
  }

  static Input numbers(double[] values) {
    return values.length == 1 ? new Input.Scalar(values[0]) : new Input.Vector(values.clone());
  }

  private Diffusion with(String key, Input value) {
    boolean reverting = type == ProcessSpec.Type.ORNSTEIN_UHLENBECK;
    if ((reverting ? Set.of("drift") : Set.of("rate", "mean")).contains(key)) {
      throw new IllegalArgumentException(
          "an Ornstein-Uhlenbeck process has a rate and a mean, and the others a drift; this one"
              + " has no "
              + key);
    }
    Map<String, Input> changed = new HashMap<>(settings);
    changed.put(key, value);
    return new Diffusion(type, steps, changed);
  }

  ProcessSpec spec() {
    ProcessSpec defaults = ProcessSpec.DEFAULT;
    return new ProcessSpec(
        type,
        settings.getOrDefault("drift", defaults.drift()),
        settings.getOrDefault("sigma", defaults.sigma()),
        settings.get("correlation"),
        settings.getOrDefault("rate", defaults.rate()),
        settings.getOrDefault("mean", defaults.mean()),
        steps);
  }
}
