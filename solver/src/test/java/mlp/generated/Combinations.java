package mlp.generated;

import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.normalDensity;
import static mlp.generated.Numerics.normalTail;

import java.util.List;
import java.util.function.Function;
import mlp.Diffusion;
import mlp.generated.Setting.Background;

/**
 * Jumps, walls and steps, two or three at a time. Four problems in seven are passages and bets of Y
 * or sinh Y, where Y is a Brownian motion with downward jumps. The others are manufactured.
 */
final class Combinations {
  private static final List<Function<Draw, HardPart>> KINDS =
      List.of(
          draw -> new Combinations(draw).passageWithJumps(),
          draw -> new Combinations(draw).passageWithSteps(draw.dimension(3)),
          draw -> new Combinations(draw).betWithJumpsAndSteps(),
          draw -> new Combinations(draw).passageWithJumpsAndSteps());

  private static final int MANUFACTURED_IN_A_ROUND = 6;

  private final double horizon;
  private final double sigma;
  private final double rate;
  private final double drop;

  /** The wall or the strike, as a value of Y. */
  private final double level;

  private Combinations(Draw draw) {
    horizon = draw.around(0.5, 2);
    double spread = draw.around(0.4, 1);
    sigma = spread / Math.sqrt(horizon);
    rate = draw.around(0.3, 2) / horizon;
    drop = spread * draw.between(0.2, 0.8);
    level = spread * draw.between(0.3, 1);
  }

  static Generated problem(Draw draw, int index) {
    int closedForms = 2 * KINDS.size();
    int place = index % (closedForms + MANUFACTURED_IN_A_ROUND);
    return place < closedForms
        ? HardPart.pose(KINDS, draw, place, 0.08)
        : Manufactured.combined(draw, place - closedForms);
  }

  private HardPart passageWithJumps() {
    Diffusion process =
        Diffusion.brownian()
            .sigma(sigma)
            .jumps(rate, fill("%s", -drop))
            .jumpsCompensated(false)
            .upper(level);
    Background wave =
        Background.wave(
            horizon, sigma * sigma / 2 + rate * (1 - Math.cos(drop)), -rate * Math.sin(drop));
    return new HardPart(
            "passage with jumps", new Setting(1, horizon, process, 0, wave), "0", passageChance())
        .onWalls("1");
  }

  /** Without the jumps, the reflection principle does. */
  private HardPart passageWithSteps(int d) {
    Setting free = SteppedLaw.sinh(d, horizon, sigma).setting();
    double each = 2 * normalTail(level / sigma / Math.sqrt(horizon));
    Setting walled = free.with(free.process().upper(Math.sinh(level)));
    return new HardPart("passage with steps", walled, "0", Numerics.atLeast(1, d, each))
        .onWalls("1");
  }

  private HardPart betWithJumpsAndSteps() {
    double chance =
        Numerics.overPoisson(
            rate * horizon, n -> normalTail((level + n * drop) / sigma / Math.sqrt(horizon)));
    return new HardPart(
        "bet with jumps and steps", jumpingSinh(), fill("x[1] > %s", Math.sinh(level)), chance);
  }

  private HardPart passageWithJumpsAndSteps() {
    Setting free = jumpingSinh();
    Setting walled = free.with(free.process().upper(Math.sinh(level)));
    return new HardPart("passage with jumps and steps", walled, "0", passageChance()).onWalls("1");
  }

  /** X = sinh Y jumps by sinh(Y − drop) − X. The background is Y itself. */
  private Setting jumpingSinh() {
    Diffusion process =
        SteppedLaw.sinh(1, horizon, sigma)
            .setting()
            .process()
            .jumps(rate, fill("%s * x - %s * sqrt(1 + x^2)", Math.cosh(drop) - 1, Math.sinh(drop)))
            .jumpsCompensated(false);
    String y = "log(x[1] + sqrt(1 + x[1]^2))";
    double fall = rate * drop;
    return new Setting(
        1,
        horizon,
        process,
        0,
        new Background(y, fill("(%s - %s * (T - t))", y, fall), -fall * horizon));
  }

  /** Y never jumps up, so by Kendall's identity its passage time has the density level p_t / t. */
  private double passageChance() {
    return Numerics.integral(
        t -> {
          double spread = sigma * Math.sqrt(t);
          return level
              / t
              * Numerics.overPoisson(
                  rate * t, n -> normalDensity((level + n * drop) / spread) / spread);
        },
        0,
        horizon);
  }
}
