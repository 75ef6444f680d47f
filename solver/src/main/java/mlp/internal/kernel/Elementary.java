package mlp.internal.kernel;

/**
 * Elementary functions from additions, multiplications and divisions alone, so that vector code can
 * repeat them to the bit on any machine. Each reduces its argument and sums a short series, to
 * within a few units in the last place. Arguments out of the stated ranges go to StrictMath.
 */
public final class Elementary {
  /** Adding this rounds to an integer and leaves that integer in the low bits. */
  public static final double ROUNDER = 0x1.8p52;

  public static final double EXP_RANGE = 700;
  public static final double SINE_RANGE = 1e5;

  // e^x rounds to 0 below ln 2^−1075 = −745.2, and to ∞ above ln 2^1024 = 709.8.
  public static final double EXP_UNDERFLOW = -746;
  public static final double EXP_OVERFLOW = 710;

  public static final double LOG2_E = 1.4426950408889634;

  // ln 2 and π in parts whose leading ones multiply exactly by the integers that occur.
  public static final double LN2_HIGH = 0x1.62e42feep-1;
  public static final double LN2_LOW = 0x1.a39ef35793c76p-33;
  public static final double PI_HIGH = 0x1.921fb544p1;
  public static final double PI_MIDDLE = 0x1.0b4611a6p-33;
  public static final double PI_LOW = 0x1.3198a2e037073p-68;

  public static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));
  public static final long ONE_BITS = Double.doubleToRawLongBits(1);
  public static final long FRACTION_BITS = (1L << 52) - 1;

  /** Keeps the first 26 bits of a number. The product of two such is exact. */
  public static final long LEADING_BITS = -1L << 27;

  // Fn is 1/n!.
  public static final double F3 = 1.0 / 6;
  public static final double F5 = F3 / (4 * 5);
  public static final double F7 = F5 / (6 * 7);
  public static final double F9 = F7 / (8 * 9);
  public static final double F11 = F9 / (10 * 11);
  public static final double F13 = F11 / (12 * 13);
  public static final double F15 = F13 / (14 * 15);
  public static final double F17 = F15 / (16 * 17);
  public static final double F19 = F17 / (18 * 19);

  private Elementary() {}

  /** e^x = 2^k e^r with |r| ≤ ½ ln 2, and e^r by its Padé approximant of order 6. */
  public static double exp(double x) {
    if (!(Math.abs(x) <= EXP_RANGE)) {
      return x < EXP_UNDERFLOW ? 0 : StrictMath.exp(x);
    }
    double rounded = x * LOG2_E + ROUNDER;
    double k = rounded - ROUNDER;
    double r = x - k * LN2_HIGH - k * LN2_LOW;
    double even = padeEven(r);
    double odd = padeOdd(r);
    return scale((even + odd) / (even - odd), rounded);
  }

  /** e^(high + low), without rounding the sum. NaN if it is near the ends of the doubles' range. */
  static double expOfSum(double high, double low) {
    double sum = high + low;
    if (!(Math.abs(sum) <= EXP_RANGE)) {
      return sum < EXP_UNDERFLOW ? 0 : sum > EXP_OVERFLOW ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    double rounded = sum * LOG2_E + ROUNDER;
    double k = rounded - ROUNDER;
    double r = (high - k * LN2_HIGH) + (low - k * LN2_LOW);
    double odd = padeOdd(r);
    return scale((odd + odd) / (padeEven(r) - odd) + 1, rounded);
  }

  /**
   * The even terms E of the approximant (E + O)/(E − O). That of r^j is (12 − j)!/(j! (6 − j)!).
   */
  static double padeEven(double r) {
    double z = r * r;
    return ((z + 840) * z + 75600) * z + 665280;
  }

  static double padeOdd(double r) {
    double z = r * r;
    return ((z * 42 + 10080) * z + 332640) * r;
  }

  /** x·2^k, where {@code rounded} is k + {@link #ROUNDER}. */
  static double scale(double x, double rounded) {
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(x) + (Double.doubleToRawLongBits(rounded) << 52));
  }

  static double leadingBits(double x) {
    return Double.longBitsToDouble(Double.doubleToRawLongBits(x) & LEADING_BITS);
  }

  /** ln x = k ln 2 + 2 artanh s, where x = 2^k m, √½ ≤ m &lt; √2 and s = (m − 1)/(m + 1). */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return x < 0 ? Double.NaN : x == 0 ? Double.NEGATIVE_INFINITY : StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x) + (ONE_BITS - ROOT_HALF_BITS);
    double k = (double) ((bits >>> 52) - 1023);
    double m = Double.longBitsToDouble((bits & FRACTION_BITS) + ROOT_HALF_BITS);
    double s = (m - 1) / (m + 1);
    double z = s * s;
    double p = (((z * (2.0 / 19) + 2.0 / 17) * z + 2.0 / 15) * z + 2.0 / 13) * z + 2.0 / 11;
    p = ((((p * z + 2.0 / 9) * z + 2.0 / 7) * z + 2.0 / 5) * z + 2.0 / 3) * z + 2;
    return p * s + k * (LN2_HIGH + LN2_LOW);
  }

  public static double sin(double x) {
    return Math.abs(x) <= SINE_RANGE ? acuteSine(acuteAngle(x, 0)) : StrictMath.sin(x);
  }

  public static double cos(double x) {
    return Math.abs(x) <= SINE_RANGE ? acuteSine(acuteAngle(x, 0.5)) : StrictMath.cos(x);
  }

  /** The r with sin(x + π·shift) = sin r and |r| ≤ π/2. */
  static double acuteAngle(double x, double shift) {
    double rounded = x * (1 / Math.PI) + shift + ROUNDER;
    double turns = rounded - ROUNDER - shift;
    double reduced = x - turns * PI_HIGH - turns * PI_MIDDLE - turns * PI_LOW;
    return Double.longBitsToDouble(
        Double.doubleToRawLongBits(reduced) ^ (Double.doubleToRawLongBits(rounded) << 63));
  }

  static double acuteSine(double r) {
    double z = r * r;
    double p = (((z * -F19 + F17) * z - F15) * z + F13) * z - F11;
    p = (((p * z + F9) * z - F7) * z + F5) * z - F3;
    double sine = p * z * r + r;
    // The series stops on a negative term, 3e-16 short at π/2, where the answer must be 1.
    return Math.abs(sine) > 1 - 0x1p-51 ? Math.signum(sine) : sine;
  }
}
