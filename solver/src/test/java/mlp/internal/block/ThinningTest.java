package mlp.internal.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import org.junit.jupiter.api.Test;

/** Without a tolerance of its own, the gradient of a stepped path is taken on some samples. */
class ThinningTest {
  private static final int SAMPLES = 1 << 23;

  /** X has no drift, so u = x² + 1 at any steps, and a sample of ∇u is 2X, of the variance 4. */
  private static Series sampled(Method method) {
    Equation equation =
        Equation.of(1, 1, "0", "x[1]^2").with(Diffusion.euler().sigma("1 + 1e-9 * sin(x)"));
    Problem problem = Problem.of(Known.spec(equation, method, 1.5));
    Scheme.Variant variant = new Scheme.Variant(false, 1, false, Pairing.NONE, 2);
    Series series = new Series(problem, variant, 0, 0);
    Worker worker = Worker.of(problem::model, variant, ScalarKernel.INSTANCE, () -> false);
    while (series.count() < SAMPLES) {
      Block block = series.blockAt(series.count(), SAMPLES);
      series.add(block, worker.run(block, List.of(), null));
    }
    return series;
  }

  @Test
  void theValueKeepsItsBitsAndTheGradientATrueError() {
    Series series = sampled(Method.coupled());
    Moments thinned = series.moments();
    double k = series.thinning();
    assertThat(k).isGreaterThan(3);
    Moments whole = sampled(Method.coupled().gradientTolerance(0.1)).moments();
    assertThat(thinned.mean()[0]).isEqualTo(whole.mean()[0]);
    // Over n normal samples, a variance errs by the part √(2/n), and a kurtosis by √(24/n).
    double band = Runs.BAND * Math.sqrt(k / SAMPLES);
    assertThat(whole.variance(1)).isCloseTo(4, within(band * 4 * Math.sqrt(2 / k)));
    assertThat(thinned.variance(1) / k).isCloseTo(4, within(band * 4 * Math.sqrt(2)));
    assertThat(thinned.kurtosis(1) / k).isCloseTo(3, within(band * Math.sqrt(24)));
    assertThat(thinned.mean()[1])
        .isCloseTo(3, within(Runs.BAND * Math.sqrt(thinned.squaredError(1))));
  }
}
