package mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A result that is not ok must not mislead. Each refusal has a gentler twin that is solved. */
class UnfinishedTest {
  private static final Method SHORT = Method.coupled().maxDraws(3e6);
  private static final Method AMPLE = Method.coupled().tolerance(0.02).maxDraws(1e8);

  private static Result solve(double horizon, String f, String g, Method method) {
    return Solver.onThreads().solve(Equation.of(1, horizon, f, g), method);
  }

  private static void assertSolved(Result result, double truth) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.OK);
    assertThat(result.value()).isCloseTo(truth, within(2 * result.errorBound()));
  }

  private static void assertErrorUnknown(Result result) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.value()).isFinite();
    assertThat(result.errorBound()).isNaN();
    assertThat(result.biasEstimate()).isNaN();
    assertThat(result.gradientErrorBound()[0]).isNaN();
    assertThat(result.message().orElseThrow()).contains("error is unknown");
    assertThat(result.toString()).contains("error unknown").doesNotContain("standard error");
  }

  private static void assertDiverged(Result result) {
    assertThat(result.status()).as("%s", result).isEqualTo(Status.DIVERGED);
    assertThat(result.value()).isNaN();
    assertThat(result.message().orElseThrow()).contains("horizon").doesNotContain("max_draws");
  }

  @Test
  void aBoundThatIsOnlyTooWideIsKept() {
    Result result = solve(1, "0", "cos(x[1])", SHORT.tolerance(1e-6).guide(false));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.errorBound()).isBetween(1e-6, 1e-3);
    assertThat(result.value()).isCloseTo(Math.exp(-0.5), within(2 * result.errorBound()));
    assertThat(result.gradientErrorBound()[0]).isFinite();
    assertThat(result.message().orElseThrow()).doesNotContain("unknown");
  }

  @Test
  void aTailThatAHandfulOfSamplesCarryHasNoBound() {
    assertErrorUnknown(solve(1, "0", "1 / abs(x[1])", SHORT.guide(false)));
    assertErrorUnknown(solve(1, "0", "1 / abs(x[1])", SHORT.guide(false).repeats(2)));
    // E |W|^(−1/5) = 2^(−1/10) Γ(2/5)/√π.
    assertSolved(solve(1, "0", "abs(x[1])^(-0.2)", AMPLE), 1.167656);
  }

  /** No path reaches the jump, but it keeps the slope out of the paths. */
  @Test
  void affineLevelsThatStillRiseAreNotDivergence() {
    Method plain = Method.coupled().relativeTolerance(0.05).guide(false);
    Result rising = solve(1, "12 * u * (x[1] > -100)", "cos(x[1])", plain.maxDraws(3e6));
    assertErrorUnknown(rising);
    assertThat(rising.message().orElseThrow()).doesNotContain("clamp");
    assertSolved(solve(1, "4 * u * (x[1] > -100)", "cos(x[1])", plain), Math.exp(3.5));
  }

  /** u = (cos T)^(−1/2) at 0, by Cameron and Martin, and infinite from T = π/2 on. */
  @ParameterizedTest
  @CsvSource({"2.5, false", "2.5, true", "3, false", "3, true", "30, false"})
  void anInfiniteSolutionOfALinearEquationDiverges(double horizon, boolean guide) {
    assertDiverged(solve(horizon, "0.5 * x[1]^2 * u", "1", SHORT.guide(guide)));
  }

  @Test
  void theSameEquationIsSolvedBeforeThat() {
    assertSolved(solve(1, "0.5 * x[1]^2 * u", "1", AMPLE), 1 / Math.sqrt(Math.cos(1)));
  }

  @Test
  void growthThatTheSlopeExplainsIsNotDivergence() {
    Result result = solve(1, "(20 + sin(x[1])) * u", "x[1] > 4.5", SHORT.guide(false));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertSolved(solve(1, "20 * u", "cos(x[1])", AMPLE.relativeTolerance(0.01)), Math.exp(19.5));
  }

  @Test
  void aBlowUpDiverges() {
    assertDiverged(solve(2, "u^2", "1", SHORT));
    assertSolved(solve(0.3, "u^2", "1", AMPLE), 1 / 0.7);
  }

  @Test
  void aStiffFDivergesWithoutTheGuide() {
    assertDiverged(solve(1, "-200 * u^3", "1", SHORT.guide(false)));
    assertDiverged(solve(1, "-30 * u * (x[1] > -100)", "1", SHORT.guide(false)));
    assertSolved(solve(1, "-200 * u^3", "1", AMPLE), 1 / Math.sqrt(401));
  }

  @Test
  void anEscapedPathIsBlamedOnTheStepsOnlyIfTheJobChoseThem() {
    Equation mean = Equation.of(1, 2, "0", "x[1]");
    Solver solver = Solver.onThreads();
    Result explodes = solver.solve(mean.with(Diffusion.euler().drift("x^3")), AMPLE, 0, 1);
    assertThat(explodes.message().orElseThrow())
        .contains("the solver's last try", "process.drift")
        .doesNotContain("too long");
    Result coarse = solver.solve(mean.with(Diffusion.euler(20).drift("-x^3")), AMPLE, 0, 10);
    assertThat(coarse.message().orElseThrow()).contains("too long", "raise process.steps");
    assertSolved(solver.solve(mean.with(Diffusion.euler().drift("-x^3")), AMPLE, 0, 0), 0);
  }
}
