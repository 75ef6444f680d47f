package mlp.internal.formula;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;

/**
 * The number fraction × 2^exponent, whose range has no practical end. It has a double's precision.
 *
 * @param exponent a whole number; 0 for a number that a double holds with room to spare
 */
record Wide(double fraction, double exponent) {
  /** The product of two doubles within 2^±500 is still a normal double. */
  private static final int ROOM = 500;

  private static final double LN2 = Elementary.LN2_HIGH + Elementary.LN2_LOW;

  static Wide of(double number) {
    return scaled(number, 0);
  }

  private static Wide scaled(double fraction, double exponent) {
    int own = Math.getExponent(fraction);
    if (fraction == 0 || !Double.isFinite(fraction)) {
      return new Wide(fraction, 0);
    }
    return Math.abs(own + exponent) <= ROOM
        ? new Wide(exponent == 0 ? fraction : Math.scalb(fraction, (int) exponent), 0)
        : new Wide(Math.scalb(fraction, -own), own + exponent);
  }

  double toDouble() {
    return Math.scalb(fraction, (int) exponent);
  }

  /** Says whether a double holds it without overflow or loss of digits. */
  boolean fitsDouble() {
    return Math.abs(exponent) < Double.MAX_EXPONENT;
  }

  Wide times(Wide other) {
    return scaled(fraction * other.fraction, exponent + other.exponent);
  }

  Wide plus(Wide other) {
    if (fraction == 0 || other.fraction == 0) {
      return fraction == 0 ? other : this;
    }
    double top = Math.max(exponent, other.exponent);
    return scaled(
        Math.scalb(fraction, (int) (exponent - top))
            + Math.scalb(other.fraction, (int) (other.exponent - top)),
        top);
  }

  /** As {@link Op#apply}. */
  static Wide apply(Op op, Wide a, Wide b, Wide c) {
    return switch (op) {
      case ADD -> a.plus(b);
      case SUBTRACT -> a.plus(b.negated());
      case MULTIPLY -> a.times(b);
      case DIVIDE -> scaled(a.fraction / b.fraction, a.exponent - b.exponent);
      case GATE -> a.fraction == 0 ? a : a.times(b);
      case POWER -> a.power(b.toDouble());
      case SQRT -> a.exponent == 0 ? of(Math.sqrt(a.fraction)) : a.power(0.5);
      case EXP -> exp(a.toDouble());
      case LOG -> of(a.log());
      case ABS -> new Wide(Math.abs(a.fraction), a.exponent);
      case SIGN -> of(Math.signum(a.fraction));
      case SELECT -> Double.isNaN(a.fraction) ? a : a.fraction != 0 ? b : c;
      case LESS, LESS_OR_EQUAL, EQUAL -> of(op.apply(a.comparedTo(b), 0, 0));
      case MIN, MAX -> {
        double order = a.comparedTo(b);
        yield Double.isNaN(order) ? of(order) : (order < 0) == (op == Op.MIN) ? a : b;
      }
      case SINH, COSH -> {
        double x = a.toDouble();
        yield Math.abs(x) <= ROOM
            ? of(op.apply(x, 0, 0))
            : exp(Math.abs(x)).times(of(op == Op.SINH ? Math.copySign(0.5, x) : 0.5));
      }
      default -> of(op.apply(a.toDouble(), b.toDouble(), c.toDouble()));
    };
  }

  private Wide negated() {
    return new Wide(-fraction, exponent);
  }

  /** It has the sign of the difference, and is NaN if either is. */
  private double comparedTo(Wide other) {
    return fraction == other.fraction && exponent == other.exponent
        ? 0
        : plus(other.negated()).fraction;
  }

  private double log() {
    return Elementary.log(fraction) + exponent * LN2;
  }

  private static Wide exp(double x) {
    double k = Math.abs(x) > ROOM && Double.isFinite(x) ? Math.rint(x / LN2) : 0;
    double rest = x - k * Elementary.LN2_HIGH - k * Elementary.LN2_LOW;
    // Beyond 2^52, the rounding of x alone is more than a factor of e.
    return scaled(Elementary.exp(Math.abs(x) > 0x1p52 && k != 0 ? 0 : rest), k);
  }

  private Wide power(double p) {
    double plain = Op.POWER.apply(fraction, p, 0);
    boolean inRange = Math.abs(Math.getExponent(plain)) < Double.MAX_EXPONENT;
    if (fraction == 0
        || !Double.isFinite(fraction)
        || Double.isNaN(plain)
        || (exponent == 0 && inRange)) {
      return of(plain);
    }
    Wide size = exp(p * new Wide(Math.abs(fraction), exponent).log());
    return Math.copySign(1, plain) < 0 ? size.negated() : size;
  }
}
