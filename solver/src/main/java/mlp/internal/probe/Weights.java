package mlp.internal.probe;

import mlp.internal.kernel.Elementary;

/** The weights of some samples, given by their logarithms; −∞ leaves a sample out. */
final class Weights {
  /** Derived: so many halvings find a power to within a part in 4,000. */
  private static final int HALVINGS = 12;

  private Weights() {}

  static double logSum(double[] logs) {
    double largest = largest(logs);
    double sum = 0;
    for (double log : logs) {
      sum += log == Double.NEGATIVE_INFINITY ? 0 : Elementary.exp(log - largest);
    }
    return sum == 0 ? largest : largest + Elementary.log(sum);
  }

  private static double largest(double[] logs) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      largest = Math.max(largest, log);
    }
    return largest;
  }

  /** Each to a power, and scaled to the sum 1. */
  static double[] normalised(double[] logs, double power) {
    double largest = largest(logs);
    double[] weights = new double[logs.length];
    double sum = 0;
    for (int i = 0; i < logs.length; i++) {
      weights[i] =
          logs[i] == Double.NEGATIVE_INFINITY ? 0 : Elementary.exp(power * (logs[i] - largest));
      sum += weights[i];
    }
    for (int i = 0; sum > 0 && i < logs.length; i++) {
      weights[i] /= sum;
    }
    return weights;
  }

  /** Normalised, with the largest power up to 1 that lets a share of the samples count. */
  static double[] tempered(double[] logs, double share) {
    double wanted = share * effectiveSize(normalised(logs, 0));
    double[] weights = normalised(logs, 1);
    if (effectiveSize(weights) >= wanted) {
      return weights;
    }
    double low = 0;
    double high = 1;
    for (int i = 0; i < HALVINGS; i++) {
      double middle = (low + high) / 2;
      if (effectiveSize(normalised(logs, middle)) >= wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return normalised(logs, low);
  }

  static double sum(double[] weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight;
    }
    return sum;
  }

  /** Kish's (Σw)²/Σw². */
  static double effectiveSize(double[] weights) {
    double sum = sum(weights);
    double squares = 0;
    for (double weight : weights) {
      squares += (weight / sum) * (weight / sum);
    }
    return sum == 0 ? 0 : 1 / squares;
  }
}
