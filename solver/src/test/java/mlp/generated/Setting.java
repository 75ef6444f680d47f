package mlp.generated;

import static mlp.generated.Formulas.fill;

import mlp.Diffusion;

/**
 * A process with its horizon and its start, which all coordinates share, and a healthy background:
 * a formula of size about 1 whose mean is known from every time and point.
 */
record Setting(int d, double horizon, Diffusion process, double start, Background background) {
  /**
   * @param payoff a formula of x
   * @param mean of the payoff at T, as a formula of t and x; it solves the equation with f = 0
   * @param value that mean at the start
   */
  record Background(String payoff, String mean, double value) {
    /** For a Lévy process from 0 whose characteristic exponent at 1 is −decay + i shift. */
    static Background wave(double horizon, double decay, double shift) {
      return new Background(
          "mean(cos(x))",
          fill(
              "exp(%s * (t - T)) * mean(cos(x%s))",
              decay, shift == 0 ? "" : fill(" + %s * (T - t)", shift)),
          Math.exp(-decay * horizon) * Math.cos(shift * horizon));
    }

    /** For a process whose drift is growth × x on average. */
    static Background growing(double horizon, double start, double growth) {
      return new Background(
          "mean(x)",
          fill("exp(%s * (T - t)) * mean(x)", growth),
          start * Math.exp(growth * horizon));
    }
  }

  /** Standard Brownian motion from 0. */
  static Setting brownian(Draw draw, int d, double horizon) {
    Background background =
        draw.chance(0.5)
            ? Background.wave(horizon, 0.5, 0)
            : new Background("mean(x^2)", "(mean(x^2) + T - t)", horizon);
    return new Setting(d, horizon, Diffusion.brownian(), 0, background);
  }

  /** Geometric Brownian motion from 1. */
  static Setting geometric(int d, double horizon, double drift, double sigma) {
    Diffusion process = Diffusion.geometric().drift(drift).sigma(sigma);
    return new Setting(d, horizon, process, 1, Background.growing(horizon, 1, drift));
  }

  /** The background must suit the new process too, as it does if that adds absorbing walls. */
  Setting with(Diffusion other) {
    return new Setting(d, horizon, other, start, background);
  }
}
