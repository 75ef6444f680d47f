package mlp.generated;

import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.deviations;
import static mlp.generated.Numerics.normalDensity;
import static mlp.generated.Numerics.normalTail;

import java.util.function.DoubleUnaryOperator;
import mlp.Diffusion;
import mlp.generated.Setting.Background;

/** Rare events of prices, jumps and walls. */
final class RarePaths {
  private RarePaths() {}

  static HardPart farCall(Draw draw) {
    return farOption("far call", draw, 1);
  }

  static HardPart farPut(Draw draw) {
    return farOption("far put", draw, -1);
  }

  /** Black and Scholes's formula, for the geometric mean of the prices. */
  private static HardPart farOption(String kind, Draw draw, int side) {
    int d = draw.dimension(10);
    double horizon = draw.around(0.25, 2);
    double rate = draw.between(0.01, 0.08);
    double sigma = draw.around(0.15, 0.5);
    double z = deviations(draw.rarity());
    double spread = sigma * Math.sqrt(horizon / d);
    double centre = (rate - sigma * sigma / 2) * horizon;
    double strike = Math.exp(centre + side * z * spread);
    double forward = Math.exp(centre + spread * spread / 2);
    double mean = side * (forward * normalTail(z - side * spread) - strike * normalTail(z));
    String index = d == 1 ? "x[1]" : "exp(mean(log(x)))";
    String g =
        side > 0 ? fill("max(%s - %s, 0)", index, strike) : fill("max(%s - %s, 0)", strike, index);
    return new HardPart(
            kind, Setting.geometric(d, horizon, rate, sigma), g, Math.exp(-rate * horizon) * mean)
        .discounted(rate);
  }

  /** A martingale, whose mean comes from paths as many deviations out as its logarithm spreads. */
  static HardPart productOfPrices(Draw draw) {
    int d = 20 + draw.below(81);
    double horizon = draw.around(0.5, 2);
    double sigma = 0.8 * deviations(draw.rarity()) / Math.sqrt(d * horizon);
    return new HardPart("product of prices", Setting.geometric(d, horizon, 0, sigma), "prod(x)", 1);
  }

  static HardPart manyJumps(Draw draw) {
    return jumps("many jumps", draw, draw.around(0.5, 5), 1, 0, draw.rarity());
  }

  static HardPart largeJump(Draw draw) {
    double count = draw.rarity();
    double size = draw.around(5, 20);
    return jumps(
        "large jump",
        draw,
        count,
        size,
        size * draw.between(0.1, 0.3),
        count * draw.between(0.2, 0.8));
  }

  /** A bet or a stop-loss, at a level of the given chance. Given the count, X is normal. */
  private static HardPart jumps(
      String kind, Draw draw, double count, double size, double scatter, double chance) {
    int d = draw.dimension(5);
    double horizon = draw.around(0.5, 2);
    double sigma = draw.around(0.1, 0.4);
    double rate = count / horizon;
    Diffusion process =
        Diffusion.brownian()
            .sigma(sigma)
            .jumps(rate, scatter == 0 ? fill("%s", size) : fill("%s + %s * normal", size, scatter))
            .jumpsCompensated(false);
    double damping = Math.exp(-scatter * scatter / 2);
    Background wave =
        Background.wave(
            horizon,
            sigma * sigma / 2 + rate * (1 - damping * Math.cos(size)),
            rate * damping * Math.sin(size));
    Setting setting = new Setting(d, horizon, process, 0, wave);
    DoubleUnaryOperator spread = n -> Math.sqrt(sigma * sigma * horizon + n * scatter * scatter);
    DoubleUnaryOperator tail =
        level ->
            Numerics.overPoisson(
                count, n -> normalTail((level - n * size) / spread.applyAsDouble(n)));
    double level = Numerics.fallsTo(chance, tail, 0, 100);
    if (draw.chance(0.5)) {
      return new HardPart(
          kind + ", bet", setting, fill("x[1] > %s", level), tail.applyAsDouble(level));
    }
    double loss =
        Numerics.overPoisson(
            count,
            n -> {
              double z = (level - n * size) / spread.applyAsDouble(n);
              return spread.applyAsDouble(n) * (normalDensity(z) - z * normalTail(z));
            });
    return new HardPart(kind + ", stop-loss", setting, fill("max(x[1] - %s, 0)", level), loss);
  }

  /** The chance that any coordinate reaches a wall, by the reflection principle with a drift. */
  static HardPart farBarrier(Draw draw) {
    int d = draw.dimension(4);
    double horizon = draw.around(0.5, 2);
    double drift = draw.between(-0.5, 0.5);
    double spread = Math.sqrt(horizon);
    DoubleUnaryOperator chance =
        wall ->
            Numerics.atLeast(
                1,
                d,
                normalTail((wall - drift * horizon) / spread)
                    + Math.exp(2 * drift * wall) * normalTail((wall + drift * horizon) / spread));
    double wall = Numerics.fallsTo(draw.rarity(), chance, 0.1, 20);
    Diffusion process = Diffusion.brownian().drift(drift).upper(wall);
    Setting setting = new Setting(d, horizon, process, 0, Background.wave(horizon, 0.5, drift));
    return new HardPart("far barrier", setting, "0", chance.applyAsDouble(wall)).onWalls("1");
  }
}
