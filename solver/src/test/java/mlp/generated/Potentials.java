package mlp.generated;

import static mlp.generated.Formulas.fill;

import java.util.List;
import java.util.function.Function;

/**
 * Quadratic potentials, whose deep Picard levels are carried by far paths. By Cameron and Martin, E
 * exp(½ω² ∫W² dt) = cos(ωT)^(−½), with cosh for the other sign. From ωT = 1.11 on, that exponential
 * has no variance.
 */
final class Potentials {
  private static final List<Function<Draw, HardPart>> KINDS =
      List.of(
          draw -> growth(draw, "U"),
          draw -> growth(draw, "max(U, 0)"),
          draw -> growth(draw, "abs(U)"),
          Potentials::system,
          Potentials::killing);

  private Potentials() {}

  static Generated problem(Draw draw, int index) {
    return HardPart.pose(KINDS, draw, index, 0.15);
  }

  /** The solution is positive, so each spelling of the unknown gives the same one. */
  private static HardPart growth(Draw draw, String unknown) {
    Setting setting = setting(draw);
    boolean ridge = draw.chance(0.5);
    int factors = ridge ? 1 : setting.d();
    double cosine = Math.cos(draw.between(0.8, 1.4));
    // More factors get a smaller angle each, which keeps the value.
    double angle = Math.acos(Math.pow(cosine, 1.0 / factors));
    String square = ridge ? "sum(x)^2 / d" : "sum(x^2)";
    return new HardPart("potential times " + unknown, setting, "1", 1 / Math.sqrt(cosine))
        .f(fill("%s * %s * %s", strength(setting, angle), square, unknown))
        .ifMissed(1);
  }

  /** The sum of the unknowns feels the potential, and their difference its negative. */
  private static HardPart system(Draw draw) {
    Setting setting = setting(draw);
    double angle = draw.between(0.8, 1.4);
    double other = draw.between(0.5, 2);
    String potential = fill("%s * sum(x)^2 / d", strength(setting, angle));
    double value =
        (1 + other) / 2 / Math.sqrt(Math.cos(angle))
            + (1 - other) / 2 / Math.sqrt(Math.cosh(angle));
    return new HardPart("potential in a system", setting, "1", value)
        .f(potential + " * v")
        .partner(potential + " * U", fill("%s", other))
        .ifMissed(1);
  }

  /** The levels alternate, and from ωT = π/2 on their series does not converge. */
  private static HardPart killing(Draw draw) {
    Setting setting = setting(draw);
    double angle = draw.between(1, 2) / Math.sqrt(setting.d());
    return new HardPart(
            "killing potential", setting, "1", Math.pow(Math.cosh(angle), -0.5 * setting.d()))
        .f(fill("%s * sum(x^2) * max(U, 0)", -strength(setting, angle)))
        .ifMissed(1);
  }

  private static Setting setting(Draw draw) {
    return Setting.brownian(draw, draw.dimension(5), draw.around(0.5, 2));
  }

  /** ½ω², for the angle ωT. */
  private static double strength(Setting setting, double angle) {
    return Math.pow(angle / setting.horizon(), 2) / 2;
  }
}
