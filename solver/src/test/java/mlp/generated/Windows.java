package mlp.generated;

import static mlp.generated.Formulas.RIDGE;
import static mlp.generated.Formulas.fill;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;

/** Problems whose f acts in short windows of time, which random times seldom meet. */
final class Windows {
  private static final List<Function<Draw, HardPart>> KINDS =
      List.of(
          Windows::source,
          draw -> reaction(draw, "-U", (a, dose) -> a * Math.exp(-dose)),
          draw -> reaction(draw, "-U^2 / V", (a, dose) -> a / (1 + dose * a)),
          draw ->
              reaction(draw, "U * (1 - U / V)", (a, dose) -> a / (a + (1 - a) * Math.exp(-dose))),
          draw ->
              reaction(
                  draw,
                  "V * sin(U / V)",
                  (a, dose) -> 2 * Math.atan(Math.tan(a / 2) * Math.exp(dose))));

  /** A density in t on the horizon, with its mean. */
  private record Pulse(String name, String density, double meanTime) {}

  private Windows() {}

  static Generated problem(Draw draw, int index) {
    return HardPart.pose(KINDS, draw, index, 0.2);
  }

  /** E mean(X²) = t, so the source adds the pulse's mean time. */
  private static HardPart source(Draw draw) {
    Setting setting = setting(draw);
    Pulse pulse = pulse(draw, setting.horizon());
    return new HardPart("source in " + pulse.name(), setting, "0", pulse.meanTime())
        .f(pulse.density() + " * mean(x^2)");
  }

  /**
   * With V = 1, or a positive wave that solves the heat equation, u = a(t) V. The factor a follows
   * an ordinary equation whose clock is the dose that the pulse has given.
   *
   * @param flow the solution of that equation, from its start and the whole dose
   */
  private static HardPart reaction(Draw draw, String reaction, DoubleBinaryOperator flow) {
    Setting setting = setting(draw);
    Pulse pulse = pulse(draw, setting.horizon());
    double start = draw.between(0.3, 0.7);
    double dose = draw.around(0.3, 1);
    boolean flat = draw.chance(0.4);
    String shape = flat ? "1" : "(1 + 0.5 * exp((t - T) / 2) * cos(" + RIDGE + "))";
    String g = flat ? fill("%s", start) : fill("%s * (1 + 0.5 * cos(%s))", start, RIDGE);
    double height = flat ? 1 : 1 + 0.5 * Math.exp(-setting.horizon() / 2);
    return new HardPart(
            reaction + " in " + pulse.name(), setting, g, height * flow.applyAsDouble(start, dose))
        .f(fill("%s * %s * (%s)", dose, pulse.density(), reaction.replace("V", shape)))
        .ifMissed(height * start);
  }

  private static Setting setting(Draw draw) {
    return Setting.brownian(draw, draw.dimension(10), draw.around(0.5, 3));
  }

  private static Pulse pulse(Draw draw, double horizon) {
    double share = draw.around(3e-4, 2e-2);
    double width = share * horizon;
    double centre = draw.between(0.1, 0.9) * horizon;
    int count = 2 + draw.below(5);
    double period = horizon / count;
    return switch (draw.below(4)) {
      case 0 ->
          new Pulse(
              "one window",
              fill("(t > %s) * (t < %s) / %s", centre - width / 2, centre + width / 2, width),
              centre);
      case 1 ->
          new Pulse(
              "the ends of periods",
              fill("(t / %s - floor(t / %s) > %s) / %s", period, period, 1 - share, width),
              (horizon + period * (1 - share)) / 2);
      case 2 ->
          new Pulse(
              "the crests of a sine",
              fill(
                  "(sin(%s * t) > %s) / %s",
                  2 * Math.PI / period, Math.cos(Math.PI * share), width),
              horizon / 2 - period / 4);
      // The ends of the horizon lie at least ten standard deviations away.
      default ->
          new Pulse(
              "a Gaussian pulse",
              fill("exp(-pi * ((t - %s) / %s)^2) / %s", centre, width, width),
              centre);
    };
  }
}
