package mlp.internal.probe;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;

/**
 * How large one row of a term gets, and how rarely.
 *
 * @param sizes by how much it exceeds its ordinary range, falling
 * @param chances for each size, an upper estimate of the chance of reaching it, rising
 */
public record TailCurve(double[] sizes, double[] chances) {
  public static final TailCurve NONE = new TailCurve(new double[0], new double[0]);

  /** An event that N samples never showed has a chance below 3/N, 95 times in 100. */
  public static final double UNSEEN = 3;

  /** Tuned: covers the error of reading a chance off a few samples. */
  static final double SAFETY = 2;

  /** The part of the mean that comes from events which so many samples may have missed. */
  public double missedBy(double samples) {
    double sum = 0;
    double below = 0;
    for (int j = 0; j < sizes.length; j++) {
      double chance = Math.min(chances[j], UNSEEN / samples);
      sum += sizes[j] * (chance - below);
      below = chance;
    }
    return sum;
  }

  /** Without what lies within a distance of the middle, given the deviation of ordinary samples. */
  public TailCurve beyond(double distance, double deviation) {
    double cut = distance - Bulk.ORDINARY * deviation;
    return cut > 0
        ? new TailCurve(
            Arrays.stream(sizes).map(size -> Math.max(0, size - cut)).toArray(), chances)
        : this;
  }

  /** The root of the second moment of its events. */
  double spread() {
    double sum = 0;
    for (int j = 0; j < sizes.length; j++) {
      double size = sizes[j] / sizes[0];
      sum += size * size * (chances[j] - (j == 0 ? 0 : chances[j - 1]));
    }
    return sum == 0 ? 0 : sizes[0] * Math.sqrt(sum);
  }

  public TailCurve times(double factor) {
    return new TailCurve(Arrays.stream(sizes).map(size -> factor * size).toArray(), chances);
  }

  /** At each chance, the larger of the two sizes. */
  TailCurve max(TailCurve other) {
    TreeMap<Double, Double> points = new TreeMap<>();
    for (TailCurve curve : List.of(this, other)) {
      for (int j = 0; j < curve.sizes.length; j++) {
        points.merge(curve.chances[j], curve.sizes[j], Math::max);
      }
    }
    double[] largest = points.values().stream().mapToDouble(Double::doubleValue).toArray();
    for (int j = largest.length - 2; j >= 0; j--) {
      largest[j] = Math.max(largest[j], largest[j + 1]);
    }
    return new TailCurve(
        largest, points.keySet().stream().mapToDouble(Double::doubleValue).toArray());
  }
}
