package mlp.generated;

import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;
import org.apache.commons.math3.distribution.NormalDistribution;

/** Calls and bets on a lognormal index, from common to rare and from mild to skewed. */
final class Payoffs {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private Payoffs() {}

  static Generated rareOrSkewed(Draw draw) {
    int d = draw.dimension(20);
    double horizon = draw.around(0.25, 10);
    double spread = draw.around(0.1, 2.5);
    double rarity = draw.between(-1, 4);
    double rate = draw.between(-0.5, 1.5) / horizon;
    double scale = draw.scale();
    boolean bet = draw.chance(0.4);
    // Each of the d factors of the index is a martingale, and so is their product.
    Diffusion process = Diffusion.geometric().sigma(spread / Math.sqrt(d * horizon));
    double strike = Math.exp(spread * rarity - spread * spread / 2);
    String g = bet ? "A * (prod(x) > K)" : "A * max(prod(x) - K, 0)";
    double factor = scale * Math.exp(rate * horizon);
    double above = NORMAL.cumulativeProbability(-rarity);
    double delta = NORMAL.cumulativeProbability(spread - rarity);
    double value = factor * (bet ? above : delta - strike * above);
    return new Generated(
        "%s, d = %d, σ√T = %.2f, z = %.2f, rT = %.2f, A = %.1e"
            .formatted(g, d, spread, rarity, rate * horizon, scale),
        Equation.of(d, horizon, rate + " * u", g)
            .parameter("A", scale)
            .parameter("K", strike)
            .with(process),
        // A tolerance above the value invites an early stop.
        draw.chance(0.5)
            ? Method.coupled().relativeTolerance(draw.around(0.02, 0.2))
            : Method.coupled().tolerance(value * draw.around(0.02, 3)),
        new double[] {1},
        value,
        factor * (bet ? NORMAL.density(rarity) / spread : delta));
  }
}
