package mlp.internal.kernel;

/** Folds the rows of a tile into one, first to last, so that no lane meets another. */
public enum Reduction {
  SUM(0),
  /** The sum of the products of two tiles. */
  DOT(0),
  PRODUCT(1),
  MIN(Double.POSITIVE_INFINITY),
  MAX(Double.NEGATIVE_INFINITY);

  private final double start;

  Reduction(double start) {
    this.start = start;
  }

  public double start() {
    return start;
  }

  public double fold(double soFar, double a, double b) {
    return switch (this) {
      case SUM -> soFar + a;
      case DOT -> soFar + a * b;
      case PRODUCT -> soFar * a;
      case MIN -> Math.min(soFar, a);
      case MAX -> Math.max(soFar, a);
    };
  }
}
