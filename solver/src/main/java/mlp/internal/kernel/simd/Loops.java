package mlp.internal.kernel.simd;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * The loops that each operation on tiles runs through, in order; none if it has no vector form. A
 * function of one argument never gets a repeated row, since its result would be one row too.
 */
final class Loops {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private Loops() {}

  /** Lets through only an operand that lies within bounds: b if {@code second} is 1, a if 0. */
  record Guard(int second, double low, double high) implements Loop {
    @Override
    public boolean run(
        Object cells, Object other, int out, int a, int b, int c, int size, int lanes) {
      int operand = a + second * (b - a);
      int count = ((size - 1) & Kernel.wrap(operand, lanes)) + 1;
      return Arithmetic.within((double[]) cells, Kernel.start(operand), count, low, high);
    }
  }

  static Loop[] of(Op op) {
    Guard firstOrdered = new Guard(0, -ANY, ANY);
    Guard secondOrdered = new Guard(1, -ANY, ANY);
    return switch (op) {
      case MULTIPLY_ADD -> loops(Arithmetic::multiplyAdd);
      case MULTIPLY -> loops(Arithmetic::multiply);
      case ADD -> loops(Arithmetic::add);
      case SUBTRACT -> loops(Arithmetic::subtract);
      case DIVIDE -> loops(Arithmetic::divide);
      case MIN -> loops(Arithmetic::min);
      case MAX -> loops(Arithmetic::max);
      case GATE -> loops(Arithmetic::gate);
      case LESS -> loops(firstOrdered, secondOrdered, Arithmetic::less);
      case EQUAL -> loops(firstOrdered, secondOrdered, Arithmetic::equal);
      case SELECT -> loops(firstOrdered, Arithmetic::select);
      case ABS -> loops(Arithmetic::abs);
      case SQRT -> loops(Arithmetic::sqrt);
      case EXP -> loops(new Guard(0, -Elementary.EXP_RANGE, Elementary.EXP_RANGE), Functions::exp);
      case LOG -> loops(new Guard(0, Double.MIN_NORMAL, Double.MAX_VALUE), Functions::log);
      case SIN -> sine(0);
      case COS -> sine(0.5);
      default -> loops();
    };
  }

  static Loop of(Reduction reduction) {
    return switch (reduction) {
      case SUM -> Folds::sum;
      case DOT -> Folds::dot;
      case PRODUCT -> Folds::product;
      case MIN -> Folds::min;
      case MAX -> Folds::max;
    };
  }

  private static Loop[] sine(double shift) {
    return loops(
        new Guard(0, -Elementary.SINE_RANGE, Elementary.SINE_RANGE),
        (cells, other, out, a, b, c, size, lanes) ->
            Functions.reduceAngle((double[]) cells, out, a, size, shift),
        Functions::reducedSine);
  }

  private static Loop[] loops(Loop... loops) {
    return loops;
  }
}
