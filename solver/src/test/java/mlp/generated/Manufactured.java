package mlp.generated;

import java.util.Arrays;
import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;

/**
 * Problems made from their solution v = A e^(b(T − t)) (cos s + c) with s = w·x + θ. The source
 * −(v_t + Lv) − h(v, ∇v) makes it solve the equation whose nonlinearity is h.
 */
final class Manufactured {
  /** In the unknown U and its gradient DU, with the steepness k. */
  private static final List<String> NONLINEARITIES =
      List.of(
          "-k * U",
          "k * A * sin(U / A)",
          "-k * U * (U / A)^2 / 3",
          "-k * max(U, 0)",
          "-k * A * sum((DU / A)^2) / 2",
          "k * A * tanh(U / A + dot(w, DU) / A) / 2");

  private final Draw draw;
  private final int d;
  private final double[] w;
  private final double scale;
  private final double growth;
  private final double phase;

  /**
   * A process, with its drift and its diagonal σ as vectors, and what else its generator makes of
   * v.
   */
  private record Motion(
      String name, Diffusion process, String drift, String sigma, String rest, double start) {
    Motion with(String addition, Diffusion changed, String newRest) {
      return new Motion(name + ", " + addition, changed, drift, sigma, newRest, start);
    }
  }

  private Manufactured(Draw draw, int largestDimension) {
    this.draw = draw;
    this.d = draw.dimension(largestDimension);
    this.w = draw.direction(d);
    this.scale = draw.scale();
    this.growth = draw.between(-0.5, 0.2);
    this.phase = draw.between(0, 2 * Math.PI);
  }

  static Generated exact(Draw draw) {
    Manufactured maker = new Manufactured(draw, 50);
    return maker.problem(maker.exactMotion(), draw.around(0.2, 2), draw.around(0.2, 1.2), "");
  }

  static Generated stepped(Draw draw) {
    Manufactured maker = new Manufactured(draw, 6);
    return maker.problem(maker.eulerMotion(), draw.around(0.3, 3), draw.around(0.1, 0.7), "");
  }

  static Generated steep(Draw draw) {
    Manufactured maker = new Manufactured(draw, 20);
    return maker.problem(maker.exactMotion(), draw.around(0.5, 5), draw.around(3, 10), "");
  }

  static Generated withJumpsOrWalls(Draw draw) {
    Manufactured maker = new Manufactured(draw, 6);
    double horizon = draw.around(0.2, 1.5);
    double stiffness = draw.around(0.1, 0.7);
    return switch (draw.below(3)) {
      case 0 -> maker.problem(maker.jumping(), horizon, stiffness, "");
      case 1 -> maker.problem(maker.walled(), horizon, stiffness, "");
      // E v(x + ξ/2) has cos s damped by e^(−1/8).
      default ->
          maker.problem(
              maker.exactMotion(),
              horizon,
              stiffness,
              " + (uy - size * (exp(-1 / 8) * cos(s) + 0.5)) * 0.3 / T");
    };
  }

  /** An Euler process with one of six mixtures of jumps and walls. */
  static Generated combined(Draw draw, int mixture) {
    Manufactured maker = new Manufactured(draw, mixture < 4 ? 4 : 1);
    Motion free = maker.eulerMotion();
    Motion motion =
        switch (mixture) {
          case 0 -> maker.absorbed(free);
          case 1 -> maker.withJumps(free, true);
          case 2 -> maker.absorbed(maker.withJumps(free, false));
          case 3 -> maker.absorbed(maker.withJumps(free, true));
          case 4 -> maker.reflected(maker.withJumps(free, false), false);
          default -> maker.reflected(maker.withJumps(free, false), true);
        };
    return maker.problem(motion, draw.around(0.2, 1), draw.around(0.1, 0.5), "");
  }

  private Motion exactMotion() {
    double sigma = draw.around(0.3, 1.5);
    double rate = draw.between(-0.5, 0.5);
    return switch (draw.below(4)) {
      case 0 ->
          new Motion(
              "Brownian",
              Diffusion.brownian().drift("" + rate + " * w").sigma(sigma),
              rate + " * w",
              "" + sigma,
              "0",
              0.3);
      case 1 ->
          new Motion(
              "geometric",
              Diffusion.geometric().drift(rate / 5).sigma(sigma / 4),
              rate / 5 + " * x",
              sigma / 4 + " * x",
              "0",
              1);
      case 2 ->
          new Motion(
              "reverting",
              Diffusion.ornsteinUhlenbeck().rate(1 + rate).mean(0.1).sigma(sigma),
              1 + rate + " * (0.1 - x)",
              "" + sigma,
              "0",
              0.3);
      default -> {
        String seasonal = sigma + " * (1 + 0.5 * sin(5 * t))";
        yield new Motion("seasonal", Diffusion.brownian().sigma(seasonal), "0", seasonal, "0", 0.3);
      }
    };
  }

