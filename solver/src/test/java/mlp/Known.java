package mlp;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import mlp.internal.spec.CaseSpec;
import org.apache.commons.math3.special.Erf;

/**
 * A problem whose solution is known from a closed form or a deterministic solver.
 *
 * @param gradient the true one, or null
 */
public record Known(String name, Equation equation, double[] x, double value, double[] gradient) {
  public static final String G0 = "1 / (2 + 0.4 * sum(x^2))";
  public static final String GL = "log((1 + sum(x^2)) / 2)";
  public static final Diffusion HEAT = Diffusion.brownian().sigma(Math.sqrt(2));

  public static Known paper1() {
    Equation equation = Equation.of(100, 1, "sin((u + sum(du)) / d)", "sin(sum(x) / d)");
    return new Known("paper 1", equation, origin(), 0.01004978, vector(100, i -> 0.01004962));
  }

  public static Known paper2() {
    Equation equation = Equation.of(100, 1, "cos(du[1])", "sin(sum(x^2) / d)");
    return new Known("paper 2", equation, origin(), 1.8330011, new double[100]);
  }

  public static Known allenCahn(int d, double horizon, double value) {
    Equation equation = Equation.of(d, horizon, "u - u^3", G0).with(HEAT);
    return new Known(
        "Allen-Cahn, d = " + d + ", T = " + horizon, equation, origin(), value, new double[d]);
  }

  public static Known sineGordon() {
    Equation equation = Equation.of(10, 1, "sin(u)", G0).with(HEAT);
    return new Known("sine-Gordon, d = 10", equation, origin(), 0.30619299, new double[10]);
  }

  public static Known heat() {
    Equation equation = Equation.of(10, 0.3, "(1 - u^2) / (1 + u^2)", G0).with(HEAT);
    return new Known("semilinear heat, d = 10", equation, origin(), 0.46954987, new double[10]);
  }

  public static Known system() {
    List<String> f = List.of("w / (1 + w^2)", "2 * v / 3");
    Equation equation = Equation.system(100, 1, List.of("v", "w"), f, List.of(G0, GL)).with(HEAT);
    return new Known("system, d = 100", equation, origin(), 0.21894798, new double[100]);
  }

  /** By Cole and Hopf, u = −ln E e^(−λg) / λ; here x = (first, 0, …, 0). */
  public static Known hjb(int d, double lambda, double first) {
    Equation equation =
        Equation.of(d, 1, "-lambda * sum(du^2)", GL).parameter("lambda", lambda).with(HEAT);
    double slope = (coleHopf(d, lambda, first + 1e-4) - coleHopf(d, lambda, first - 1e-4)) / 2e-4;
    return new Known(
        "HJB, d = " + d + (lambda == 1 ? "" : ", λ = " + lambda) + (first == 0 ? "" : ", x ≠ 0"),
        equation,
        vector(d, i -> i == 0 ? first : 0),
        coleHopf(d, lambda, first),
        vector(d, i -> i == 0 ? slope : 0));
  }

  /** Integrates over the first coordinate and the length of the others, by the midpoint rule. */
  private static double coleHopf(int d, double lambda, double first) {
    double sum = 0;
    double mass = 0;
    for (double a = -8.975; a < 9; a += 0.05) {
      for (double r = 0.025; r < Math.sqrt(d) + 8; r += 0.05) {
        double density = Math.exp((d - 2) * Math.log(r) - (r * r + a * a) / 2);
        double y = first + Math.sqrt(2) * a;
        sum += density * Math.pow((1 + y * y + 2 * r * r) / 2, -lambda);
        mass += density;
      }
    }
    return -Math.log(sum / mass) / lambda;
  }

