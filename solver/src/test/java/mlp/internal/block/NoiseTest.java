package mlp.internal.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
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

class NoiseTest {
  private static final int POINTS = 4096;

  /** The midpoint rule, whose points have an index. */
  private static final class Midpoints implements Noise {
    private long first;

    @Override
    public void seed(StreamKey key) {}

    @Override
    public void startSamples(long index, int dimension) {
      assertThat(dimension).isEqualTo(1);
      first = index;
    }

    @Override
    public void normals(double[] cells, int out, int size) {
      uniforms(cells, out, size);
      for (int i = out; i < out + size; i++) {
        cells[i] = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(cells[i]);
      }
    }

    @Override
    public void uniforms(double[] cells, int out, int lanes) {
      for (int lane = 0; lane < lanes; lane++) {
        cells[out + lane] = (first + lane + 0.5) / POINTS;
      }
    }
  }

  /** Random points would be off by 7e-3. */
  @Test
  void blocksTakeConsecutiveRangesOfTheNoiseThatTheyAreGiven() {
    Model model =
        Problem.of(Known.spec(Equation.of(1, 1, "0", "cos(x[1])"), Method.coupled(), 0)).model();
    Worker worker =
        new Worker(
            model, 0, Kernels.select(KernelChoice.AUTO).kernel(), new Midpoints(), () -> false);
    Scheme.Variant plain = new Scheme.Variant(false, 1, false, Pairing.NONE);
    double mean = 0;
    for (int quarter = 0; quarter < 4; quarter++) {
      Block block = new Block(plain, 0, Scheme.TERMINAL, quarter * POINTS / 4, POINTS / 4);
      mean += worker.run(block, List.of(), null).numbers()[0] / 4;
    }
    assertThat(mean).isCloseTo(Math.exp(-0.5), within(5e-5));
  }
}
