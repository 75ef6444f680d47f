package mlp.internal.probe;

import java.util.Arrays;
import org.apache.commons.math3.util.KthSelector;

/** The centre of some samples, and their spread about it by two measures. */
record Bulk(double median, double medianDeviation, double deviation) {
  /** The central limit theorem takes care of samples within so many standard deviations. */
  static final double ORDINARY = 5;

  /** Tuned: an event that one sample in so many shows is common enough. */
  private static final int TRIMMED = 512;

  static Bulk of(double[] samples) {
    double median = middle(samples);
    double[] distances = new double[samples.length];
    double largest = 0;
    for (int i = 0; i < samples.length; i++) {
      distances[i] = Math.abs(samples[i] - median);
      largest = Math.max(largest, distances[i]);
    }
    double squares = 0;
    for (double distance : distances) {
      squares += (distance / largest) * (distance / largest);
    }
    return new Bulk(
        median,
        middle(distances),
        largest == 0 ? 0 : largest * Math.sqrt(squares / samples.length));
  }

  /** Without its furthest samples, since a rare event among them would pass for ordinary. */
  static Bulk trimmed(double[] samples) {
    double median = middle(samples);
    double[] distances = Arrays.stream(samples).map(s -> Math.abs(s - median)).sorted().toArray();
    int kept = Math.max(0, samples.length - 2 - samples.length / TRIMMED);
    return of(
        Arrays.stream(samples)
            .filter(sample -> kept > 0 && Math.abs(sample - median) <= distances[kept - 1])
            .toArray());
  }

  private static double middle(double[] samples) {
    return samples.length == 0
        ? 0
        : new KthSelector().select(samples.clone(), null, samples.length / 2);
  }

  /** By how much a sample lies beyond the ordinary ones, or 0. */
  double excess(double sample) {
    return Math.max(0, Math.abs(sample - median) - ORDINARY * deviation);
  }
}
