package mlp.internal.exercise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.estimate.Transforms;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.series.Errand;
import mlp.internal.series.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartsTest {
  private static Compiled compiled(int d) {
    String payoff = "max(max(x) - 100, 0)";
    Equation equation =
        Equation.of(d, 1, "-0.05 * u", payoff)
            .with(Diffusion.geometric().sigma(0.2).jumps(1, "0.1 * normal"))
            .exercise(mlp.Exercise.of(payoff).evenly(0.25, 1, 4));
    return new Compiled(
        Transforms.withLinearPart(Problem.of(Known.spec(equation, Method.coupled(), 100))));
  }

  /** A run finds a fit that this JVM has made, so the tests of whole runs compare none. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFitHasTheSameBitsOnEveryKernel(int d) {
    Compiled compiled = compiled(d);
    FitTask fit = new FitTask(compiled, Design.ladder(compiled.parts().features(), d).get(0), 0);
    assertThat(Errand.run(fit, Kernels.select(KernelChoice.SIMD).kernel(), () -> {}))
        .isEqualTo(Errand.run(fit, ScalarKernel.INSTANCE, () -> {}));
  }

  /** Values that approach 1 like a h^p + b h^2p must have that limit inside, once they have any. */
  @Test
  void theLimitOfHalvingsHoldsForEveryOrder() {
    Random random = new Random(25);
    for (int trial = 0; trial < 300; trial++) {
      double order = List.of(0.5, 1.0, 2.0).get(trial % 3);
      double a = random.nextGaussian();
      double b = 0.3 * a * (2 * random.nextDouble() - 1);
      List<Bounds> last =
          DoubleStream.of(1.0 / 8, 1.0 / 16, 1.0 / 32)
              .map(h -> 1 + a * Math.pow(h, order) + b * Math.pow(h, 2 * order))
              .mapToObj(value -> new Bounds(value, value, 1e-9, 1e-9))
              .toList();
      Bounds limit = Halvings.limit(last, 0, order < 1 ? Math.sqrt(0.5) : 0.5, 0, 0);
      assertThat(1.0).isBetween(limit.lower(), limit.upper());
      assertThat(limit.gap()).isLessThan(20 * Math.abs(last.get(2).low() - 1));
    }
  }

  @Test
  void changesThatDoNotShrinkBoundNothing() {
    List<Bounds> last = DoubleStream.of(1, 2, 3).mapToObj(Bounds::exactly).toList();
    assertThat(Halvings.limit(last, 0, 0.5, 0, 0).gap()).isInfinite();
  }
}
