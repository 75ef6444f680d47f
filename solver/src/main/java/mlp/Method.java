package mlp;

import java.util.HashMap;
import java.util.Map;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * A scheme with its accuracy, budget and seed. One method gives one result, to the bit, on any
 * number of threads or machines.
 *
 * <p>Immutable: each method returns a new one.
 */
public final class Method {
  private enum Setting {
    TOLERANCE,
    RELATIVE_TOLERANCE,
    GRADIENT_TOLERANCE,
    LEVELS,
    SAMPLES,
    REPEATS,
    SEED,
    MAX_DRAWS,
    MAX_SECONDS
  }

  private final MethodSpec.Gradient gradient;
  private final Map<Setting, Number> settings;

  private Method(MethodSpec.Gradient gradient, Map<Setting, Number> settings) {
    this.gradient = gradient;
    this.settings = settings;
  }

  /**
   * The scheme that samples until its error bound is within a tolerance. With none set, an absolute
   * or a relative error of 1e-3 will do.
   *
   * @return the method
   */
  public static Method coupled() {
    return new Method(MethodSpec.Gradient.AUTO, Map.of());
  }

  /**
   * The paper's U_{n,m}, with m = M_n unless {@link #samples} sets it. It takes no tolerance.
   *
   * @param levels n
   * @return the method
   */
  public static Method classic(int levels) {
    return coupled().with(Setting.LEVELS, levels);
  }

  /**
   * Sets the error that the value may have. With a relative tolerance too, either will do.
   *
   * @param error the largest {@link Result#errorBound}
   * @return the new method
   */
  public Method tolerance(double error) {
    return with(Setting.TOLERANCE, error);
  }

  /**
   * Sets the error that the value may have, as a part of the value.
   *
   * @param part such as 1e-4
   * @return the new method
   */
  public Method relativeTolerance(double part) {
    return with(Setting.RELATIVE_TOLERANCE, part);
  }

  /**
   * Sets the error that each component of the gradient may have.
   *
   * @param error the largest of {@link Result#gradientErrorBound}
   * @return the new method
   */
  public Method gradientTolerance(double error) {
    return with(Setting.GRADIENT_TOLERANCE, error);
  }

  /**
   * Fixes the number of samples by which each level branches.
   *
   * @param m at least 1
   * @return the new method
   */
  public Method samples(int m) {
    return with(Setting.SAMPLES, m);
  }

  /**
   * Averages independent realisations.
   *
   * @param count 1 unless set
   * @return the new method
   */
  public Method repeats(int count) {
    return with(Setting.REPEATS, count);
  }

  /**
   * Chooses the random numbers.
   *
   * @param seed 1 unless set
   * @return the new method
   */
  public Method seed(long seed) {
    return with(Setting.SEED, seed);
  }

  /**
   * Sets the budget of random numbers.
   *
   * @param draws 1e12 unless set
   * @return the new method
   */
  public Method maxDraws(double draws) {
    return with(Setting.MAX_DRAWS, draws);
  }

  /**
   * Sets a time limit. A result that it cuts short is not repeatable.
   *
   * @param seconds of wall time
   * @return the new method
   */
  public Method maxSeconds(double seconds) {
    return with(Setting.MAX_SECONDS, seconds);
  }

  /**
   * Overrides the choice of how a terminal sample estimates the gradient.
   *
   * @param pathwise true to differentiate g, which is wrong if g jumps; false to weight it
   * @return the new method
   */
  public Method pathwiseGradient(boolean pathwise) {
    return new Method(
        pathwise ? MethodSpec.Gradient.PATHWISE : MethodSpec.Gradient.WEIGHT, settings);
  }

  private Method with(Setting setting, Number value) {
    Map<Setting, Number> changed = new HashMap<>(settings);
    changed.put(setting, value);
    return new Method(gradient, changed);
  }

  MethodSpec spec() {
    MethodSpec defaults = MethodSpec.DEFAULT;
    Integer levels = (Integer) settings.get(Setting.LEVELS);
    return new MethodSpec(
        levels == null ? MethodSpec.Scheme.COUPLED : MethodSpec.Scheme.CLASSIC,
        real(Setting.TOLERANCE),
        real(Setting.RELATIVE_TOLERANCE),
        real(Setting.GRADIENT_TOLERANCE),
        levels,
        (Integer) settings.get(Setting.SAMPLES),
        gradient,
        settings.getOrDefault(Setting.REPEATS, defaults.repeats()).intValue(),
        settings.getOrDefault(Setting.SEED, defaults.seed()).longValue(),
        settings.getOrDefault(Setting.MAX_DRAWS, defaults.maxDraws()).doubleValue(),
        real(Setting.MAX_SECONDS));
  }

  private @Nullable Double real(Setting setting) {
    return (Double) settings.get(setting);
  }
}
