package mlp.generated;

import static mlp.generated.Formulas.fill;
import static mlp.generated.Numerics.normalTail;

import java.util.function.DoubleUnaryOperator;
import mlp.Diffusion;
import mlp.generated.Setting.Background;
import org.apache.commons.math3.special.Gamma;

/**
 * Independent diffusions that the solver must step, but whose law at T is known.
 *
 * @param tail the chance that one coordinate ends above a level
 */
record SteppedLaw(String name, Setting setting, DoubleUnaryOperator tail) {
  /** A bet that some coordinate ends above a level, which is set to give about this chance. */
  static HardPart digital(Draw draw, int d, double chance) {
    double horizon = draw.around(0.5, 2);
    SteppedLaw law =
        switch (draw.below(3)) {
          case 0 -> sinh(d, horizon, draw.around(0.3, 0.8) / Math.sqrt(horizon));
          case 1 -> benes(draw, d, horizon);
          default -> squareRoot(draw, d, horizon);
        };
    DoubleUnaryOperator any = level -> Numerics.atLeast(1, d, law.tail().applyAsDouble(level));
    double level = Numerics.fallsTo(chance, any, -5, 200);
    return new HardPart(
        "digital under " + law.name(),
        law.setting(),
        fill("max(x) > %s", level),
        any.applyAsDouble(level));
  }

  /** X = sinh(σW), by Itô's formula. */
  static SteppedLaw sinh(int d, double horizon, double sigma) {
    double growth = sigma * sigma / 2;
    Diffusion process =
        Diffusion.euler().drift(fill("%s * x", growth)).sigma(fill("%s * sqrt(1 + x^2)", sigma));
    return new SteppedLaw(
        "sinh",
        new Setting(d, horizon, process, 0, Background.growing(horizon, 0, growth)),
        level -> normalTail(asinh(level) / sigma / Math.sqrt(horizon)));
  }

  static double asinh(double x) {
    return Math.log(x + Math.sqrt(1 + x * x));
  }

  /** Beneš's drift a tanh(ax) mixes the drifts a and −a, and makes tanh(aX) a martingale. */
  private static SteppedLaw benes(Draw draw, int d, double horizon) {
    double a = draw.around(0.5, 1.5);
    double start = draw.between(-0.5, 0.5);
    double lean = Math.tanh(a * start);
    double spread = Math.sqrt(horizon);
    String martingale = fill("mean(tanh(%s * x))", a);
    Diffusion process = Diffusion.euler().drift(fill("%s * tanh(%s * x)", a, a));
    return new SteppedLaw(
        "tanh drift",
        new Setting(d, horizon, process, start, new Background(martingale, martingale, lean)),
        level ->
            (1 + lean) / 2 * normalTail((level - start - a * horizon) / spread)
                + (1 - lean) / 2 * normalTail((level - start + a * horizon) / spread));
  }

  /** Cox, Ingersoll and Ross, around 1: a Poisson mixture of gamma laws. */
  private static SteppedLaw squareRoot(Draw draw, int d, double horizon) {
    double pull = draw.around(0.5, 2);
    double shape = draw.around(1.5, 6);
    double start = draw.between(0.5, 1.5);
    double memory = Math.exp(-pull * horizon);
    double unit = (1 - memory) / shape;
    Diffusion process =
        Diffusion.euler()
            .drift(fill("%s * (1 - x)", pull))
            .sigma(fill("%s * sqrt(max(x, 0))", Math.sqrt(2 * pull / shape)));
    Background background =
        new Background(
            "mean(x)",
            fill("(1 + exp(%s * (t - T)) * (mean(x) - 1))", pull),
            1 + memory * (start - 1));
    return new SteppedLaw(
        "CIR",
        new Setting(d, horizon, process, start, background),
        level ->
            level <= 0
                ? 1
                : Numerics.overPoisson(
                    start * memory / unit, n -> Gamma.regularizedGammaQ(shape + n, level / unit)));
  }
}
