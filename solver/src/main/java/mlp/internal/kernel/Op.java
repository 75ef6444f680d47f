package mlp.internal.kernel;

/** An operation on each number of a tile. NaN in gives NaN out, through comparisons too. */
public enum Op {
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  /** a·b + c, rounded twice: a fused one would be very slow on processors that lack it. */
  MULTIPLY_ADD(3),
  /** a·b, but 0 wherever a is 0, so that a branch not taken cannot spoil a derivative. */
  GATE(2),
  POWER(2),
  MIN(2),
  MAX(2),
  LESS(2),
  LESS_OR_EQUAL(2),
  EQUAL(2),
  /** b where a is not 0, else c. */
  SELECT(3),
  ABS,
  SIGN,
  FLOOR,
  SQRT,
  EXP,
  LOG,
  SIN,
  COS,
  /** The sine of an angle within ±π/2, which needs no reduction. */
  ACUTE_SINE,
  /** The angle within ±π/2 with the same sine. */
  SINE_ANGLE,
  /** The angle within ±π/2 whose sine is the cosine. */
  COSINE_ANGLE,
  TAN,
  ATAN,
  SINH,
  COSH,
  TANH,
  NORMCDF;

  private final int arity;

  Op() {
    this(1);
  }

  Op(int arity) {
    this.arity = arity;
  }

  /** How many arguments it reads. */
  public int arity() {
    return arity;
  }

  /** The definition that every kernel matches to the bit. Spare arguments are ignored. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case MULTIPLY_ADD -> a * b + c;
      case GATE -> a == 0 ? 0 : a * b;
      case POWER -> Power.of(a, b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case LESS -> truth(a < b, a >= b);
      case LESS_OR_EQUAL -> truth(a <= b, a > b);
      case EQUAL -> truth(a == b, !Double.isNaN(a) && !Double.isNaN(b));
      case SELECT -> Double.isNaN(a) ? a : a != 0 ? b : c;
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case SQRT -> Math.sqrt(a);
      case EXP -> Elementary.exp(a);
      case LOG -> Elementary.log(a);
      case SIN -> Elementary.sin(a);
      case COS -> Elementary.cos(a);
      case ACUTE_SINE -> Elementary.acuteSine(a);
      case SINE_ANGLE -> Elementary.acuteAngle(a, 0);
      case COSINE_ANGLE -> Elementary.acuteAngle(a, 0.5);
      case TAN -> Tangent.tan(a);
      case ATAN -> Tangent.atan(a);
      case SINH -> Hyperbolic.sinh(a);
      case COSH -> Hyperbolic.cosh(a);
      case TANH -> Hyperbolic.tanh(a);
      case NORMCDF -> NormalCdf.of(a);
    };
  }

  /** For folding constants, where speed is no concern: StrictMath's functions are within 1 ulp. */
  public double applyToConstants(double a, double b, double c) {
    return switch (this) {
      case POWER -> StrictMath.pow(a, b);
      case TAN -> StrictMath.tan(a);
      case ATAN -> StrictMath.atan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      default -> apply(a, b, c);
    };
  }

  /** The first {@link Streams#VERSION} with its present bits, on constants or on tiles. */
  public int streamVersion(boolean onConstants) {
    return switch (this) {
      case NORMCDF -> 2;
      case POWER, TAN, ATAN, SINH, COSH, TANH -> onConstants ? 1 : 2;
      default -> 1;
    };
  }

  private static double truth(boolean holds, boolean fails) {
    return holds ? 1 : fails ? 0 : Double.NaN;
  }
}
