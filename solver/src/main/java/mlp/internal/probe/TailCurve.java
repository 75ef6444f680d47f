package mlp.internal.probe;

import java.util.Arrays;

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
    double[] all = Arrays.copyOf(chances, chances.length + other.chances.length);
    System.arraycopy(other.chances, 0, all, chances.length, other.chances.length);
    Arrays.sort(all);
    int count = 0;
    for (double chance : all) {
      if (count == 0 || Double.compare(chance, all[count - 1]) != 0) {
        all[count++] = chance;
      }
    }
    TailCurve both = new TailCurve(new double[count], Arrays.copyOf(all, count));
    Arrays.fill(both.sizes, Double.NEGATIVE_INFINITY);
    both.raiseTo(this);
    both.raiseTo(other);
    for (int j = count - 2; j >= 0; j--) {
      both.sizes[j] = Math.max(both.sizes[j], both.sizes[j + 1]);
    }
    return both;
  }

  /** The other curve's chances must be among this one's. */
  private void raiseTo(TailCurve other) {
    for (int j = 0; j < other.sizes.length; j++) {
      int at = Arrays.binarySearch(chances, other.chances[j]);
      sizes[at] = Math.max(sizes[at], other.sizes[j]);
    }
  }
}
