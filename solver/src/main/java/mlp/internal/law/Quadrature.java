package mlp.internal.law;

import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** A quadrature rule on [0, 1]. */
record Quadrature(double[] nodes, double[] weights) {
  /** A hundredth of the rounding error of a normal number. */
  static final double RELATIVE_ERROR = 1e-9;

  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();

  /** The shortest rule that integrates e^(−y·s) for all |y| up to the given one. */
  static Quadrature forDecay(double y) {
    if (y > 2 * Limits.RATE_TIMES_HORIZON) {
      throw new SpecException(
          "process.rate",
          "with correlated coordinates and unequal rates, rate × time is above the limit of "
              + Limits.RATE_TIMES_HORIZON
              + "; shorten the horizon or use type = \"euler\"");
    }
    int order = 1;
    while (!of(order).integratesDecay(y)) {
      order++;
    }
    return of(order);
  }

  boolean integratesDecay(double y) {
    double sum = 0;
    for (int q = 0; q < nodes.length; q++) {
      sum += weights[q] * StrictMath.exp(-y * nodes[q]);
    }
    return !(Math.abs(sum / (-StrictMath.expm1(-y) / y) - 1) > RELATIVE_ERROR);
  }

  /** The Clenshaw-Curtis rule of an even order, which has one node more than that. */
  static Quadrature clenshawCurtis(int order) {
    double[] nodes = new double[order + 1];
    double[] weights = new double[order + 1];
    for (int q = 0; q <= order; q++) {
      double sum = 1;
      for (int j = 1; 2 * j <= order; j++) {
        sum -=
            (2 * j == order ? 1 : 2)
                * StrictMath.cos(2 * Math.PI * j * q / order)
                / (4 * j * j - 1);
      }
      nodes[q] = (1 - StrictMath.cos(Math.PI * q / order)) / 2;
      weights[q] = sum / order / (q % order == 0 ? 2 : 1);
    }
    return new Quadrature(nodes, weights);
  }

  /** The Gauss-Legendre rule with so many nodes. */
  static Quadrature of(int order) {
    GaussIntegrator rule = RULES.legendre(order, 0, 1);
    double[] nodes = new double[rule.getNumberOfPoints()];
    double[] weights = new double[nodes.length];
    for (int q = 0; q < nodes.length; q++) {
      nodes[q] = rule.getPoint(q);
      weights[q] = rule.getWeight(q);
    }
    return new Quadrature(nodes, weights);
  }
}
