package mlp.acceptance.cargo;

import mlp.Pde;

/** A user's equation. With standard Brownian motion, u(0, 0) = exp(-T / 4 - T / 2). */
public final class Decay implements Pde {
  private static final long serialVersionUID = 1;

  @Override
  public double f(double t, double[] x, double u, double[] du) {
    return -u / 4;
  }

  @Override
  public double g(double[] x) {
    return StrictMath.cos(x[0]);
  }

  @Override
  public boolean readsGradient() {
    return false;
  }
}
