package mlp.internal.kernel.simd;

import static mlp.internal.kernel.Elementary.EXP_RANGE;
import static mlp.internal.kernel.Elementary.LN2_HIGH;
import static mlp.internal.kernel.Elementary.LN2_LOW;
import static mlp.internal.kernel.Elementary.LOG2_E;
import static mlp.internal.kernel.Elementary.ROUNDER;
import static mlp.internal.kernel.simd.Element.DOUBLE;
import static mlp.internal.kernel.simd.Element.LONG;
import static mlp.internal.kernel.simd.StageWriter.Slot.A;
import static mlp.internal.kernel.simd.StageWriter.Slot.B;
import static mlp.internal.kernel.simd.StageWriter.Slot.RESULT;
import static mlp.internal.kernel.simd.StageWriter.Slot.U;
import static mlp.internal.kernel.simd.StageWriter.Slot.V;
import static mlp.internal.kernel.simd.StageWriter.Slot.W;

import java.util.List;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Hyperbolic;
import mlp.internal.kernel.NormalCdf;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Power;
import mlp.internal.kernel.Tangent;

/**
 * {@link Power}, {@link Tangent}, {@link Hyperbolic} and {@link NormalCdf} on vectors, operation
 * for operation, each cut into loops that are short enough for the JIT. Where the scalar function
 * leaves its main path, the last stage gives NaN.
 */
enum Stage {
  /** exp, with 0 for very negative arguments. */
  EXP,
  /** log, with −∞ for 0. */
  LOG,
  /** e^|A| − 1. */
  EXP_MINUS_ONE,
  SINH,
  COSH,
  /** Leaves r in U, and (2^k − 1)/2 in V. */
  TANH_EXPONENT,
  TANH_FRACTION,
  /** Leaves r in U, and in V −1 if n is odd and else 1. */
  TAN_ANGLE,
  TAN_FRACTION,
  /** Leaves t in U and the angle in V. */
  ATAN_TURN,
  ATAN_SERIES,
  /** Leaves k in U, f in V and t in W. */
  POWER_SPLIT,
  /** Leaves ln a as its high part in U and, but for the series, its low part in V. */
  POWER_LOG,
  /** Leaves b ln a as U + V. */
  POWER_PRODUCT,
  /** e^(U + V). */
  EXP_OF_SUM,
  /** Leaves −a²/2 as U + V, and a in W. */
  NORMCDF_EXPONENT,
  /** Leaves the fraction in W. */
  NORMCDF_FRACTION,
  NORMCDF_TAIL;

  /** The stages of an operation; none if it has no staged form. */
  static List<Stage> of(Op op) {
    return switch (op) {
      case EXP -> List.of(EXP);
      case LOG -> List.of(LOG);
      case SINH -> List.of(EXP_MINUS_ONE, SINH);
      case COSH -> List.of(EXP_MINUS_ONE, COSH);
      case TANH -> List.of(TANH_EXPONENT, TANH_FRACTION);
      case TAN -> List.of(TAN_ANGLE, TAN_FRACTION);
      case ATAN -> List.of(ATAN_TURN, ATAN_SERIES);
      case POWER -> List.of(POWER_SPLIT, POWER_LOG, POWER_PRODUCT, EXP_OF_SUM);
      case NORMCDF -> List.of(NORMCDF_EXPONENT, EXP_OF_SUM, NORMCDF_FRACTION, NORMCDF_TAIL);
      default -> List.of();
    };
  }

  void write(StageWriter io) {
    switch (this) {
      case EXP -> exp(io);
      case LOG -> log(io);
      case EXP_MINUS_ONE -> expMinusOne(io);
      case SINH -> sinh(io);
      case COSH -> cosh(io);
      case TANH_EXPONENT -> tanhExponent(io);
      case TANH_FRACTION -> tanhFraction(io);
      case TAN_ANGLE -> tanAngle(io);
      case TAN_FRACTION -> tanFraction(io);
      case ATAN_TURN -> atanTurn(io);
      case ATAN_SERIES -> atanSeries(io);
      case POWER_SPLIT -> powerSplit(io);
      case POWER_LOG -> powerLog(io);
      case POWER_PRODUCT -> powerProduct(io);
      case EXP_OF_SUM -> expOfSum(io);
      case NORMCDF_EXPONENT -> normcdfExponent(io);
      case NORMCDF_FRACTION -> normcdfFraction(io);
      case NORMCDF_TAIL -> normcdfTail(io);
    }
  }

  private static void exp(StageWriter io) {
    Vectors x = io.get(A);
    Vectors inRange = within(x, EXP_RANGE, VectorForms.exp(x));
    io.set(RESULT, inRange.blend(0, x.compare("LT", Elementary.EXP_UNDERFLOW)));
  }

