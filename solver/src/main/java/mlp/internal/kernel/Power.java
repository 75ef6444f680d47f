package mlp.internal.kernel;

import static mlp.internal.kernel.Elementary.FRACTION_BITS;
import static mlp.internal.kernel.Elementary.ONE_BITS;
import static mlp.internal.kernel.Elementary.ROOT_HALF_BITS;

/**
 * a^b = exp(b ln a), in the manner of {@link Elementary}.
 *
 * <p>b ln a reaches 700, where one rounding would cost the result hundreds of ulps. So ln a = k ln
 * 2 + ln m is kept as a high part of 26 bits, whose product with the leading 26 bits of b is exact,
 * and a small low part. With t = 2(m − 1)/(m + 1), ln m = t + t³/12 + …; the high part takes t to
 * the nearest 2^−16, and the low part takes the remainder of the division and the series.
 */
public final class Power {
  /** Adding this rounds to a multiple of 2^−16. */
  public static final double COARSE_ROUNDER = Elementary.ROUNDER * 0x1p-16;

  // ln 2 to the nearest 2^−16, and the rest.
  public static final double LN2_COARSE = 0x1.62e4p-1;
  public static final double LN2_REST = 0x1.7f7d1cf79abcap-20;

  /** Keeps the leading part of b below b, so that the rest is not 0, which times ln 0 is NaN. */
  public static final double SHRINK = 1 - 0x1p-30;

  /** Up to here, the roundings in b times the low part cost about 2 ulps. It allows |b| ≤ 70. */
  public static final double LARGEST_LOW = 0.25;

  /** In z = t²: (ln(m)/t − 1)/z through the Chebyshev nodes of √½ ≤ m ≤ √2, within 3e-19. */
  public static final Polynomial SERIES =
      new Polynomial(
          0.08333333333333333,
          0.012500000000000275,
          0.0022321428570940324,
          0.00043402778108816243,
          8.877829902408645e-05,
          1.8782030887224924e-05,
          4.04930820881863e-06,
          9.984303396484453e-07);

  private Power() {}

  static double of(double a, double b) {
    if (a < 0 && a >= -Double.MAX_VALUE && b != Math.rint(b)) {
      return Double.NaN; // Common in the branch of an if that is not taken, and slow in StrictMath.
    }
    double power = unlessRare(a, b);
    return Double.isNaN(power) ? StrictMath.pow(a, b) : power;
  }

  /** NaN for a base below 0, and where a number comes near the ends of the doubles' range. */
  private static double unlessRare(double a, double b) {
    long bits = Double.doubleToRawLongBits(a) + (ONE_BITS - ROOT_HALF_BITS);
    double k = (double) ((bits >>> 52) - 1023);
    if (k > Double.MAX_EXPONENT || !(a >= Double.MIN_NORMAL || a == 0)) {
      return Double.NaN;
    }
    double f = Double.longBitsToDouble((bits & FRACTION_BITS) + ROOT_HALF_BITS) - 1;
    double t = f / (f * 0.5 + 1);
    double coarse = t + COARSE_ROUNDER - COARSE_ROUNDER;
    double half = coarse * 0.5;
    double leading = Elementary.leadingBits(f);
    // 1 − t/2 is 1/(1 + f/2), the divisor of t.
    double fine = (f - coarse - half * leading - half * (f - leading)) * (1 - t * 0.5);
    double high = a == 0 ? Double.NEGATIVE_INFINITY : k * LN2_COARSE + coarse;
    double z = t * t;
    double small = (SERIES.at(z) * (z * t) + (k * LN2_REST + fine)) * b;
    double exponent = Elementary.leadingBits(b * SHRINK);
    return Math.abs(small) <= LARGEST_LOW
        ? Elementary.expOfSum(exponent * high, (b - exponent) * high + small)
        : Double.NaN;
  }
}
