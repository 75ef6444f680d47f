package mlp.generated;

import static mlp.generated.Numerics.integral;

import java.util.function.DoubleUnaryOperator;

/**
 * The law of one number that is made of x, where g holds.
 *
 * @param middle with the spread, where nearly all of its mass is
 * @param floor a wall, or −∞
 * @param density it lacks the mass of the paths that were stopped
 */
record EndLaw(double middle, double spread, double floor, DoubleUnaryOperator density) {
  private static final double SPREADS = 12;

  static EndLaw normal(double mean, double variance) {
    double spread = Math.sqrt(variance);
    return new EndLaw(mean, spread, Double.NEGATIVE_INFINITY, y -> bell(y - mean, spread));
  }

  static double bell(double offset, double spread) {
    return Numerics.normalDensity(offset / spread) / spread;
  }

  EndLaw withDensity(DoubleUnaryOperator other) {
    return new EndLaw(middle, spread, floor, other);
  }

  /**
   * Of a function of the distance above a strike. It may break at 0, so the quadrature does too.
   */
  double mean(DoubleUnaryOperator payoff, double strike) {
    DoubleUnaryOperator term = y -> payoff.applyAsDouble(y - strike) * density.applyAsDouble(y);
    return integral(term, Math.max(floor, middle - SPREADS * spread), strike)
        + integral(term, strike, middle + SPREADS * spread);
  }
}
