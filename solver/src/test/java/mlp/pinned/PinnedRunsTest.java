package mlp.pinned;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Method;
import mlp.pinned.PinnedJob.Gradient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Whole answers, with the keys of the blocks, fits and answers that their runs store. If the blocks
 * are the same, a change here needs a new version of the stopping rule.
 */
class PinnedRunsTest {
  private static final Equation DAMPED = Equation.of(1, 1, "-8 * u + cos(x[1])", "1");

  private static String assertRecorded(String name, Equation equation, Method method)
      throws IOException {
    List<String> lines = Internals.solve(equation, method);
    Recorded.assertSame("answers.txt", name, lines);
    return String.join("\n", lines);
  }

  /** Loose where the error of the steps shrinks slowly. */
  private static double tolerance(PinnedJob job) {
    return switch (job) {
      case ABSORBING_IN_STEPS, OF_T_IN_STEPS, NONLOCAL_WITH_JUMPS_AND_WALLS -> 0.15;
      default -> job.isGuided() ? 0.01 : 0.03;
    };
  }

  @ParameterizedTest
  @EnumSource
  void eachKindOfJob(PinnedJob job) throws IOException {
    Method method = job.method(Gradient.OWN).tolerance(tolerance(job));
    assertThat(assertRecorded(job.name(), job.equation(Gradient.OWN), method)).contains(": OK");
  }

  @Test
  void aToleranceOnTheGradientInAutomaticSteps() throws IOException {
    PinnedJob job = PinnedJob.AUTOMATIC_STEPS;
    Method method = job.method(Gradient.READ).tolerance(0.02).gradientTolerance(0.01);
    assertRecorded("gradient tolerance", job.equation(Gradient.READ), method);
  }

  @Test
  void theGuideWinsTheRace() throws IOException {
    Method method = Method.coupled().tolerance(2e-5).maxDraws(3e7).quasiRandom(false);
    assertThat(assertRecorded("the guide wins", DAMPED, method)).contains(": OK", "guide on");
  }

  @Test
  void importanceSamplingWinsTheRace() throws IOException {
    Equation rare =
        Equation.of(3, 1, "-0.1 * u", "max(x) > 9")
            .with(Diffusion.brownian().jumps(1, "0.5 * normal"));
    Method method = Method.coupled().relativeTolerance(0.1);
    assertThat(assertRecorded("importance sampling wins", rare, method)).contains(": OK");
  }

  @Test
  void theGuideLosesTheRace() throws IOException {
    Method method = Method.coupled().tolerance(1e-5).maxDraws(5e6).guess("30 * sin(9 * x[1])");
    Equation equation = Equation.of(1, 0.5, "sin(u)", "cos(x[1])");
    assertThat(assertRecorded("the guide loses", equation, method))
        .contains("The guide was tried, and did no better");
  }

  @Test
  void aGuidedRunGivesUp() throws IOException {
    PinnedJob job = PinnedJob.GUIDED_BY_A_GUESS;
    Method method = job.method(Gradient.OWN).tolerance(1e-9).maxDraws(1.5e6);
    assertThat(assertRecorded("gives up with the guide", job.equation(Gradient.OWN), method))
        .contains("TOLERANCE_NOT_MET", "The run used the guide");
  }

  @Test
  void aRunBetweenWallsGivesUp() throws IOException {
    PinnedJob job = PinnedJob.NONLOCAL_WITH_JUMPS_AND_WALLS;
    Method method = job.method(Gradient.OWN).tolerance(1e-6).maxDraws(2e6);
    assertThat(assertRecorded("gives up between walls", job.equation(Gradient.OWN), method))
        .contains("TOLERANCE_NOT_MET");
  }
}
