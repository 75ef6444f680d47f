package mlp;

import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import mlp.internal.answer.Forecast;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class CoupledSchemeTest {
  /** Each tolerance is well below what f adds to the value. */
  static List<Arguments> problems() {
    return List.of(
        Arguments.of(Known.paper1(), 1e-4),
        Arguments.of(Known.paper2(), 1e-3),
        Arguments.of(Known.allenCahn(10, 1, 0.29569560), 2e-3),
        Arguments.of(Known.system(), 2e-3),
        Arguments.of(Known.hjb(100, 1, 0), 1e-3),
        Arguments.of(Known.hjb(10, 1, 1), 1e-2),
        Arguments.of(Known.burgers(0.01), 3e-3),
        Arguments.of(Known.digital(1), 2e-3),
        Arguments.of(Known.growth(), 0.1),
        Arguments.of(Known.call(), 1e-2),
        Arguments.of(Known.barenblatt(), 0.1));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void meetsItsToleranceInValueAndIsRightInGradient(Known problem, double tolerance) {
    // Only random points leave the gradient an error in proportion to the value's.
    Result result = problem.solve(Method.coupled().tolerance(tolerance).quasiRandom(false));
    assertValue(result, problem.value());
    assertThat(result.errorBound())
        .isLessThanOrEqualTo(tolerance)
        .isCloseTo(1.96 * result.standardError() + result.biasEstimate(), within(1e-15));
    Runs.assertGradient(result, 20 * tolerance, problem.gradient());
  }

  @Test
  void meetsAGradientTolerance() {
    Known problem = Known.hjb(10, 1, 1);
    Result result = problem.solve(Method.coupled().tolerance(1).gradientTolerance(5e-3));
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(Arrays.stream(result.gradientErrorBound())).allMatch(bound -> bound <= 5e-3);
    Runs.assertGradient(result, 5e-3, problem.gradient());
  }

  @Test
  void withoutAToleranceEitherKindOfAThousandthWillDo() {
    assertThat(solve(Equation.of(1, 1, "0", "1000 + 50 * x[1]^2"), Method.coupled()).errorBound())
        .isBetween(0.5, 1.06);
    assertThat(solve(Equation.of(1, 1, "0", "x[1]^2 / 10"), Method.coupled()).errorBound())
        .isBetween(5e-4, 1e-3);
  }

  @Test
  void aJumpGetsTheWeightFormUnlessOverridden() {
    Method method = Method.coupled().tolerance(0.01);
    assertThat(Known.digital(1).solve(method).answer.gradientForm()).isEqualTo("weight");
    assertThat(Known.paper2().solve(method).answer.gradientForm()).isEqualTo("pathwise");
    assertThat(Known.digital(1).solve(method.pathwiseGradient(true)).warnings())
        .anyMatch(w -> w.contains("may jump"));
  }

  @Test
  void aSolutionThatBlowsUpDivergesEarly() {
    Result result = solve(Equation.of(10, 1, "u^2", "2"), Method.coupled());
    assertThat(result.status()).isEqualTo(Status.DIVERGED);
    assertThat(result.value()).isNaN();
    assertThat(result.message().orElseThrow())
        .contains("clamp", "shorter horizon", "method.samples");
    assertThat(result.draws()).isLessThan(50_000_000);
    assertThat(solve(Equation.of(1, 1, "exp(u)", "3"), Method.coupled()).status())
        .isEqualTo(Status.DIVERGED);
  }

  @Test
  void aQuadraticFDivergesInWeightForm() {
    Known problem = Known.hjb(100, 1, 0);
    assertThat(problem.solve(Method.classic(5).samples(3)).status()).isEqualTo(Status.DIVERGED);
  }

  @Test
  void aSpentBudgetGivesTheBestEstimateAndTheCost() {
    Result result =
        Known.paper2()
            .solve(Method.coupled().guide(false).tolerance(1e-6).maxDraws(2e7).quasiRandom(false));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.draws()).isBetween(10_000_000L, 20_000_000L);
    // All of it on terminal samples, of variance 0.0055, would leave 1.7e-4.
    assertThat(result.standardError()).isLessThan(3e-4);
    assertThat(result.value()).isCloseTo(1.8330011, within(Runs.BAND * result.standardError()));
    assertThat(result.message().orElseThrow()).containsPattern("about [0-9.]+e12 draws");
    Result tiny = Known.paper2().solve(Method.coupled().maxDraws(1000));
    assertThat(tiny.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(tiny.draws()).isZero();
    assertThat(tiny.value()).isNaN();
  }

  @Test
  void aTimeLimitEndsTheRun() {
    Result result =
        Known.paper2().solve(Method.coupled().guide(false).tolerance(2e-6).maxSeconds(0.5));
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.message().orElseThrow()).contains("max_seconds");
  }

  @Test
  void aPayoffFarOutOfTheMoneyIsNotTakenForZero() {
    // E (W − 4)⁺ = φ(4) − 4 Φ(−4).
    double truth = 1000 * 7.1452584e-6;
    assertValue(
        solve(Equation.of(1, 1, "0", "1000 * max(x[1] - 4, 0)"), Method.coupled().tolerance(1e-3)),
        truth);
    assertValue(Known.digital(4).solve(Method.coupled().tolerance(1e-5)), Known.digital(4).value());
    Equation far = Equation.of(100, 1, "0", "1e30 * max(x[1] - 9, 0)");
    // By the same formula, at 9.
    assertValue(solve(far, Method.coupled().relativeTolerance(0.05)), 1.2247792e10);
    Result unseen = solve(far, Method.coupled().maxDraws(2e8).importance(false));
    assertThat(unseen.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(unseen.message().orElseThrow()).contains("too rare");
    assertThat(unseen.errorBound()).isNaN();
    assertThat(unseen.standardError()).isNaN();
  }

  @Test
  void aPayoffDeepInTheMoneyIsNotTakenForLinear() {
    Result result =
        solve(Equation.of(1, 1, "0", "max(x[1] + 4, 0)"), Method.coupled().tolerance(2e-6));
    assertValue(result, 4 + 7.1452584e-6);
  }

  @Test
  void levelsThatStartSmallAndGrowAreFollowed() {
    assertValue(
        solve(Equation.of(1, 1, "6 * u", "1e-4"), Method.coupled().tolerance(5e-3)),
        1e-4 * Math.exp(6));
  }

  @Test
  void levelsThatVanishInTurnsAreFollowed() {
    Equation rotation =
        Equation.system(1, 2, List.of("v", "w"), List.of("w", "-v"), List.of("1", "0"));
    Result result = solve(rotation, Method.coupled().tolerance(5e-3));
    assertValue(result, Math.cos(2));
    assertValue(result.unknown("w"), -Math.sin(2));
  }

  @Test
  void anUnknownAtTheEndOfALongChainIsWaitedFor() {
    List<String> names = List.of("a", "b", "c", "e", "f", "g", "h");
    List<String> f = List.of("b", "c", "e", "f", "g", "h", "0");
    List<String> g = List.of("0", "0", "0", "0", "0", "0", "720");
    assertValue(
        solve(Equation.system(1, 1, names, f, g), Method.coupled().relativeTolerance(0.02)), 1);
  }

  @Test
  void thePlanPredictsTheDraws() {
    Method method = Method.coupled().tolerance(5e-4);
    for (Known problem : List.of(Known.paper2(), Known.hjb(100, 1, 0))) {
      Forecast plan = Runs.runner().plan(problem.spec(method));
      assertThat(plan.draws() / problem.solve(method).draws()).isBetween(0.5, 2.0);
      assertThat(plan.coreSeconds()).isPositive();
    }
  }
}
