package mlp.internal.block;

import java.util.Arrays;

/**
 * The count, means and central sums of some samples. States merge without loss of precision. Where
 * only groups of samples are independent, the sums are those of as many independent samples with
 * the same standard error.
 *
 * @param squares Σ (sample − mean)², for each row
 * @param cubes the third powers, for the first rows alone, as with the fourth
 */
public record Moments(
    long count, double[] mean, double[] squares, double[] cubes, double[] fourthPowers) {

  public static Moments none(int rows, int values) {
    return blank(0, rows, values);
  }

  /** Zeros, for whoever made it to fill in. */
  public static Moments blank(long count, int rows, int values) {
    return new Moments(
        count, new double[rows], new double[rows], new double[values], new double[values]);
  }

  /** The reverse of {@link #numbers}. */
  public static Moments of(long count, double[] numbers, int values) {
    int rows = numbers.length / 2 - values;
    return new Moments(
        count,
        Arrays.copyOfRange(numbers, 0, rows),
        Arrays.copyOfRange(numbers, rows, 2 * rows),
        Arrays.copyOfRange(numbers, 2 * rows, 2 * rows + values),
        Arrays.copyOfRange(numbers, 2 * rows + values, numbers.length));
  }

  /** Of samples that are indexed [row][sample], with all the powers for each row. */
  public static Moments of(double[][] samples) {
    Moments all = blank(samples[0].length, samples.length, samples.length);
    for (int row = 0; row < samples.length; row++) {
      all.mean[row] = Arrays.stream(samples[row]).reduce(0, Double::sum) / all.count;
      for (double sample : samples[row]) {
        double gap = sample - all.mean[row];
        all.squares[row] += gap * gap;
        all.cubes[row] += gap * gap * gap;
        all.fourthPowers[row] += gap * gap * gap * gap;
      }
    }
    return all;
  }

  public double[] numbers() {
    double[] numbers = Arrays.copyOf(mean, 2 * (mean.length + cubes.length));
    System.arraycopy(squares, 0, numbers, mean.length, mean.length);
    System.arraycopy(cubes, 0, numbers, 2 * mean.length, cubes.length);
    System.arraycopy(fourthPowers, 0, numbers, 2 * mean.length + cubes.length, cubes.length);
    return numbers;
  }

  /** By the pairwise formulas of Chan, Golub and LeVeque, and of Pébay for the higher powers. */
  public Moments plus(Moments other) {
    if (count == 0 || other.count == 0) {
      return count == 0 ? other : this;
    }
    Moments sum = blank(count + other.count, mean.length, cubes.length);
    double n = (double) count + other.count;
    double a = count / n;
    double b = other.count / n;
    for (int row = 0; row < mean.length; row++) {
      double gap = other.mean[row] - mean[row];
      double between = gap * gap * n * a * b;
      sum.mean[row] = mean[row] + gap * b;
      sum.squares[row] = squares[row] + other.squares[row] + between;
      if (row < cubes.length) {
        sum.cubes[row] =
            cubes[row]
                + other.cubes[row]
                + gap * (between * (a - b) + 3 * (a * other.squares[row] - b * squares[row]));
        double second =
            between * (a * a - a * b + b * b)
                + 6 * (a * a * other.squares[row] + b * b * squares[row]);
        sum.fourthPowers[row] =
            fourthPowers[row]
                + other.fourthPowers[row]
                + gap * (gap * second + 4 * (a * other.cubes[row] - b * cubes[row]));
      }
    }
    return sum;
  }

  /**
   * With some rows taken from a part of the samples. Their sums become those of all the samples
   * with the same standard error, and the same effective sample size.
   */
  public Moments withRowsOf(Moments part, int from, int to) {
    Moments joined =
        new Moments(count, mean.clone(), squares.clone(), cubes.clone(), fourthPowers.clone());
    double k = (double) count / part.count;
    for (int row = from; row < to; row++) {
      joined.mean[row] = part.mean[row];
      joined.squares[row] = part.squares[row] * k * (count - 1) / (part.count - 1);
      if (row < cubes.length) {
        joined.cubes[row] = part.cubes[row] * k * k * k;
        joined.fourthPowers[row] = part.fourthPowers[row] * k * k * k * k;
      }
    }
    return joined;
  }

  /** Some of its rows. Those with higher powers must come first. */
  public Moments rows(int[] rows) {
    Moments some =
        blank(
            count,
            rows.length,
            (int) Arrays.stream(rows).filter(row -> row < cubes.length).count());
    for (int i = 0; i < rows.length; i++) {

      some.mean[i] = mean[rows[i]];
      some.squares[i] = squares[rows[i]];
      if (i < some.cubes.length) {
        some.cubes[i] = cubes[rows[i]];
        some.fourthPowers[i] = fourthPowers[rows[i]];
      }
    }
    return some;
  }

  /** Of one sample; NaN if there are fewer than two. */
  public double variance(int row) {
    return count < 2 ? Double.NaN : squares[row] / (count - 1);
  }

  public double squaredError(int row) {
    return variance(row) / count;
  }

  public double rootMeanSquare(int row) {
    return StrictMath.hypot(mean[row], Math.sqrt(squares[row] / count));
  }

  /** 3 for a normal law, and about 1/p for an event of small probability p; 3 if it is unknown. */
  public double kurtosis(int row) {
    // Samples that span more than the range of their fourth powers are carried by the largest.
    if (row < cubes.length
        && squares[row] > 0
        && !(fourthPowers[row] > 0 && fourthPowers[row] < Double.POSITIVE_INFINITY)) {
      return (double) count;
    }
    double kurtosis =
        row < cubes.length ? count * (fourthPowers[row] / squares[row] / squares[row]) : 3;
    return Double.isFinite(kurtosis) ? Math.max(1, Math.min((double) count, kurtosis)) : 3;
  }
}
