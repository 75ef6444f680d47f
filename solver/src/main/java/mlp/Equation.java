package mlp;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The equation u_t + μ·∇u + ½ tr(σσᵀ∇²u) + f(t, x, u, ∇u) = 0 with u(T, ·) = g. The {@link
 * Diffusion} gives μ and σ; it is standard Brownian motion, whose operator is ½Δ, unless set.
 *
 * <p>Immutable: each method returns a new equation. It is checked when it is solved.
 */
public final class Equation {
  final EquationSpec spec;
  final Diffusion diffusion;

  /** The second point, the exercise and the events. */
  private final ProcessSpec further;

  private Equation(EquationSpec spec, Diffusion diffusion, ProcessSpec further) {
    this.further = further;
    this.spec = spec;
    this.diffusion = diffusion;
  }

  /** An f that does not read the gradient. It obeys the rules of {@link Pde}. */
  @FunctionalInterface
  public interface Reaction extends Serializable {
    /**
     * Evaluates f.
     *
     * @param t the time
     * @param x the point
     * @param u the solution there
     * @return f(t, x, u)
     */
    double at(double t, double[] x, double u);
  }

  /** An f that reads the gradient. It obeys the rules of {@link Pde}. */
  @FunctionalInterface
  public interface Nonlinearity extends Serializable {
    /**
     * Evaluates f.
     *
     * @param t the time
     * @param x the point
     * @param u the solution there
     * @param du its gradient
     * @return f(t, x, u, ∇u)
     */
    double at(double t, double[] x, double u, double[] du);
  }

  /** A g. It obeys the rules of {@link Pde}. */
  @FunctionalInterface
  public interface Terminal extends Serializable {
    /**
     * Evaluates g.
     *
     * @param x the point
     * @return g(x)
     */
    double at(double[] x);
  }

  /**
   * An equation in the formula language, which is the fastest form.
   *
   * @param dimension d
   * @param horizon T
   * @param f a formula of t, x, u, du and z, such as {@code "-sum(du^2)"}
   * @param g a formula of x
   * @return the equation
   */
  public static Equation of(int dimension, double horizon, String f, String g) {
    return system(dimension, horizon, List.of("u"), List.of(f), List.of(g));
  }

  /**
   * An equation as lambdas, whose f does not read the gradient.
   *
   * @param dimension d
   * @param horizon T
   * @param f such as {@code (t, x, u) -> u - u * u * u}
   * @param g such as {@code x -> Math.tanh(x[0])}
   * @return the equation
   */
  public static Equation of(int dimension, double horizon, Reaction f, Terminal g) {
    return of(dimension, horizon, new Lambdas((t, x, u, du) -> f.at(t, x, u), g, false));
  }

  /**
   * An equation as lambdas, whose f reads the gradient. For an f that is quadratic in it, prefer
   * formulas or {@link Pde.Differentiable}: without ∇g its estimates may be too noisy to converge.
   *
   * @param dimension d
   * @param horizon T
   * @param f such as {@code (t, x, u, du) -> Math.cos(du[0])}
   * @param g such as {@code x -> Math.tanh(x[0])}
   * @return the equation
   */
  public static Equation of(int dimension, double horizon, Nonlinearity f, Terminal g) {
    return of(dimension, horizon, new Lambdas(f, g, true));
  }

  /**
   * An equation as a class.
   *
   * @param dimension d
   * @param horizon T
   * @param code f and g
   * @return the equation
   */
  public static Equation of(int dimension, double horizon, Pde code) {
    return create(dimension, horizon, List.of("u"), List.of(), List.of(), code);
  }

  /**
   * A system of equations that share one diffusion.
   *
   * @param dimension d
   * @param horizon T
   * @param unknowns their names; the gradient of v is {@code dv}
   * @param f a formula for each unknown
   * @param g a formula for each unknown
   * @return the system
   */
  public static Equation system(
      int dimension, double horizon, List<String> unknowns, List<String> f, List<String> g) {
    return create(dimension, horizon, List.copyOf(unknowns), List.copyOf(f), List.copyOf(g), null);
  }

