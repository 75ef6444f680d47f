package mlp.internal.kernel;

/**
 * The standard normal distribution function, in the manner of {@link Elementary}. For a ≥ 0, Φ(−a)
 * = exp(−a²/2)·NUMERATOR(a)/DENOMINATOR(a), and Φ(a) = 1 − Φ(−a).
 */
public final class NormalCdf {
  /** Φ(−39) is below the smallest double. */
  public static final double REACH = 39;

  // A least-squares fit of the relative error at 120 Chebyshev nodes in a/(a + 4), 0 ≤ a ≤ 39, in
  // 60 digits. It is within 7e-17, and its terms are all positive, so none cancel.
  public static final Polynomial NUMERATOR =
      new Polynomial(
          0.5,
          0.7738768067439228,
          0.5925830445905527,
          0.2882754463702722,
          0.09721929888290352,
          0.023473934754519657,
          0.004057340420943499,
          0.00048572096552244133,
          3.681963443703211e-05,
          1.365880880883242e-06);
  public static final Polynomial DENOMINATOR =
      new Polynomial(
          1.0,
          2.345638174290705,
          2.5567145736777075,
          1.7096564105768481,
          0.779039260057247,
          0.25367828916387575,
          0.06005110341210376,
          0.010262537343923621,
          0.001220945661605801,
          9.229313673917908e-05,
          3.4237556358108026e-06);

  private NormalCdf() {}

  static double of(double x) {
    double a = Math.abs(x) > REACH ? REACH : Math.abs(x);
    // −a²/2 in two parts, the first exact: rounding it whole would cost a²/4 ulps.
    double leading = Elementary.leadingBits(a);
    double high = leading * leading * -0.5;
    double low = (leading - a) * (leading + a) * 0.5;
    double decay = Elementary.expOfSum(high, low);
    if (Double.isNaN(decay)) {
      decay = StrictMath.exp(high) * StrictMath.exp(low);
    }
    double tail = NUMERATOR.at(a) / DENOMINATOR.at(a) * decay;
    return x > 0 ? 1 - tail : tail;
  }
}