  public static Known burgers(double each) {
    Equation equation =
        Equation.of(
                100,
                0.5,
                "s * (u - (2 + s^2 * d) / (2 * s^2 * d)) * sum(z)",
                "logistic(T + sum(x))")
            .parameter("s", 0.25)
            .with(Diffusion.brownian().sigma("s"));
    double u = 1 / (1 + Math.exp(-100 * each));
    String name = "Burgers, d = 100" + (each == 0 ? "" : ", x ≠ 0");
    return new Known(name, equation, new double[] {each}, u, vector(100, i -> u * (1 - u)));
  }

  public static Known hardBurgers() {
    Equation equation =
        Equation.of(50, 0.2, "(u - (2 + d) / (2 * d)) * sum(z)", "logistic(T + sum(x) / d)")
            .with(Diffusion.brownian().sigma("d"));
    return new Known("Burgers, σ = d = 50", equation, origin(), 0.5, vector(50, i -> 0.005));
  }

  public static Known reaction(double each) {
    Equation equation =
        Equation.of(100, 1, "min(1, (u - p)^2)", "p")
            .parameter("p", "1.6 + sin(sum(x) / sqrt(d)) * exp((t - T) / 2)");
    double decay = Math.exp(-0.5);
    return new Known(
        "reaction-diffusion, d = 100" + (each == 0 ? "" : ", x ≠ 0"),
        equation,
        new double[] {each},
        1.6 + Math.sin(10 * each) * decay,
        vector(100, i -> Math.cos(10 * each) * decay / 10));
  }

  /** A discounted bet that the mean of ten coordinates ends above a strike. */
  public static Known digital(double strike) {
    Equation equation =
        Equation.of(10, 1, "-0.1 * u", "sum(x) / sqrt(d) > k").parameter("k", strike);
    double density = Math.exp(-0.1 - strike * strike / 2) / Math.sqrt(2 * Math.PI * 10);
    double tail = Erf.erfc(strike / Math.sqrt(2)) / 2;
    return new Known(
        "digital, strike " + strike,
        equation,
        origin(),
        Math.exp(-0.1) * tail,
        vector(10, i -> density));
  }

  /** The levels grow before they shrink. */
  public static Known growth() {
    Equation equation = Equation.of(2, 1, "3 * u", "cos(x[1])");
    double size = Math.exp(2.5);
    double[] gradient = {-Math.sin(0.5) * size, 0};
    return new Known("f = 3u, x ≠ 0", equation, new double[] {0.5}, Math.cos(0.5) * size, gradient);
  }

  public static Known call() {
    Equation equation =
        Equation.of(1, 0.5, "-0.04 * u - 0.02 * s + 0.02 * max(s - u, 0)", "max(x[1] - 100, 0)")
            .parameter("s", "dot(x, du)")
            .with(Diffusion.geometric().drift(0.06).sigma(0.2));
    return new Known(
        "call, two rates", equation, new double[] {100}, 7.155896, new double[] {0.611351});
  }

  public static Known barenblatt() {
    Equation equation =
        Equation.of(100, 1, "-0.05 * (u - dot(x, du))", "sum(x^2)")
            .with(Diffusion.geometric().sigma(0.4));
    double[] x = vector(100, i -> i % 2 == 0 ? 1 : 0.5);
    double[] gradient = vector(100, i -> 2 * Math.exp(0.21) * x[i]);
    return new Known("Barenblatt, d = 100", equation, x, 62.5 * Math.exp(0.21), gradient);
  }

  public CaseSpec spec(Method method) {
    return spec(equation, method, x);
  }

  public static CaseSpec spec(Equation equation, Method method, double... x) {
    return Solver.spec(equation, method, 0, x);
  }

  public Result solve(Method method) {
    return Solver.onThreads().solve(equation, method, 0, x);
  }

  @Override
  public String toString() {
    return name;
  }

  private static double[] origin() {
    return new double[] {0};
  }

  public static double[] vector(int d, IntToDoubleFunction entry) {
    double[] vector = new double[d];
    Arrays.setAll(vector, entry);
    return vector;
  }
}
