package mlp.internal.kernel.simd;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * The loops that each operation on tiles runs through, in order; none if it has no vector form. A
 * function of one argument never gets a repeated row, since its result would be one row too.
 */
final class Loops {
  private static final double ANY = Double.POSITIVE_INFINITY;

  private Loops() {}

  static Loop[] of(Op op) {
    Guard firstOrdered = new Guard(0, -ANY, ANY);
    Guard secondOrdered = new Guard(1, -ANY, ANY);
    return switch (op) {
      case MULTIPLY_ADD -> loops(Arithmetic.MULTIPLY_ADD);
      case MULTIPLY -> loops(Arithmetic.MULTIPLY);
      case ADD -> loops(Arithmetic.ADD);
      case SUBTRACT -> loops(Arithmetic.SUBTRACT);
      case DIVIDE -> loops(Arithmetic.DIVIDE);
      case MIN -> loops(Arithmetic.MIN);
      case MAX -> loops(Arithmetic.MAX);
      case GATE -> loops(Arithmetic.GATE);
      case LESS -> loops(firstOrdered, secondOrdered, Arithmetic.LESS);
      case EQUAL -> loops(firstOrdered, secondOrdered, Arithmetic.EQUAL);
      case SELECT -> loops(firstOrdered, Arithmetic.SELECT);
      case ABS -> loops(Arithmetic.ABS);
      case SQRT -> loops(Arithmetic.SQRT);
      case EXP -> loops(new Guard(0, -Elementary.EXP_RANGE, Elementary.EXP_RANGE), Functions.EXP);
      case LOG -> loops(new Guard(0, Double.MIN_NORMAL, Double.MAX_VALUE), Functions.LOG);
      case SIN -> sine(0);
      case COS -> sine(0.5);
      case ACUTE_SINE -> loops(new Functions.AcuteSine(0));
      default -> loops();
    };
  }

  static Loop of(Reduction reduction) {
    return switch (reduction) {
      case SUM -> Folds.SUM;
      case DOT -> Folds.DOT;
      case PRODUCT -> Folds.PRODUCT;
      case MIN -> Folds.MIN;
      case MAX -> Folds.MAX;
    };
  }

  private static Loop[] sine(double shift) {
    return loops(
        new Guard(0, -Elementary.SINE_RANGE, Elementary.SINE_RANGE),
        new Functions.Angle(shift),
        new Functions.AcuteSine(1));
  }

  private static Loop[] loops(Loop... loops) {
    return loops;
  }
}
