package mlp.internal.kernel;

import static mlp.internal.kernel.Elementary.PI_HIGH;
import static mlp.internal.kernel.Elementary.PI_LOW;
import static mlp.internal.kernel.Elementary.PI_MIDDLE;
import static mlp.internal.kernel.Elementary.ROUNDER;

/** tan and atan, in the manner of {@link Elementary}. */
public final class Tangent {
  // Lambert's continued fraction tan r = r/(1 − r²/(3 − r²/(5 − …))), cut off after 17, is
  // r·NUMERATOR(r²)/DENOMINATOR(r²). It is within 1e-18 for |r| ≤ π/4.
  public static final Polynomial NUMERATOR = new Polynomial(34459425, -4729725, 135135, -990, 1);
  public static final Polynomial DENOMINATOR =
      new Polynomial(34459425, -16216200, 945945, -13860, 45);

  /** tan(π/8). */
  public static final double LOW_SLOPE = Math.sqrt(2) - 1;

  /** tan(3π/8). */
  public static final double HIGH_SLOPE = Math.sqrt(2) + 1;

  /** In z = t²: (atan(t)/t − 1)/z through the Chebyshev nodes of t ≤ tan(π/8), within 4e-17. */
  public static final Polynomial ARC =
      new Polynomial(
          -0.3333333333333333,
          0.1999999999999552,
          -0.14285714284666542,
          0.11111111015256361,
          -0.09090904578123903,
          0.07692183190826087,
          -0.06664511447381948,
          0.0585814891280221,
          -0.0508544973794026,
          0.03923165829558719,
          -0.01917688711906226);

  private Tangent() {}

  /** For x = r + nπ/2 with |r| ≤ π/4, it is tan r if n is even, and −1/tan r if n is odd. */
  static double tan(double x) {
    if (!(Math.abs(x) <= Elementary.SINE_RANGE)) {
      return StrictMath.tan(x);
    }
    double rounded = x * (2 / Math.PI) + ROUNDER;
    double n = rounded - ROUNDER;
    double r = x - n * (PI_HIGH / 2) - n * (PI_MIDDLE / 2) - n * (PI_LOW / 2);
    double above = NUMERATOR.at(r * r) * r;
    double below = DENOMINATOR.at(r * r);
    return (Double.doubleToRawLongBits(rounded) & 1) == 0 ? above / below : -below / above;
  }

  /** Turns back by the nearest of 0, π/4 and π/2, which leaves an angle within ±π/8. */
  static double atan(double x) {
    double a = Math.abs(x);
    double angle = a > HIGH_SLOPE ? Math.PI / 2 : a > LOW_SLOPE ? Math.PI / 4 : 0;
    double t = a > HIGH_SLOPE ? -1 / a : a > LOW_SLOPE ? (a - 1) / (a + 1) : a;
    double z = t * t;
    return Math.copySign(ARC.at(z) * (z * t) + t + angle, x);
  }
}
