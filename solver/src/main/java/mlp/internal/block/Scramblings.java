package mlp.internal.block;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import mlp.internal.quasi.Sobol;

/**
 * What each scrambling's points have given so far. Only these are independent of each other. The
 * arrays are indexed by row × {@link Sobol#SCRAMBLINGS} + scrambling.
 *
 * @param count the samples of all of them together
 * @param extremes the largest value of a single path, for each unknown, and then the negative of
 *     the least
 */
public record Scramblings(long count, double[] means, double[] extremes) {
  public static final Scramblings NONE = new Scramblings(0, new double[0], new double[0]);

  /** The reverse of {@link #numbers}, which start at an index. None are there for random points. */
  public static Scramblings of(long count, double[] numbers, int from, int unknowns) {
    int cut = Math.max(from, numbers.length - 2 * unknowns * Sobol.SCRAMBLINGS);
    return new Scramblings(
        count,
        Arrays.copyOfRange(numbers, from, cut),
        Arrays.copyOfRange(numbers, cut, numbers.length));
  }

  DoubleStream numbers() {
    return DoubleStream.concat(Arrays.stream(means), Arrays.stream(extremes));
  }

  public Scramblings plus(Scramblings other) {
    if (count == 0) {
      return other;
    }
    double share = (double) other.count / (count + other.count);
    Scramblings both = new Scramblings(count + other.count, means.clone(), extremes.clone());
    Arrays.setAll(both.means, i -> means[i] + (other.means[i] - means[i]) * share);
    Arrays.setAll(both.extremes, i -> Math.max(extremes[i], other.extremes[i]));
    return both;
  }

  private double mean(int row) {
    int first = row * Sobol.SCRAMBLINGS;
    double gaps = 0;
    for (int i = first; i < first + Sobol.SCRAMBLINGS; i++) {
      gaps += means[i] - means[first];
    }
    return means[first] + gaps / Sobol.SCRAMBLINGS;
  }

  /** Of the mean of them all. */
  public double squaredError(int row) {
    double mean = mean(row);
    double squares = 0;
    for (int i = row * Sobol.SCRAMBLINGS; i < (row + 1) * Sobol.SCRAMBLINGS; i++) {
      squares += (means[i] - mean) * (means[i] - mean);
    }
    return squares / (Sobol.SCRAMBLINGS - 1) / Sobol.SCRAMBLINGS;
  }

  /** How far from the mean a path has gone in each scrambling, rising. */
  public double[] reaches(int unknown) {
    double mean = mean(unknown);
    int highs = unknown * Sobol.SCRAMBLINGS;
    int lows = highs + extremes.length / 2;
    double[] reaches = new double[Sobol.SCRAMBLINGS];
    Arrays.setAll(reaches, i -> Math.max(extremes[highs + i] - mean, extremes[lows + i] + mean));
    Arrays.sort(reaches);
    return reaches;
  }
}
