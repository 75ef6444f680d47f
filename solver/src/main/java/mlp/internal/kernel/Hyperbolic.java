package mlp.internal.kernel;

import static mlp.internal.kernel.Elementary.LN2_HIGH;
import static mlp.internal.kernel.Elementary.LN2_LOW;
import static mlp.internal.kernel.Elementary.LOG2_E;
import static mlp.internal.kernel.Elementary.ROUNDER;

/**
 * sinh, cosh and tanh, in the manner of {@link Elementary}. All start from e^y = 2^k (E + O)/(E −
 * O) as in its exp, and subtract 1 from that by algebra, so that nothing cancels near 0.
 */
public final class Hyperbolic {
  /** From here on 1 − tanh x is below 1e-17, and tanh x rounds to 1. */
  public static final double SATURATION = 20;

  private Hyperbolic() {}

  /** With t = e^|x| − 1, it is ±(t + t/(t + 1))/2. */
  static double sinh(double x) {
    if (!(Math.abs(x) <= Elementary.EXP_RANGE)) {
      return StrictMath.sinh(x);
    }
    double t = expMinusOne(Math.abs(x));
    return Math.copySign((t + t / (t + 1)) * 0.5, x);
  }

  static double cosh(double x) {
    if (!(Math.abs(x) <= Elementary.EXP_RANGE)) {
      return StrictMath.cosh(x);
    }
    double e = expMinusOne(Math.abs(x)) + 1;
    return (e + 1 / e) * 0.5;
  }

  /** For y = 2|x| and q = (2^k − 1)(E + O)/2, it is ±(q + O)/(q + E), which never exceeds 1. */
  static double tanh(double x) {
    double y = (Math.abs(x) > SATURATION ? SATURATION : Math.abs(x)) * 2;
    double rounded = y * LOG2_E + ROUNDER;
    double r = remainder(y, rounded - ROUNDER);
    double even = Elementary.padeEven(r);
    double odd = Elementary.padeOdd(r);
    double q = (Elementary.scale(0.5, rounded) - 0.5) * (even + odd);
    return Math.copySign((q + odd) / (q + even), x);
  }

  private static double expMinusOne(double y) {
    double rounded = y * LOG2_E + ROUNDER;
    double r = remainder(y, rounded - ROUNDER);
    double odd = Elementary.padeOdd(r);
    double power = Elementary.scale(1, rounded);
    return (odd + odd) / (Elementary.padeEven(r) - odd) * power + (power - 1);
  }

  private static double remainder(double y, double k) {
    return y - k * LN2_HIGH - k * LN2_LOW;
  }
}
