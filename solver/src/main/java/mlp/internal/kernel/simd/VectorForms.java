package mlp.internal.kernel.simd;

import static mlp.internal.kernel.Elementary.F11;
import static mlp.internal.kernel.Elementary.F13;
import static mlp.internal.kernel.Elementary.F15;
import static mlp.internal.kernel.Elementary.F17;
import static mlp.internal.kernel.Elementary.F19;
import static mlp.internal.kernel.Elementary.F3;
import static mlp.internal.kernel.Elementary.F5;
import static mlp.internal.kernel.Elementary.F7;
import static mlp.internal.kernel.Elementary.F9;
import static mlp.internal.kernel.Elementary.ROUNDER;
import static mlp.internal.kernel.simd.Element.DOUBLE;
import static mlp.internal.kernel.simd.Element.LONG;

import java.util.List;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Pass;
import mlp.internal.kernel.Polynomial;
import mlp.internal.kernel.Reduction;

/** {@link Op#apply} and {@link Elementary} on vectors, operation for operation. */
final class VectorForms {
  private static final long TWO_TO_52_BITS = Double.doubleToRawLongBits(0x1p52);

  private VectorForms() {}

  static Vectors apply(Op op, List<Vectors> arguments) {
    Vectors a = arguments.get(0);
    Vectors b = arguments.get(Math.min(1, arguments.size() - 1));
    Vectors c = arguments.get(arguments.size() - 1);
    return switch (op) {
      case ADD -> a.add(b);
      case SUBTRACT -> a.sub(b);
      case MULTIPLY -> a.mul(b);
      case DIVIDE -> a.div(b);
      case MULTIPLY_ADD -> a.mul(b).add(c);
      case GATE -> a.mul(b).blend(a.constant(0), isZero(a));
      case MIN -> a.min(b);
      case MAX -> a.max(b);
      case LESS -> truth(a, "LT", "GE", b);
      case LESS_OR_EQUAL -> truth(a, "LE", "GT", b);
      case EQUAL -> truth(a, "LE", "GT", b).blend(a.constant(0), a.compare("LT", b));
      case SELECT -> a.blend(b, a.abs().compare("GT", a.constant(0))).blend(c, isZero(a));
      case ABS -> a.abs();
      case SIGN -> a.blend(1, a.compare("GT", 0)).blend(-1, a.compare("LT", 0));
      case FLOOR -> floor(a);
      case SQRT -> a.sqrt();
      case EXP -> exp(a);
      case LOG -> log(a);
      case SINE_ANGLE -> acuteAngle(a, 0);
      case COSINE_ANGLE -> acuteAngle(a, 0.5);
      case ACUTE_SINE -> acuteSine(a);
      default -> throw new IllegalArgumentException("no vector form");
    };
  }

  static Vectors fold(Reduction reduction, Vectors soFar, Vectors next) {
    return switch (reduction) {
      case SUM, DOT -> soFar.add(next);
      case PRODUCT -> soFar.mul(next);
      case MIN -> soFar.min(next);
      case MAX -> soFar.max(next);
    };
  }

  /** 0 within a domain and NaN outside, so that a loop can add these up without a branch. */
  static Vectors alarm(Pass.Domain domain, Vectors x) {
    Vectors finiteWithin =
        switch (domain) {
          case FINITE -> x;
          case EXP -> x.mul(overflowing(Elementary.EXP_RANGE));
          case SINE -> x.mul(overflowing(Elementary.SINE_RANGE));
          case LOG -> x.blend(Double.NaN, x.compare("LT", Double.MIN_NORMAL));
        };
    return finiteWithin.mul(0);
  }

  /** A factor that makes all numbers beyond a range infinite. */
  private static double overflowing(double range) {
    return Double.MAX_VALUE / range * (1 + 1e-9);
  }

  private static Vectors isZero(Vectors a) {
    return a.compare("EQ", a.constant(0));
  }

  private static Vectors truth(Vectors a, String holds, String fails, Vectors b) {
    Vectors unknown = a.constant(Double.NaN);
    return unknown
        .blend(a.constant(0), a.compare(fails, b))
        .blend(a.constant(1), a.compare(holds, b));
  }

  /** Adding 2^52 rounds to a whole number. All numbers from there on are whole already. */
  private static Vectors floor(Vectors x) {
    Vectors size = x.abs();
    Vectors nearest = size.add(0x1p52).sub(0x1p52).withSignOf(x);
    Vectors below = nearest.blend(nearest.sub(1), nearest.compare("GT", x));
    return x.blend(below, size.compare("LT", 0x1p52));
  }