  private Motion eulerMotion() {
    String drift =
        draw.around(0.3, 3)
            + " * "
            + List.of("(-x)", "(x - x^3) / 2", "sin(mean(x) + 3 * t)").get(draw.below(3));
    String sigma =
        draw.around(0.3, 1)
            + " * "
            + List.of("1", "(1 + 0.5 * cos(x))", "sqrt(0.3 + 0.2 * x^2)").get(draw.below(3));
    return new Motion(
        "Euler " + drift + ", " + sigma,
        Diffusion.euler().drift(drift).sigma(sigma),
        drift,
        sigma,
        "0",
        0.3);
  }

  /** A jump moves s by a normal number. */
  private Motion jumping() {
    double rate = draw.around(0.02, 5);
    double mean = draw.between(-0.5, 0.5);
    double spread = draw.around(0.1, 2);
    Diffusion process =
        Diffusion.brownian().sigma(0.5).jumps(rate, mean + " * w + " + spread + " * normal");
    String rest = rate + " * size * (exp(-" + spread + "^2 / 2) * cos(s + " + mean + ") - cos(s))";
    return new Motion("jumps", process, -rate * mean + " * w", "0.5", rest, 0.3);
  }

  private Motion walled() {
    Diffusion process =
        Diffusion.brownian()
            .drift(0.2)
            .sigma(0.6)
            .lower(draw.between(-1, 0.1))
            .upper(1.5)
            .absorbing(wallValue());
    return new Motion("walls", process, "0.2", "0.6", "0", 0.3);
  }

  /** A jump moves s by a normal number, times a gain that may read x. */
  private Motion withJumps(Motion motion, boolean readingX) {
    double rate = draw.around(0.3, 3);
    double mean = draw.between(-0.4, 0.4);
    double spread = draw.around(0.1, 0.8);
    String gain = readingX ? "(1 + 0.5 * sin(mean(x)))" : "1";
    String jump = Formulas.fill("%s * (%s * w + %s * normal)", gain, mean, spread);
    return motion.with(
        readingX ? "jumps that read x" : "jumps",
        motion.process().jumps(rate, jump).jumpsCompensated(false),
        Formulas.fill(
            "%s * size * (exp(-(%s * %s)^2 / 2) * cos(s + %s * %s) - cos(s))",
            rate, spread, gain, mean, gain));
  }

  private Motion absorbed(Motion motion) {
    Diffusion process = motion.process().lower(draw.between(-1, 0)).upper(draw.between(0.8, 2));
    return motion.with("absorbing walls", process.absorbing(wallValue()), motion.rest());
  }

  /**
   * For d = 1. Walls at multiples of π in s are mirrors of v, so it has no slope there, and is the
   * same after a mirrored jump as after a free one.
   */
  private Motion reflected(Motion motion, boolean absorbingAbove) {
    double lower = Math.PI * Math.floor((motion.start() + phase) / Math.PI) - phase;
    Diffusion process = motion.process().lower(lower);
    if (!absorbingAbove) {
      return motion.with(
          "reflecting walls", process.upper(lower + Math.PI).reflecting(), motion.rest());
    }
    Diffusion mixed =
        process
            .upper(draw.between(0.8, 2))
            .absorbing(wallValue())
            .reflectingAt(List.of(true), List.of(false));
    return motion.with("walls of both kinds", mixed, motion.rest());
  }

  private String wallValue() {
    return size() + " * (cos(dot(w, x) + " + phase + ") + 0.5)";
  }

  private String size() {
    return "A * exp(" + growth + " * (T - t))";
  }

  /** The stiffness is the horizon times the steepness. */
  private Generated problem(Motion motion, double horizon, double stiffness, String nonlocalTerm) {
    String h = NONLINEARITIES.get(draw.below(NONLINEARITIES.size()));
    String linear =
        "-("
            + growth
            + ") * v - size * (sin(s) * sum(w * ("
            + motion.drift()
            + ")) + cos(s) * sum((w * "
            + motion.sigma()
            + ")^2) / 2) + "
            + motion.rest();
    String f =
        h.replace("DU", "du").replace("U", "u")
            + " - ("
            + h.replace("DU", "slope").replace("U", "v")
            + ") - ("
            + linear
            + ")"
            + nonlocalTerm;
    Equation equation =
        Equation.of(d, horizon, f, "v")
            .parameter("w", w)
            .parameter("A", scale)
            .parameter("k", stiffness / horizon)
            .parameter("s", "dot(w, x) + " + phase)
            .parameter("size", size())
            .parameter("v", "size * (cos(s) + 0.5)")
            .parameter("slope", "-size * sin(s) * w")
            .with(motion.process());
    double s = motion.start() * Arrays.stream(w).sum() + phase;
    double size = scale * Math.exp(growth * horizon);
    return new Generated(
        "%s, d = %d, T = %.2f, kT = %.2f, A = %.1e, h = %s%s"
            .formatted(motion.name(), d, horizon, stiffness, scale, h, nonlocalTerm),
        nonlocalTerm.isEmpty() ? equation : equation.nonlocal("x + normal / 2"),
        Method.coupled().tolerance(scale * draw.around(4e-3, 2e-2)),
        new double[] {motion.start()},
        size * (Math.cos(s) + 0.5),
        -size * Math.sin(s) * w[0]);
  }
}
