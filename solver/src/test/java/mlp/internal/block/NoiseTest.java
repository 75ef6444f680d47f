package mlp.internal.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Noise;
import mlp.internal.kernel.StreamKey;
import mlp.internal.model.Model;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
  private static final int POINTS = 4096;

  /** Points with an index, for samples of one normal number. */
  private abstract static class Indexed implements Noise {
    private long first;

    abstract double uniform(long sample, long tile);

    @Override
    public void seed(StreamKey key) {}

    @Override
    public void save(double[] cells, int out) {
      cells[out] = (double) first;
    }

    @Override
    public void restore(double[] cells, int from) {
      first = (long) cells[from];
    }

    @Override
    public void startSamples(long index, int dimension) {
      assertThat(dimension).isEqualTo(1);
      first = index;
    }

    @Override
    public void normals(double[] cells, int out, int lanes) {
      uniforms(cells, out, lanes);
      for (int i = out; i < out + lanes; i++) {
        cells[i] = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(cells[i]);
      }
    }

    @Override
    public void uniforms(double[] cells, int out, int lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        cells[out + lane] = uniform(first + lane, first / lanes);
      }
    }
  }

  private static final class Midpoints extends Indexed {
    @Override
    double uniform(long sample, long tile) {
      return (sample + 0.5) / POINTS;
    }
  }

  /** Each lane takes one point from each of 8 strata, in 8 tiles in a row. */
  private static final class Strata extends Indexed {
    private final SplittableRandom random = new SplittableRandom(1);

    @Override
    public int tilesPerGroup() {
      return 8;
    }

    @Override
    double uniform(long sample, long tile) {
      return (tile % 8 + random.nextDouble()) / 8;
    }
  }

  private static Worker worker(String g, Noise noise) {
    Model model = Problem.of(Known.spec(Equation.of(1, 1, "0", g), Method.coupled(), 0)).model();
    return new Worker(model, 0, Kernels.select(KernelChoice.AUTO).kernel(), noise, () -> false);
  }

  /** A uniform sample has the variance 1/12, and 1/(12·8²) within its stratum. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void errorsAreMeasuredBetweenIndependentGroups(boolean mirrored) {
    Worker worker = worker("normcdf(x[1])", new Strata());
    Scheme.Variant variant = new Scheme.Variant(false, 1, mirrored, Pairing.NONE);
    Moments all = Moments.none(3, 1);
    for (int block = 0; block < 4; block++) {
      Outcome part = worker.run(new Block(variant, 0, 0, block * POINTS, POINTS), List.of(), null);
      all = all.plus(Moments.of(POINTS, part.numbers(), 1));
    }
    int row = mirrored ? 2 : 0;
    double error = Math.sqrt(1.0 / (12 * 64) / all.count());
    assertThat(all.mean()[row]).isCloseTo(0.5, within(4.5 * error));
    // The error's own relative error is 1/√(2 × 2048 groups).
    assertThat(Math.sqrt(all.squaredError(row))).isCloseTo(error, within(4.5 * error / 64));
    assertThatThrownBy(() -> worker.run(new Block(variant, 0, 0, 0, 256), List.of(), null))
        .hasMessageContaining("cuts a group");
  }

  /** Random points would be off by 7e-3. */
  @Test
  void blocksTakeConsecutiveRangesOfTheNoiseThatTheyAreGiven() {
    Worker worker = worker("cos(x[1])", new Midpoints());

    double mean = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
      Block block =
          new Block(Scheme.Variant.PLAIN, 0, Scheme.TERMINAL, quarter * POINTS / 4, POINTS / 4);
      mean += worker.run(block, List.of(), null).numbers()[0] / 4;
    }
    assertThat(mean).isCloseTo(Math.exp(-0.5), within(5e-5));
  }
}
