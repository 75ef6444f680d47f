package mlp.generated;

import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;

/** Laws, quadrature and roots for the truths. Tails keep their relative accuracy. */
final class Numerics {
  private static final int PANELS = 1000;

  private Numerics() {}

  static double normalDensity(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  static double normalTail(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  /** The z whose normal tail is the chance. */
  static double deviations(double chance) {
    return fallsTo(chance, Numerics::normalTail, -10, 10);
  }

  /** The chance of at least k successes in n trials. */
  static double atLeast(int k, int n, double each) {
    return Beta.regularizedBeta(each, k, n - k + 1);
  }

  /** The mean of a term over a Poisson count. */
  static double overPoisson(double mean, IntToDoubleFunction term) {
    double sum = 0;
    double chance = Math.exp(-mean);
    for (int n = 0; n < 40 + 3 * mean; n++) {
      sum += chance * term.applyAsDouble(n);
      chance *= mean / (n + 1);
    }
    return sum;
  }

  /** By two-point Gauss rules, which never touch the ends. */
  static double integral(DoubleUnaryOperator f, double from, double to) {
    double width = (to - from) / PANELS;
    double offset = width / Math.sqrt(12);
    double sum = 0;
    for (int panel = 0; panel < PANELS; panel++) {
      double middle = from + (panel + 0.5) * width;
      sum += f.applyAsDouble(middle - offset) + f.applyAsDouble(middle + offset);
    }
    return sum * width / 2;
  }

  /** Where a falling function meets a level, to four decimals so that it reads well in a job. */
  static double fallsTo(double level, DoubleUnaryOperator f, double from, double to) {
    double low = from;
    double high = to;
    while (high - low > 1e-5) {
      double middle = (low + high) / 2;
      if (f.applyAsDouble(middle) > level) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.rint(low * 1e4) / 1e4;
  }
}
