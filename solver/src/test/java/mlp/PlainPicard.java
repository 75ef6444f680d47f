package mlp;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The paper's formula, one sample at a time, for standard Brownian motion. It shares no code. */
final class PlainPicard {
  private final UniformRandomProvider random = new XoShiRo256PlusPlus(11, 22, 33, 44);
  private final ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
  private final ContinuousSampler beta = ChengBetaSampler.of(random, 0.5, 0.5);
  private final Pde pde;
  private final double horizon;
  private final int m;

  PlainPicard(Pde pde, double horizon, int m) {
    this.pde = pde;
    this.horizon = horizon;
    this.m = m;
  }

  /** U_n at the time T − left: the value, then the gradient. */
  double[] estimate(int n, double left, double[] x) {
    double[] u = new double[1 + x.length];
    if (n == 0) {
      return u;
    }
    u[0] = pde.g(x);
    for (int i = 0; i < Math.pow(m, n); i++) {
      double[] w = increment(left, x.length);
      add(u, (pde.g(plus(x, w)) - pde.g(x)) / Math.pow(m, n), w, left);
    }
    for (int l = 0; l < n; l++) {
      for (int i = 0; i < Math.pow(m, n - l); i++) {
        double r = Math.min(beta.sample(), 1 - 1e-16);
        double[] w = increment(left * r, x.length);
        double[] y = plus(x, w);
        double bracket = f(l, left * (1 - r), y) - (l == 0 ? 0 : f(l - 1, left * (1 - r), y));
        add(u, bracket * Math.PI * left * Math.sqrt(r * (1 - r)) / Math.pow(m, n - l), w, left * r);
      }
    }
    return u;
  }

  private double f(int l, double left, double[] x) {
    double[] u = estimate(l, left, x);
    return pde.f(horizon - left, x, u[0], Known.vector(x.length, i -> u[1 + i]));
  }

  private double[] increment(double duration, int d) {
    return Known.vector(d, i -> Math.sqrt(duration) * normal.sample());
  }

  private static double[] plus(double[] x, double[] w) {
    return Known.vector(x.length, i -> x[i] + w[i]);
  }

  private static void add(double[] u, double factor, double[] w, double duration) {
    u[0] += factor;
    for (int i = 0; i < w.length; i++) {
      u[1 + i] += factor * w[i] / duration;
    }
  }
}
