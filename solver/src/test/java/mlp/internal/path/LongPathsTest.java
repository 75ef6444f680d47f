package mlp.internal.path;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.estimate.Forecasts;
import mlp.internal.series.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Long paths are computed again where short ones are stored. */
class LongPathsTest {
  static Stream<Diffusion> processes() {
    return Stream.of(
        Diffusion.euler(201).drift("-x").sigma("0.6 + 0.2 * sin(x)").correlation(0.3),
        Diffusion.euler().drift("if(t < 0.5, -x, t)").sigma(0.5).lower(0).absorbing("x[1] - t"),
        Diffusion.euler().drift("-sin(x)").jumps(30, "0.1 * exponential").lower(0).reflecting());
  }

  @ParameterizedTest
  @MethodSource("processes")
  void recomputingChangesNoBit(Diffusion process) {
    for (Paths.Member member : Paths.Member.values()) {
      Paths paths = Paths.of(process, 1, 0.5).cells(67).as(member).count(100);
      List<Paths.Path> recomputed = paths.sample(Payoff.constant(2));
      int rows = paths.rows();
      assertThat(recomputed)
          .usingRecursiveComparison()
          .isEqualTo(paths.stored().sample(Payoff.constant(2)));
      assertThat(rows).isLessThan(paths.rows());
    }
  }

  /** What two threads may each take of a heap of 512 MB. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6, 10})
  void anyStepsInFewDimensionsFitASmallHeap(int d) {
    for (int steps : new int[] {32, 64, 128, 3000, 10_000, 13_000, 30_000, 65_000, 100_000}) {
      Diffusion process = Diffusion.euler(steps).drift("-x").sigma("1 + 0.1 * sin(x)");
      Equation equation = Equation.of(d, 1, "sin(u) + du[1]", "cos(mean(x))").with(process);
      Problem problem = Problem.unexamined(Known.spec(equation, Method.coupled(), 0));
      assertThat(new Forecasts(problem).bytesPerThread())
          .as("%d steps", steps)
          .isLessThan(135L << 20);
    }
  }

  @Test
  void memoryGrowsLikeTheRootOfTheSteps() {
    int few = Paths.of(Diffusion.euler(1000), 1).rows();
    assertThat(Paths.of(Diffusion.euler(100_000), 1).rows()).isLessThan(25 * few);
  }
}