  /** As {@link Polynomial} sums it, given x². */
  static Vectors polynomial(Polynomial polynomial, Vectors x, Vectors square) {
    Vectors even = half(polynomial, polynomial.degree() & ~1, square);
    return even.add(half(polynomial, (polynomial.degree() - 1) | 1, square).mul(x));
  }

  private static Vectors half(Polynomial polynomial, int highest, Vectors square) {
    Vectors sum = square.constant(polynomial.coefficient(highest));
    for (int power = highest - 2; power >= 0; power -= 2) {
      sum = sum.mul(square).add(polynomial.coefficient(power));
    }
    return sum;
  }

  static Vectors exp(Vectors x) {
    Vectors rounded = x.mul(Elementary.LOG2_E).add(ROUNDER);
    Vectors r = remainder(x, rounded.sub(ROUNDER));
    Vectors z = r.mul(r);
    Vectors even = padeEven(z);
    Vectors odd = padeOdd(r, z);
    return scale(even.add(odd).div(even.sub(odd)), rounded);
  }

  /** x − k ln 2. */
  static Vectors remainder(Vectors x, Vectors k) {
    return x.sub(k.mul(Elementary.LN2_HIGH)).sub(k.mul(Elementary.LN2_LOW));
  }

  /** Given z = r². */
  static Vectors padeEven(Vectors z) {
    return z.add(840).mul(z).add(75600).mul(z).add(665280);
  }

  static Vectors padeOdd(Vectors r, Vectors z) {
    return z.mul(42).add(10080).mul(z).add(332640).mul(r);
  }

  static Vectors scale(Vectors x, Vectors rounded) {
    return x.as(LONG).add(rounded.as(LONG).shift("LSHL", 52)).as(DOUBLE);
  }

  /** The bits from which {@link #exponent} and {@link #mantissa} read x = 2^k m, √½ ≤ m &lt; √2. */
  static Vectors logFields(Vectors x) {
    return x.as(LONG).add(Elementary.ONE_BITS - Elementary.ROOT_HALF_BITS);
  }

  static Vectors exponent(Vectors fields) {
    return fields.shift("LSHR", 52).add(TWO_TO_52_BITS).as(DOUBLE).sub(0x1p52 + 1023);
  }

  static Vectors mantissa(Vectors fields) {
    return fields.and(Elementary.FRACTION_BITS).add(Elementary.ROOT_HALF_BITS).as(DOUBLE);
  }

  static Vectors log(Vectors x) {
    Vectors fields = logFields(x);
    Vectors k = exponent(fields);
    Vectors m = mantissa(fields);
    Vectors s = m.sub(1).div(m.add(1));
    Vectors z = s.mul(s);
    Vectors p = z.mul(2.0 / 19).add(2.0 / 17).mul(z).add(2.0 / 15).mul(z).add(2.0 / 13);
    p = p.mul(z).add(2.0 / 11).mul(z).add(2.0 / 9).mul(z).add(2.0 / 7).mul(z).add(2.0 / 5);
    p = p.mul(z).add(2.0 / 3).mul(z).add(2);
    return p.mul(s).add(k.mul(Elementary.LN2_HIGH + Elementary.LN2_LOW));
  }

  private static Vectors acuteAngle(Vectors x, double shift) {
    Vectors rounded = x.mul(1 / Math.PI).add(shift).add(ROUNDER);
    Vectors turns = rounded.sub(ROUNDER).sub(shift);
    Vectors reduced = x.sub(turns.mul(Elementary.PI_HIGH)).sub(turns.mul(Elementary.PI_MIDDLE));
    reduced = reduced.sub(turns.mul(Elementary.PI_LOW));
    return reduced.as(LONG).add(rounded.as(LONG).shift("LSHL", 63)).as(DOUBLE);
  }

  private static Vectors acuteSine(Vectors r) {
    Vectors z = r.mul(r);
    Vectors p = z.mul(-F19).add(F17).mul(z).sub(F15).mul(z).add(F13).mul(z).sub(F11);
    p = p.mul(z).add(F9).mul(z).sub(F7).mul(z).add(F5).mul(z).sub(F3);
    Vectors sine = p.mul(z).mul(r).add(r);
    return sine.blend(r.constant(1), sine.compare("GT", r.constant(1 - 0x1p-51)))
        .blend(r.constant(-1), sine.compare("LT", r.constant(0x1p-51 - 1)));
  }
}