  private static void log(StageWriter io) {
    Vectors x = io.get(A);
    // x·0 is NaN for ∞.
    Vectors normal = x.mul(0).add(x).compare("GE", Double.MIN_NORMAL);
    Vectors inRange = x.constant(Double.NaN).blend(VectorForms.log(x), normal);
    io.set(RESULT, inRange.blend(Double.NEGATIVE_INFINITY, x.compare("EQ", 0)));
  }

  private static void expMinusOne(StageWriter io) {
    Vectors y = io.get(A).abs();
    Vectors rounded = y.mul(LOG2_E).add(ROUNDER);
    Vectors r = VectorForms.remainder(y, rounded.sub(ROUNDER));
    Vectors z = r.mul(r);
    Vectors odd = VectorForms.padeOdd(r, z);
    Vectors power = VectorForms.scale(y.constant(1), rounded);
    Vectors t = odd.add(odd).div(VectorForms.padeEven(z).sub(odd)).mul(power).add(power.sub(1));
    io.set(RESULT, t.blend(Double.NaN, y.compare("GT", EXP_RANGE)));
  }

  private static void sinh(StageWriter io) {
    Vectors t = io.get(RESULT);
    io.set(RESULT, t.add(t.div(t.add(1))).mul(0.5).withSignOf(io.get(A)));
  }

  private static void cosh(StageWriter io) {
    Vectors e = io.get(RESULT).add(1);
    io.set(RESULT, e.add(e.constant(1).div(e)).mul(0.5));
  }

  private static void tanhExponent(StageWriter io) {
    Vectors y = atMost(io.get(A).abs(), Hyperbolic.SATURATION).mul(2);
    Vectors rounded = y.mul(LOG2_E).add(ROUNDER);
    io.set(U, VectorForms.remainder(y, rounded.sub(ROUNDER)));
    io.set(V, VectorForms.scale(y.constant(0.5), rounded).sub(0.5));
  }

  private static void tanhFraction(StageWriter io) {
    Vectors r = io.get(U);
    Vectors z = r.mul(r);
    Vectors even = VectorForms.padeEven(z);
    Vectors odd = VectorForms.padeOdd(r, z);
    Vectors q = io.get(V).mul(even.add(odd));
    io.set(RESULT, q.add(odd).div(q.add(even)).withSignOf(io.get(A)));
  }

  private static void tanAngle(StageWriter io) {
    Vectors x = io.get(A);
    Vectors rounded = x.mul(2 / Math.PI).add(ROUNDER);
    Vectors n = rounded.sub(ROUNDER);
    Vectors r = x.sub(n.mul(Elementary.PI_HIGH / 2)).sub(n.mul(Elementary.PI_MIDDLE / 2));
    io.set(U, within(x, Elementary.SINE_RANGE, r.sub(n.mul(Elementary.PI_LOW / 2))));
    io.set(V, rounded.as(LONG).shift("LSHL", 63).add(Elementary.ONE_BITS).as(DOUBLE));
  }

  private static void tanFraction(StageWriter io) {
    Vectors r = io.get(U);
    Vectors sign = io.get(V);
    Vectors odd = sign.compare("LT", 0);
    Vectors z = r.mul(r);
    Vectors square = z.mul(z);
    Vectors above = VectorForms.polynomial(Tangent.NUMERATOR, z, square).mul(r);
    Vectors below = VectorForms.polynomial(Tangent.DENOMINATOR, z, square);
    io.set(RESULT, above.blend(below, odd).div(below.blend(above, odd)).mul(sign));
  }

  private static void atanTurn(StageWriter io) {
    Vectors a = io.get(A).abs();
    Vectors middle = a.compare("GT", Tangent.LOW_SLOPE);
    Vectors steep = a.compare("GT", Tangent.HIGH_SLOPE);
    Vectors above = a.blend(a.sub(1), middle).blend(-1, steep);
    io.set(U, above.div(a.constant(1).blend(a.add(1), middle).blend(a, steep)));
    io.set(V, a.constant(0).blend(Math.PI / 4, middle).blend(Math.PI / 2, steep));
  }

  private static void atanSeries(StageWriter io) {
    Vectors t = io.get(U);
    Vectors z = t.mul(t);
    Vectors arc = VectorForms.polynomial(Tangent.ARC, z, z.mul(z)).mul(z.mul(t)).add(t);
    io.set(RESULT, arc.add(io.get(V)).withSignOf(io.get(A)));
  }

