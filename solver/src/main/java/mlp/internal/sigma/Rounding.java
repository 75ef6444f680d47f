package mlp.internal.sigma;

/** Infers from the digits of some correlations how far saving them may have moved each. */
final class Rounding {
  /** An error that needs no mention: well above that of double precision at any side. */
  static final double NEGLIGIBLE = 1e-9;

  /** Half of the second decimal. Whoever writes 0.9 does not mean anything from 0.85 to 0.95. */
  private static final double COARSEST = 0.005;

  /** Two units in the last place of a float near 1, for the arithmetic that led to it. */
  private static final double SINGLE_PRECISION = 2 * Math.ulp(1f);

  /** A number this near to a short decimal is that decimal, after some arithmetic in doubles. */
  private static final double SAME = 1e-14;

  private Rounding() {}

  /**
   * Half a unit in the last digit of the largest entry below 1, if that has as many significant
   * power as the longest. This covers both a fixed number of decimals and one of digits. If every
   * entry could be a printed float, the error is at least that of single precision.
   */
  static double of(double[][] rows) {
    double longest = 1;
    double largest = 0;
    boolean floats = true;
    for (double[] row : rows) {
      for (double entry : row) {
        double size = Math.abs(entry);
        if (size >= NEGLIGIBLE) {
          double shift = shift(size);
          double length = length(size * shift);
          longest = Math.max(longest, length);
          largest = size < 1 - SAME ? Math.max(largest, size) : largest;
          floats &= Math.abs(size - (float) size) <= 0.5 / (length * shift) + SAME;
        }
      }
    }
    double half = 0.5 / (longest * (largest == 0 ? 1 : shift(largest)));
    return Math.max(floats ? SINGLE_PRECISION : NEGLIGIBLE, Math.min(COARSEST, half));
  }

  /** Ten to the number of decimals, of which those that are negligible do not count. */
  private static double length(double number) {
    double power = 1;
    while (power * NEGLIGIBLE < 0.5
        && Math.abs(number * power - Math.rint(number * power)) > SAME * power) {
      power *= 10;
    }
    return power;
  }

  /** The least power of ten that takes a positive number to 0.1 or more. */
  private static double shift(double size) {
    double shift = 1;
    while (size * shift < 0.1 - SAME) {
      shift *= 10;
    }
    return shift;
  }
}
