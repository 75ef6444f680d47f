package mlp.internal.path;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import mlp.Diffusion;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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
      Paths paths = Paths.of(process, 1, 0.5).cells(37).as(member).count(300);
      List<Paths.Path> recomputed = paths.sample(Payoff.constant(2));
      int rows = paths.rows();
      assertThat(recomputed)
          .usingRecursiveComparison()
          .isEqualTo(paths.stored().sample(Payoff.constant(2)));
      assertThat(rows).isLessThan(paths.rows());
    }
  }

  @Test
  void memoryGrowsLikeTheRootOfTheSteps() {
    int few = Paths.of(Diffusion.euler(1000), 1).rows();
    assertThat(Paths.of(Diffusion.euler(100_000), 1).rows()).isLessThan(25 * few);
  }
}
