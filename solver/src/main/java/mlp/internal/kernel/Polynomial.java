package mlp.internal.kernel;

/**
 * A polynomial, summed as even(x²) + x·odd(x²). The two halves do not wait for each other, as the
 * steps of Horner's rule would.
 */
public final class Polynomial {
  private final double[] coefficients;

  /** At least two coefficients, from the constant term up. */
  Polynomial(double... coefficients) {
    this.coefficients = coefficients;
  }

  public int degree() {
    return coefficients.length - 1;
  }

  public double coefficient(int power) {
    return coefficients[power];
  }

  double at(double x) {
    double square = x * x;
    return half(degree() & ~1, square) + half((degree() - 1) | 1, square) * x;
  }

  private double half(int highest, double square) {
    double sum = coefficients[highest];
    for (int power = highest - 2; power >= 0; power -= 2) {
      sum = sum * square + coefficients[power];
    }
    return sum;
  }
}
