package mlp.internal.formula;

import java.util.List;

/**
 * A function of three numbers that is given by a table, and not by a formula. A partial derivative
 * of the orders p, q and r has the number 16p + 4q + r.
 */
public interface Tabulated {

  /** What differentiating by an argument adds to the number of a derivative. */
  static int stride(int argument) {
    return 16 >> (2 * argument);
  }

  static int order(int derivative, int argument) {
    return derivative / stride(argument) % 4;
  }

  /**
   * {@link Node#SCALAR}, or the number of functions that it holds. Those share the first argument,
   * and each has its own row of the second, if it reads that, and of each result.
   */
  default int length() {
    return Node.SCALAR;
  }

  /** One of those functions. Equal calls give equal tables. */
  default Tabulated row(int row) {
    return this;
  }

  /** The highest order, at most 3, of a derivative by this argument; further ones count as 0. */
  int degree(int argument);

  /**
   * Writes some distinct derivatives within those orders, since together they cost little more than
   * one. All is in {@code cells}, as rows of {@code lanes} numbers: the arguments start at a, b and
   * c, and the results follow each other from {@code out} on, clear of the arguments.
   */
  void derivativesAt(List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes);
}
