package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/** Every band is 4.5 standard errors: a false alarm in 150,000 checks, and 0.5% for all here. */
class GaussianTest {
  private static final double BAND = 4.5;
  private static final int COUNT = 1 << 23;
  private static final double[] NUMBERS = draw(StreamKey.of(1), COUNT);
  private static final NormalDistribution NORMAL = new NormalDistribution();

  private static double[] draw(StreamKey key, int count) {
    Streams streams = new Streams(ScalarKernel.INSTANCE);
    streams.seed(key);
    double[] numbers = new double[count];
    streams.normals(numbers, 0, count);
    return numbers;
  }

  private static void assertMean(DoubleUnaryOperator function, double mean, double variance) {
    assertThat(Arrays.stream(NUMBERS).map(function).average().orElseThrow())
        .isCloseTo(mean, within(BAND * Math.sqrt(variance / COUNT)));
  }

  /** Tests the numbers and their squares, since the two of a pair share their length. */
  private static void assertUncorrelated(
      double[] a, int first, double[] b, int second, int stride) {
    double products = 0;
    double squares = 0;
    int n = 0;
    for (; Math.max(first, second) + n * stride < a.length; n++) {
      double x = a[first + n * stride];
      double y = b[second + n * stride];
      products += x * y;
      squares += (x * x - 1) * (y * y - 1) / 2;
    }
    assertThat(products / Math.sqrt(n)).isCloseTo(0, within(BAND));
    assertThat(squares / Math.sqrt(n)).isCloseTo(0, within(BAND));
  }

  @Test
  void moments() {
    assertMean(x -> x, 0, 1);
    assertMean(x -> x * x, 1, 2);
    assertMean(x -> x * x * x, 0, 15);
    assertMean(x -> x * x * x * x, 3, 96);
    assertMean(x -> Math.pow(x, 6), 15, 10_170);
  }

  @Test
  void tails() {
    for (double edge : new double[] {1, 2, 3, 4, 4.5}) {
      double p = NORMAL.cumulativeProbability(-edge);
      assertMean(x -> x > edge ? 1 : 0, p, p);
      assertMean(x -> x < -edge ? 1 : 0, p, p);
    }
  }

  @Test
  void kolmogorovSmirnov() {
    double[] sorted = Arrays.copyOf(NUMBERS, COUNT / 8);
    Arrays.sort(sorted);
    double distance = 0;
    for (int i = 0; i < sorted.length; i++) {
      distance =
          Math.max(
              distance,
              Math.abs(NORMAL.cumulativeProbability(sorted[i]) - (i + 0.5) / sorted.length));
    }
    // Exceeded with probability 2 exp(−2 × 2.3²) = 5e-5.
    assertThat(distance * Math.sqrt(sorted.length)).isLessThan(2.3);
  }

  @Test
  void lanesAreUncorrelated() {
    for (int a = 0; a < 16; a++) {
      for (int b = 0; b < a; b++) {
        assertUncorrelated(NUMBERS, a, NUMBERS, b, 16);
      }
    }
  }

  @Test
  void rowsAndPairsAreUncorrelated() {
    for (int lag : new int[] {16, 32, 48, 64, 512, 1024}) {
      assertUncorrelated(NUMBERS, 0, NUMBERS, lag, 1);
    }
  }

  @Test
  void neighbouringSeedsAndBlocksAreUncorrelated() {
    for (int i = 0; i < 20; i++) {
      assertUncorrelated(
          draw(StreamKey.of(i), 1 << 16), 0, draw(StreamKey.of(i + 1), 1 << 16), 0, 1);
      StreamKey term = StreamKey.of(1).child(0);
      assertUncorrelated(draw(term.child(i), 1 << 16), 0, draw(term.child(i + 1), 1 << 16), 0, 1);
    }
  }
}
