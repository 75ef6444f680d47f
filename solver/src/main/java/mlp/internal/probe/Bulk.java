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
    double median = middle(samples.clone());
    double[] distances = distances(samples, median);
    double deviation = rootMeanSquare(distances);
    return new Bulk(median, middle(distances), deviation);
  }

  /** Without its furthest samples, since a rare event among them would pass for ordinary. */
  static Bulk trimmed(double[] samples) {
    return trimmed(samples, middle(samples.clone()));
  }

  /** The same, if their median is known. */
  static Bulk trimmed(double[] samples, double median) {
    int dropped = 2 + samples.length / TRIMMED;
    if (samples.length <= dropped) {
      return of(new double[0]);
    }
    double reach = largest(distances(samples, median), dropped + 1)[0];
    double[] near = new double[samples.length];
    int count = 0;
    for (double sample : samples) {
      near[count] = sample;
      count += Math.abs(sample - median) <= reach ? 1 : 0;
    }
    return of(Arrays.copyOf(near, count));
  }

  /** The last few that a sort would give. */
  private static double[] largest(double[] numbers, int count) {
    double[] largest = Arrays.copyOf(numbers, count);
    Arrays.sort(largest);
    for (int i = count; i < numbers.length; i++) {
      if (Double.compare(numbers[i], largest[0]) > 0) {
        largest[0] = numbers[i];
        Arrays.sort(largest);
      }
    }
    return largest;
  }

  private static double[] distances(double[] samples, double centre) {
    double[] distances = new double[samples.length];
    for (int i = 0; i < samples.length; i++) {
      distances[i] = Math.abs(samples[i] - centre);
    }
    return distances;
  }

  private static double rootMeanSquare(double[] distances) {
    double largest = 0;
    for (double distance : distances) {
      largest = Math.max(largest, distance);
    }
    double squares = 0;
    for (double distance : distances) {
      squares += (distance / largest) * (distance / largest);
    }
    return largest == 0 ? 0 : largest * Math.sqrt(squares / distances.length);
  }

  private static double middle(double[] scratch) {
    return scratch.length == 0 ? 0 : new KthSelector().select(scratch, null, scratch.length / 2);
  }

  /** By how much a sample lies beyond the ordinary ones, or 0. */
  double excess(double sample) {
    return Math.max(0, Math.abs(sample - median) - ORDINARY * deviation);
  }
}
