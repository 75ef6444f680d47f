package mlp;

import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which a few samples agree on a wrong answer. */
class TrapsTest {
  private static final Method LOOSE = Method.coupled().tolerance(0.01);

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void rareEventsAreFollowedUpTheLevels(int seed) {
    assertValue(
        solve(Equation.of(20, 1, "3 * u", "x[1] > 3"), LOOSE.seed(seed)),
        Math.exp(3) * 1.349898e-3);
    // u' = 1 + 5000 (u − 0.999)⁺ backwards from 0.
    Equation late = Equation.of(1, 1, "1 + 5000 * max(u - 0.999, 0)", "0");
    assertRightOrNotOk(
        solve(late, LOOSE.tolerance(1e-3).seed(seed).maxDraws(2e7)), 0.999 + Math.expm1(5) / 5000);
    Equation gentle = Equation.of(1, 1, "1 + 5 * max(u - 0.9, 0)", "0");
    assertValue(
        solve(gentle, LOOSE.tolerance(5e-3).seed(seed).maxDraws(2e7)), 0.9 + Math.expm1(0.5) / 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void anUnseenEventMayBeAmplified(int seed) {
    Result result =
        solve(
            Equation.of(1, 1, "6 * u", "x[1] > 4"),
            LOOSE.tolerance(5e-3).seed(seed).maxDraws(2e7).guide(false));
    assertRightOrNotOk(result, Math.exp(6) * 3.167124e-5);
    assertValue(
        solve(
            Equation.of(1, 1, "2 * u", "x[1] > 3.5"),
            LOOSE.tolerance(1e-3).seed(seed).maxDraws(2e7).guide(false)),
        Math.exp(2) * 2.326291e-4);
  }

  private static void assertRightOrNotOk(Result result, double truth) {
    if (result.status() == Status.OK) {
      assertValue(result, truth);
    } else {
      assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    }
  }

  @Test
  void aDriftThatGrowsWithXIsNotTakenForAmplification() {
    Known problem = Known.barenblatt();
    assertValue(problem.solve(LOOSE.tolerance(1).guide(false).maxDraws(1e8)), problem.value());
  }

  @Test
  void aBriefSourceIsFound() {
    assertValue(solve(Equation.of(100, 1, "if(t > 0.999, 1000, 0)", "0"), LOOSE.tolerance(0.2)), 1);
  }

  @Test
  void aTailTooHeavyForPlainPathsNeedsSteeredOnes() {
    Equation wild = Equation.of(20, 1, "0", "x[1]").with(Diffusion.geometric().sigma(14));
    Result result = solve(wild, LOOSE.maxDraws(4e8).guide(false).importance(false), 1);
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("write 30% as 0.3"));
    assertValue(solve(wild, LOOSE.maxDraws(4e8), 1), 1);
    assertValue(solve(wild.with(Diffusion.geometric().sigma(1.4)), LOOSE.maxDraws(4e8), 1), 1);
  }

  @Test
  void aSteepRampIsTreatedAsAJump() {
    Result ramp =
        solve(
            Equation.of(2, 1, "0", "clamp(1e4 * x[1], 0, 1) + x[2]"),
            LOOSE.gradientTolerance(0.01));
    Runs.assertGradient(ramp, 0.01, 1 / Math.sqrt(2 * Math.PI), 1);
    assertValue(
        solve(Equation.of(1, 1, "du[1]", "logistic(1e6 * x[1])"), LOOSE.tolerance(0.05)),
        0.8413447);
    assertThat(Known.call().solve(LOOSE).answer.gradientForm()).isEqualTo("pathwise");
  }

  @Test
  void oneSampleForEachLevelIsRefusedWhereItWouldBias() {
    assertThatThrownBy(() -> solve(Equation.of(1, 1, "cos(u)", "x[1]^2"), LOOSE.samples(1)))
        .hasMessageContaining("at least 2");
  }

  @Test
  void aFlatSampleGivesNoBoundOfZero() {
    Result classic = solve(Equation.of(1, 1, "0", "x[1] > 5"), Method.classic(4));
    assertThat(classic.errorBound()).isNaN();
    assertThat(classic.warnings()).anyMatch(warning -> warning.contains("did not vary"));
    assertThat(solve(Equation.of(1, 1, "0", "x[1] > 5"), LOOSE).gradientErrorBound()[0]).isNaN();
  }

  @Test
  void roundingPutsNoTimeOnAPoleOrPastIt() {
    assertValue(solve(Equation.of(1, 3, "1 / sqrt(t)", "0"), LOOSE), 2 * Math.sqrt(3));
    Result nested =
        solve(Equation.of(1, 1, "1 / sqrt(T - t) + 0.1 * u", "0"), Method.classic(6).samples(5));
    // ∫ e^(0.1 s) / √(1 − s) ds.
    assertThat(nested.value()).isCloseTo(2.1388225, within(Runs.BAND * nested.standardError()));
    Equation rooted =
        Equation.of(1, 2, "0", "x[1]^2").with(Diffusion.euler(2).sigma("1 + sqrt(t)"));
    assertValue(solve(rooted, LOOSE.tolerance(0.05)), 1 + 4);
  }

  @Test
  void aPoleOfFBesideThePointCostsLittle() {
    Result result = solve(Equation.of(3, 1, "1 / norm(x)", "0"), LOOSE.maxDraws(2e7), 1e-6);
    assertValue(result, 2 * Math.sqrt(2 / Math.PI));
  }

  @Test
  void aPowerHasASlopeWhereItsBaseIsZero() {
    Result result = solve(Equation.of(2, 1, "0", "(max(x[1], 0) * exp(x[2]))^0.75"), LOOSE);
    // 2^(3/8) Γ(7/8) / (2√π) × e^(9/32).
    assertValue(result, 0.3986293 * Math.exp(9.0 / 32));
  }

  @Test
  void aRelativeToleranceAtZeroSaysSo() {
    Result result =
        solve(
            Equation.of(1, 1, "0", "x[1]^2 - 1"),
            Method.coupled().guide(false).relativeTolerance(0.01).maxDraws(1e6));
    assertThat(result.message().orElseThrow()).contains("too close to 0");
  }
}
