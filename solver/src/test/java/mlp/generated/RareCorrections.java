package mlp.generated;

import static mlp.generated.Formulas.fill;

import java.util.List;
import java.util.function.Function;
import mlp.Diffusion;
import mlp.generated.Setting.Background;

/** Problems whose coarse and fine paths mostly agree, so that a step correction is rarely not 0. */
final class RareCorrections {
  private static final List<Function<Draw, HardPart>> KINDS =
      List.of(
          draw -> ruin(draw, false),
          draw -> ruin(draw, true),
          RareCorrections::deaths,
          RareCorrections::gatedJumps,
          draw -> SteppedLaw.digital(draw, draw.dimension(4), draw.between(0.15, 0.6)));

  private RareCorrections() {}

  static Generated problem(Draw draw, int index) {
    return HardPart.pose(KINDS, draw, index, 0.06);
  }

  /**
   * Cramér and Lundberg's insurers, with a premium of 1: the chance that any is ruined, or the mean
   * deficit of one. Exponential claims have no memory, so a deficit has the law of a claim.
   */
  private static HardPart ruin(Draw draw, boolean deficit) {
    int d = deficit ? 1 : draw.dimension(2);
    double claim = draw.around(0.5, 2);
    double load = draw.between(0.5, 0.9);
    double reserve = draw.between(0.5, 3);
    double span = draw.around(2, 10);
    double rate = load / claim;
    double horizon = span * claim;
    Diffusion process =
        Diffusion.brownian()
            .drift(1)
            .sigma(0)
            .jumps(rate, fill("%s * exponential", -claim))
            .jumpsTogether(d == 1)
            .jumpsCompensated(false)
            .lower(-reserve * claim);
    double damped = load / (1 + claim * claim);
    Setting setting =
        new Setting(d, horizon, process, 0, Background.wave(horizon, damped * claim, 1 - damped));
    double chance = ruinChance(load, reserve, span);
    return deficit
        ? new HardPart("deficit at ruin", setting, "0", claim * chance)
            .onWalls(fill("%s - x[1]", -reserve * claim))
        : new HardPart("ruin", setting, "0", Numerics.atLeast(1, d, chance)).onWalls("1");
  }

  /** Asmussen's integral, for a premium and a mean claim of 1 and a rate below 1. */
  private static double ruinChance(double rate, double reserve, double horizon) {
    double root = Math.sqrt(rate);
    double later =
        Numerics.integral(
            angle -> {
              double gap = 1 + rate - 2 * root * Math.cos(angle);
              double phase = reserve * root * Math.sin(angle);
              return Math.exp(reserve * (root * Math.cos(angle) - 1) - gap * horizon)
                  * (Math.cos(phase) - Math.cos(phase + 2 * angle))
                  / gap;
            },
            0,
            Math.PI);
    return rate * (Math.exp((rate - 1) * reserve) - later / Math.PI);
  }

  /** Thinning gives a death rate in proportion to x, so the survivors are binomial. */
  private static HardPart deaths(Draw draw) {
    int d = draw.dimension(3);
    int each = 2 + draw.below(5);
    double horizon = draw.around(0.5, 2);
    double mortality = draw.around(0.3, 1.2) / horizon;
    double survival = Math.exp(-mortality * horizon);
    int least = (int) Math.ceil(d * each * survival);
    Diffusion process =
        Diffusion.brownian()
            .sigma(0)
            .jumps(each * mortality, fill("-(uniform < x / %s)", each))
            .jumpsTogether(d == 1)
            .jumpsCompensated(false);
    return new HardPart(
        "thinned deaths",
        new Setting(d, horizon, process, each, Background.growing(horizon, each, -mortality)),
        fill("sum(x) > %s", least - 0.5),
        Numerics.atLeast(least, d * each, survival));
  }

  /**
   * x₂ counts jumps whose rate depends on the Brownian x₁. Under a smooth gate the mean count is an
   * integral of normal tails; under a sharp one the chance of none follows from the arcsine law.
   */
  private static HardPart gatedJumps(Draw draw) {
    double horizon = draw.around(0.5, 2);
    double count = draw.around(0.5, 3);
    double level = draw.between(0.3, 1.5);
    boolean sharp = draw.chance(0.5);
    String gate = sharp ? "x[1] > 0" : fill("uniform[1] < normcdf(x[1] - %s)", level);
    Diffusion process =
        Diffusion.brownian()
            .sigma(1, 0)
            .jumps(count / horizon, "(i == 2) * (" + gate + ")")
            .jumpsCompensated(false);
    Background wave =
        new Background("cos(x[1])", "exp((t - T) / 2) * cos(x[1])", Math.exp(-horizon / 2));
    Setting setting = new Setting(2, horizon, process, 0, wave);
    if (sharp) {
      double none =
          Numerics.integral(a -> Math.exp(-count * (1 - Math.cos(Math.PI * a)) / 2), 0, 1);
      return new HardPart("sharply gated jumps", setting, "x[2] < 0.5", none);
    }
    double open = Numerics.integral(t -> Numerics.normalTail(level / Math.sqrt(1 + t)), 0, horizon);
    return new HardPart("smoothly gated jumps", setting, "x[2]", count / horizon * open);
  }
}