  private static Equation create(
      int d,
      double horizon,
      List<String> names,
      List<String> f,
      List<String> g,
      @Nullable Pde code) {
    return new Equation(
        new EquationSpec(d, horizon, false, names, f, g, code, Map.of(), Map.of()),
        Diffusion.brownian(),
        ProcessSpec.DEFAULT);
  }

  /**
   * Sets μ and σ.
   *
   * @param process the diffusion
   * @return the new equation
   */
  public Equation with(Diffusion process) {
    return new Equation(spec, process, further);
  }

  /**
   * Lets the formula f read a second, random point y, and {@code uy} = u(t, y). The equation's term
   * is the mean of f over y.
   *
   * @param y a formula of t, x and the random vectors normal, uniform and exponential
   * @return the new equation
   */
  public Equation nonlocal(String y) {
    return new Equation(spec, diffusion, further.with(Key.SECOND_POINT, new Input.Formula(y)));
  }

  /**
   * Adds an event. Those of one date act in the order in which they were added.
   *
   * @param event its dates, and what happens on them
   * @return the new equation
   */
  public Equation event(Event event) {
    List<KeyValues> events =
        Stream.concat(further.events().stream(), Stream.of(event.keys)).toList();
    return new Equation(spec, diffusion, new ProcessSpec(further.values(), events));
  }

  /**
   * Sets the right to exercise. A result then has a {@link Result#lower} and an {@link
   * Result#upper} limit.
   *
   * @param exercise the payoff, the dates and the side
   * @return the new equation
   */
  public Equation exercise(Exercise exercise) {
    ProcessSpec changed = further;
    for (Key key : Key.in("exercise")) {
      changed = changed.with(key, exercise.keys.get(key));
    }
    return new Equation(spec, diffusion, changed);
  }

  ProcessSpec process() {
    ProcessSpec all = new ProcessSpec(diffusion.spec().values(), further.events());
    for (Map.Entry<Key, Object> given : further.values().given().entrySet()) {
      all = all.with(given.getKey(), given.getValue());
    }
    return all;
  }

  /**
   * Reverses time: u_t = μ·∇u + ½ tr(σσᵀ∇²u) + f with u(0, ·) = g.
   *
   * @return the new equation
   */
  public Equation forward() {
    return changed(true, spec.parameters());
  }

  /**
   * Names a number for the formulas.
   *
   * @param name its name
   * @param value the number
   * @return the new equation
   */
  public Equation parameter(String name, double value) {
    return parameter(name, new Input.Scalar(value));
  }

  /**
   * Names a vector for the formulas.
   *
   * @param name its name
   * @param values the numbers, which are copied
   * @return the new equation
   */
  public Equation parameter(String name, double[] values) {
    return parameter(name, new Input.Vector(values.clone()));
  }

  /**
   * Names a matrix for the formulas, as in {@code A @ x}.
   *
   * @param name its name
   * @param rows the rows, which are copied
   * @return the new equation
   */
  public Equation parameter(String name, double[][] rows) {
    return parameter(name, matrix(rows));
  }

  /**
   * Names a formula for the other formulas.
   *
   * @param name its name
   * @param formula it may use whatever the formula that uses it may
   * @return the new equation
   */
  public Equation parameter(String name, String formula) {
    return parameter(name, new Input.Formula(formula));
  }

  private Equation parameter(String name, Input value) {
    Map<String, Input> parameters = new LinkedHashMap<>(spec.parameters());
    parameters.put(name, value);
    return changed(spec.forward(), parameters);
  }

  static Input matrix(double[][] rows) {
    return new Input.Matrix(Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new));
  }

  private Equation changed(boolean forward, Map<String, Input> parameters) {
    return new Equation(
        new EquationSpec(
            spec.dimension(),
            spec.horizon(),
            forward,
            spec.unknowns(),
            spec.f(),
            spec.g(),
            spec.code(),
            parameters,
            spec.definitions()),
        diffusion,
        further);
  }

  private record Lambdas(Nonlinearity nonlinearity, Terminal terminal, boolean readsGradient)
      implements Pde {
    @Override
    public double f(double t, double[] x, double u, double[] du) {
      return nonlinearity.at(t, x, u, du);
    }

    @Override
    public double g(double[] x) {
      return terminal.at(x);
    }
  }
}
