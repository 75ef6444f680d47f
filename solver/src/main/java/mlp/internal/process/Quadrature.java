package mlp.internal.process;

import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** A Gauss-Legendre rule on [0, 1]. */
record Quadrature(double[] nodes, double[] weights) {
  /** A hundredth of the rounding error of a normal number. */
  private static final double RELATIVE_ERROR = 1e-9;

  /** The shortest rule that integrates e^(−y·s) for all |y| up to the given one. */
  static Quadrature forDecay(double y) {
    if (y > 2 * Limits.RATE_TIMES_HORIZON) {
      throw new SpecException(
          "process.rate",
          "with correlated coordinates and unequal rates, rate × time is above the limit of "
              + Limits.RATE_TIMES_HORIZON
              + "; shorten the horizon or use type = \"euler\"");
    }
    double exact = -StrictMath.expm1(-y) / y;
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    GaussIntegrator rule = rules.legendre(1, 0, 1);
    while (Math.abs(rule.integrate(s -> StrictMath.exp(-y * s)) / exact - 1) > RELATIVE_ERROR) {
      rule = rules.legendre(rule.getNumberOfPoints() + 1, 0, 1);
    }
    double[] nodes = new double[rule.getNumberOfPoints()];
    double[] weights = new double[nodes.length];
    for (int q = 0; q < nodes.length; q++) {
      nodes[q] = rule.getPoint(q);
      weights[q] = rule.getWeight(q);
    }
    return new Quadrature(nodes, weights);
  }
}
