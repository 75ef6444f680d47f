package mlp.internal.formula;

import java.util.List;
import mlp.internal.kernel.Op;

/**
 * Bounds on the values of a node.
 *
 * @param positive whether they are above 0, even if they come as close to it as one likes
 */
public record Interval(double low, double high, boolean positive) {
  private static final double FAR = Double.POSITIVE_INFINITY;

  public static final Interval ANY = new Interval(-FAR, FAR, false);
  public static final Interval POSITIVE = new Interval(0, FAR, true);

  public static Interval of(double low, double high) {
    return low <= high ? new Interval(low, high, low > 0) : ANY;
  }

  public boolean excludesZero() {
    return positive || high < 0;
  }

  Interval orPositiveIf(boolean known) {
    return known ? new Interval(Math.max(0, low), high, true) : this;
  }

  Interval times(Interval other) {
    double least = FAR;
    double most = -FAR;
    for (double a : new double[] {low, high}) {
      for (double b : new double[] {other.low, other.high}) {
        double product = a == 0 || b == 0 ? 0 : a * b;
        least = Math.min(least, product);
        most = Math.max(most, product);
      }
    }
    return of(least, most).orPositiveIf(positive && other.positive);
  }

  Interval squared() {
    return abs().times(abs());
  }

  private Interval abs() {
    return of(Math.max(0, Math.max(low, -high)), Math.max(-low, high)).orPositiveIf(positive);
  }

  static Interval of(Op op, List<Interval> arguments) {
    Interval a = arguments.get(0);
    Interval b = arguments.get(Math.min(1, arguments.size() - 1));
    Interval c = arguments.get(arguments.size() - 1);
    return switch (op) {
      case ADD ->
          rising(op, a, b).orPositiveIf((a.positive || b.positive) && a.low >= 0 && b.low >= 0);
      case SUBTRACT -> of(a.low - b.high, a.high - b.low);
      case MULTIPLY -> a.times(b);
      case DIVIDE ->
          b.excludesZero() ? a.times(of(1 / b.high, 1 / b.low).orPositiveIf(b.positive)) : ANY;
      case MIN -> rising(op, a, b).orPositiveIf(a.positive && b.positive);
      case MAX -> rising(op, a, b).orPositiveIf(a.positive || b.positive);
      case SELECT -> of(Math.min(b.low, c.low), Math.max(b.high, c.high));
      case LESS, LESS_OR_EQUAL, EQUAL -> of(0, 1);
      case ABS -> a.abs();
      case SIN, COS, ACUTE_SINE -> of(-1, 1);
      case SQRT -> rising(op, a.abs(), b).orPositiveIf(a.positive);
      case EXP, NORMCDF -> rising(op, a, b).orPositiveIf(true);
      case COSH -> rising(op, a.abs(), b);
      case LOG, SIGN, FLOOR, ATAN, SINH, TANH -> rising(op, a, b);
      case POWER -> a.low >= 0 ? of(0, FAR).orPositiveIf(a.positive) : ANY;
      case TAN, MULTIPLY_ADD, GATE, SINE_ANGLE, COSINE_ANGLE -> ANY;
    };
  }

  private static Interval rising(Op op, Interval a, Interval b) {
    return of(op.apply(a.low, b.low, 0), op.apply(a.high, b.high, 0));
  }
}
