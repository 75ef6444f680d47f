package mlp.internal.formula;

/**
 * A function of three numbers that is given by a table, and not by a formula. A partial derivative
 * of the orders p, q and r has the number 16p + 4q + r.
 */
public interface Tabulated {
  /** How many derivatives have a number. */
  int DERIVATIVES = 64;

  /** What differentiating by an argument adds to the number of a derivative. */
  static int stride(int argument) {
    return 16 >> (2 * argument);
  }

  static int order(int derivative, int argument) {
    return derivative / stride(argument) % 4;
  }

  /** The highest order, at most 3, of a derivative by this argument; further ones count as 0. */
  int degree(int argument);

  /**
   * Writes each derivative within those orders at its number, since together they cost little more
   * than one.
   */
  void derivativesAt(double a, double b, double c, double[] out);
}