  private static void powerSplit(StageWriter io) {
    Vectors a = io.get(A);
    Vectors bits = VectorForms.logFields(a);
    Vectors k = VectorForms.exponent(bits);
    Vectors f = VectorForms.mantissa(bits).sub(1);
    // k becomes NaN for the rare bases. −0 is one of them: its sign bit makes k large.
    Vectors normal = a.constant(Double.NaN).blend(k, a.compare("GE", Double.MIN_NORMAL));
    Vectors usual = normal.blend(k, a.compare("EQ", 0));
    io.set(U, usual.blend(Double.NaN, k.compare("GT", Double.MAX_EXPONENT)));
    io.set(V, f);
    io.set(W, f.div(f.mul(0.5).add(1)));
  }

  private static void powerLog(StageWriter io) {
    Vectors k = io.get(U);
    Vectors f = io.get(V);
    Vectors t = io.get(W);
    Vectors coarse = t.add(Power.COARSE_ROUNDER).sub(Power.COARSE_ROUNDER);
    Vectors half = coarse.mul(0.5);
    Vectors leading = leadingBits(f);
    Vectors rest = f.sub(coarse).sub(half.mul(leading)).sub(half.mul(f.sub(leading)));
    Vectors fine = rest.mul(t.constant(1).sub(t.mul(0.5)));
    Vectors high = k.mul(Power.LN2_COARSE).add(coarse);
    io.set(U, high.blend(Double.NEGATIVE_INFINITY, io.get(A).compare("EQ", 0)));
    io.set(V, k.mul(Power.LN2_REST).add(fine));
  }

  private static void powerProduct(StageWriter io) {
    Vectors b = io.get(B);
    Vectors high = io.get(U);
    Vectors t = io.get(W);
    Vectors z = t.mul(t);
    Vectors series = VectorForms.polynomial(Power.SERIES, z, z.mul(z)).mul(z.mul(t));
    Vectors small = series.add(io.get(V)).mul(b);
    Vectors exponent = leadingBits(b.mul(Power.SHRINK));
    io.set(U, exponent.mul(high));
    io.set(V, within(small, Power.LARGEST_LOW, b.sub(exponent).mul(high).add(small)));
  }

  private static void expOfSum(StageWriter io) {
    Vectors high = io.get(U);
    Vectors low = io.get(V);
    Vectors sum = high.add(low);
    Vectors rounded = sum.mul(LOG2_E).add(ROUNDER);
    Vectors k = rounded.sub(ROUNDER);
    Vectors r = high.sub(k.mul(LN2_HIGH)).add(low.sub(k.mul(LN2_LOW)));
    Vectors z = r.mul(r);
    Vectors odd = VectorForms.padeOdd(r, z);
    Vectors p = odd.add(odd).div(VectorForms.padeEven(z).sub(odd)).add(1);
    Vectors result = within(sum, EXP_RANGE, VectorForms.scale(p, rounded));
    result = result.blend(0, sum.compare("LT", Elementary.EXP_UNDERFLOW));
    io.set(
        RESULT, result.blend(Double.POSITIVE_INFINITY, sum.compare("GT", Elementary.EXP_OVERFLOW)));
  }

  private static void normcdfExponent(StageWriter io) {
    Vectors a = atMost(io.get(A).abs(), NormalCdf.REACH);
    Vectors leading = leadingBits(a);
    io.set(U, leading.mul(leading).mul(-0.5));
    io.set(V, leading.sub(a).mul(leading.add(a)).mul(0.5));
    io.set(W, a);
  }

  private static void normcdfFraction(StageWriter io) {
    Vectors a = io.get(W);
    Vectors square = a.mul(a);
    Vectors above = VectorForms.polynomial(NormalCdf.NUMERATOR, a, square);
    io.set(W, above.div(VectorForms.polynomial(NormalCdf.DENOMINATOR, a, square)));
  }

  private static void normcdfTail(StageWriter io) {
    Vectors tail = io.get(W).mul(io.get(RESULT));
    io.set(RESULT, tail.blend(tail.constant(1).sub(tail), io.get(A).compare("GT", 0)));
  }

  /** The value where |x| is within the range, and NaN elsewhere. */
  private static Vectors within(Vectors x, double range, Vectors value) {
    return x.constant(Double.NaN).blend(value, x.abs().compare("LE", range));
  }

  /** Shorter than min, which takes care over −0. NaN stays. */
  private static Vectors atMost(Vectors x, double limit) {
    return x.blend(limit, x.compare("GT", limit));
  }

  private static Vectors leadingBits(Vectors x) {
    return x.as(LONG).and(Elementary.LEADING_BITS).as(DOUBLE);
  }
}
