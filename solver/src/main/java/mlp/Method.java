package mlp;

import java.util.List;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;

/**
 * A scheme with its accuracy, budget and seed. One method gives one result, to the bit, on any
 * number of threads or machines.
 *
 * <p>Immutable: each method returns a new one.
 */
public final class Method {
  private final MethodSpec spec;

  private Method(MethodSpec spec) {
    this.spec = spec;
  }

  /**
   * The scheme that samples until its error bound is within a tolerance. With none set, an absolute
   * or a relative error of 1e-3 will do.
   *
   * @return the method
   */
  public static Method coupled() {
    return new Method(MethodSpec.DEFAULT);
  }

  /**
   * The paper's U_{n,m}, with m = M_n unless {@link #samples} sets it. It takes no tolerance.
   *
   * @param levels n
   * @return the method
   */
  public static Method classic(int levels) {
    return coupled().with(Key.SCHEME, MethodSpec.Scheme.CLASSIC).with(Key.LEVELS, levels);
  }

  /**
   * Sets the error that the value may have. With a relative tolerance too, either will do.
   *
   * @param error the largest {@link Result#errorBound}
   * @return the new method
   */
  public Method tolerance(double error) {
    return with(Key.TOLERANCE, error);
  }

  /**
   * Sets the error that the value may have, as a part of the value.
   *
   * @param part such as 1e-4
   * @return the new method
   */
  public Method relativeTolerance(double part) {
    return with(Key.RELATIVE_TOLERANCE, part);
  }

  /**
   * Sets the error that each component of the gradient may have.
   *
   * @param error the largest of {@link Result#gradientErrorBound}
   * @return the new method
   */
  public Method gradientTolerance(double error) {
    return with(Key.GRADIENT_TOLERANCE, error);
  }

  /**
   * Fixes the number of samples by which each level branches.
   *
   * @param m at least 1
   * @return the new method
   */
  public Method samples(int m) {
    return with(Key.SAMPLES, m);
  }

  /**
   * Averages independent realisations.
   *
   * @param count 1 unless set
   * @return the new method
   */
  public Method repeats(int count) {
    return with(Key.REPEATS, count);
  }

  /**
   * Chooses the random numbers.
   *
   * @param seed 1 unless set
   * @return the new method
   */
  public Method seed(long seed) {
    return with(Key.SEED, seed);
  }

  /**
   * Sets the budget of random numbers.
   *
   * @param draws 1e12 unless set
   * @return the new method
   */
  public Method maxDraws(double draws) {
    return with(Key.MAX_DRAWS, draws);
  }

  /**
   * Sets a time limit, which covers the checks and the set-up too. A result that it cuts short is
   * not repeatable.
   *
   * @param seconds of wall time
   * @return the new method
   */
  public Method maxSeconds(double seconds) {
    return with(Key.MAX_SECONDS, seconds);
  }

  /**
   * Overrides the choice of how a terminal sample estimates the gradient.
   *
   * @param pathwise true to differentiate g, which is wrong if g jumps; false to weight it
   * @return the new method
   */
  public Method pathwiseGradient(boolean pathwise) {
    return with(Key.GRADIENT, pathwise ? MethodSpec.Gradient.PATHWISE : MethodSpec.Gradient.WEIGHT);
  }

  /**
   * Overrides the choice of whether the coupled scheme starts from a guess of the solution. Unless
   * set, it does so where that saves work.
   *
   * @param on true to demand the guide, false to forbid it
   * @return the new method
   */
  public Method guide(boolean on) {
    return with(Key.GUIDE, on ? MethodSpec.Guide.ON : MethodSpec.Guide.OFF);
  }

  /**
   * Demands the guide, and makes one fit serve many points. Solving at any of them in this JVM then
   * reuses it, and each result keeps its own bound.
   *
   * @param points each with d numbers, or one that stands for all
   * @return the new method
   */
  public Method sharedGuide(double[]... points) {
    return new Method(
        spec.with(Key.GUIDE, MethodSpec.Guide.SHARED)
            .among(points.length, n -> Diffusion.numbers(points[n])));
  }

  /**
   * Gives the guide its guess, in place of a fit. A poor one costs time, and adds no bias.
   *
   * @param formulas of t and x, one for each unknown
   * @return the new method
   */
  public Method guess(String... formulas) {
    return with(Key.GUESS, new Input.Formulas(List.of(formulas)));
  }

  /**
   * Names the functions of x that the guide's guess depends on, in place of those found in f and g.
   *
   * @param formulas such as {@code "sum(x^2)"}
   * @return the new method
   */
  public Method features(String... formulas) {
    return with(Key.FEATURES, new Input.Formulas(List.of(formulas)));
  }

  /**
   * Overrides the choice of whether the coupled scheme steers its paths toward the rare events that
   * carry the answer. Unless set, it does so where that saves work.
   *
   * @param on true to demand importance sampling, false to forbid it
   * @return the new method
   */
  public Method importance(boolean on) {
    return with(Key.IMPORTANCE, on ? MethodSpec.Importance.ON : MethodSpec.Importance.OFF);
  }

  /**
   * Overrides the choice of whether the coupled scheme takes quasi-random points. Unless set, it
   * does so term by term, where that saves work.
   *
   * @param on true to demand them wherever a term has enough samples, false for random ones only
   * @return the new method
   */
  public Method quasiRandom(boolean on) {
    return with(Key.SAMPLING, on ? MethodSpec.Sampling.QUASI : MethodSpec.Sampling.RANDOM);
  }

  /**
   * Overrides the choice of whether the coupled scheme makes a quadratic f of the gradient linear,
   * by the Cole–Hopf transform. Unless set, it does so where that saves work.
   *
   * @param on true to demand the transform, false to forbid it
   * @return the new method
   */
  public Method coleHopf(boolean on) {
    return with(Key.COLE_HOPF, on ? MethodSpec.ColeHopf.ON : MethodSpec.ColeHopf.OFF);
  }

  /**
   * Asks the coupled scheme for derivatives of u, in place of any asked for before.
   *
   * @param wanted which, and how accurate
   * @return the new method
   */
  public Method sensitivities(Sensitivities wanted) {
    MethodSpec asking = spec;
    for (Key key : Key.in("sensitivities")) {
      asking = asking.with(key, wanted.keys.get(key));
    }
    return new Method(asking);
  }

  private Method with(Key key, Object value) {
    return new Method(spec.with(key, value));
  }

  MethodSpec spec() {
    return spec;
  }
}
