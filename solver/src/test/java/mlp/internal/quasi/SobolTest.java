package mlp.internal.quasi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import mlp.Runs;
import mlp.internal.block.Moments;
import mlp.internal.kernel.StreamKey;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SobolTest {
  private static final int POINTS = 256;

  /** Indexed [row][sample]. */
  private static int[][] samples(int[] dimensions, int lanes, long seed, long first) {
    Sobol sobol = new Sobol(dimensions, lanes, StreamKey.of(seed));
    int[][] samples = new int[dimensions.length][POINTS * Sobol.SCRAMBLINGS];
    for (int done = 0; done < samples[0].length; done += lanes) {
      int[] tile = sobol.tile((first + done) / lanes);
      for (int row = 0; row < dimensions.length; row++) {
        System.arraycopy(tile, row * lanes, samples[row], done, lanes);
      }
    }
    return samples;
  }

  private static IntStream of(int scrambling) {
    return IntStream.range(0, POINTS).map(point -> point * Sobol.SCRAMBLINGS + scrambling);
  }

  /**
   * Commons Math has the first 1,000 dimensions. In Gray's order, point 2^(k+1) − 1 is number k.
   */
  @Test
  void theDirectionsAreThoseOfAnotherLibrary() {
    SobolSequenceGenerator other = new SobolSequenceGenerator(1000);
    int[][] own = Directions.upTo(1000);
    for (int bit = 0; bit < 30; bit++) {
      double[] point = other.skipTo((2 << bit) - 1);
      for (int dimension = 0; dimension < point.length; dimension++) {
        assertThat(Integer.toUnsignedLong(own[dimension][bit]) * 0x1p-32)
            .isEqualTo(point[dimension]);
      }
    }
  }

  @Test
  void everyCoordinateIsStratifiedUpToTheLast() {
    int[] dimensions = IntStream.range(0, Directions.DIMENSIONS).toArray();
    Sobol sobol = new Sobol(dimensions, 16, StreamKey.of(1));
    int[] strata = new int[dimensions.length * Sobol.SCRAMBLINGS];
    for (int point = 0; point < 32; point++) {
      int[] tile = sobol.tile(point);
      Arrays.setAll(strata, cell -> strata[cell] | 1 << (tile[cell] >>> 27));
    }
    assertThat(strata).containsOnly(-1);
  }

  /** The first two coordinates are a (0, 2)-sequence: one point to each box of the area 1/256. */
  @ParameterizedTest
  @CsvSource({"16, 0", "64, 4096", "256, 1099511627776"})
  void eachScramblingOfAnAlignedRangeIsANet(int lanes, long first) {
    int[][] samples = samples(new int[] {0, 1}, lanes, 2, first);
    for (int scrambling = 0; scrambling < Sobol.SCRAMBLINGS; scrambling++) {
      for (int digits = 1; digits < 8; digits++) {
        int across = digits;
        IntStream boxes =
            of(scrambling)
                .map(i -> samples[0][i] >>> (32 - across) << 8 | samples[1][i] >>> (24 + across));
        assertThat(boxes.distinct()).hasSize(POINTS);
      }
    }
  }

  /**
   * Nested scrambling leaves the mean of n points the variance 1/(12 n³); a shift alone, 1/(12 n²).
   */
  @Test
  void theScramblingsHaveOwensVariance() {
    int points = 4;
    double[] errors = new double[1000 * Sobol.SCRAMBLINGS];
    for (int seed = 0; seed < 1000; seed++) {
      int[] tile = new Sobol(new int[] {0}, points * Sobol.SCRAMBLINGS, StreamKey.of(seed)).tile(0);
      for (int lane = 0; lane < tile.length; lane++) {
        errors[seed * Sobol.SCRAMBLINGS + lane % Sobol.SCRAMBLINGS] +=
            tile[lane] * 0x1p-32 / points;
      }
    }
    Moments squares = Moments.of(new double[][] {Arrays.stream(errors).map(e -> e * e).toArray()});
    assertThat(squares.mean()[0])
        .isCloseTo(1.0 / (12 * 64), within(Runs.BAND * Math.sqrt(squares.squaredError(0))));
  }

  @Test
  void aTileDoesNotDependOnTheWayToIt() {
    Sobol wandering = new Sobol(new int[] {2, 0, 1}, 32, StreamKey.of(3));
    for (long tile : new Random(1).longs(20, 0, 1L << 40).toArray()) {
      assertThat(wandering.tile(tile))
          .isEqualTo(new Sobol(new int[] {2, 0, 1}, 32, StreamKey.of(3)).tile(tile));
    }
  }
}
