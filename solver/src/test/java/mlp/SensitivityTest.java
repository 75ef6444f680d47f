package mlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Derivatives against closed forms. The larger problems are in cases/sensitivities. */
class SensitivityTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final Method LOOSE = Method.coupled().tolerance(0.01);

  /** u = e^(−s²(1 − t)/2) cos(x + μ(1 − t)), with whatever stands for μ. */
  private static Equation wave(String drift) {
    return Equation.of(1, 1, "0", "cos(x[1])").with(Diffusion.brownian().drift(drift));
  }

  static Result solve(Equation equation, Sensitivities wanted, double... x) {
    return Runs.solve(equation, LOOSE.sensitivities(wanted), x);
  }

  /** The bound must be small enough to mean something. */
  static void assertHolds(Result result, String by, double truth, double largestBound) {
    Sensitivity found = result.sensitivity(by);
    assertThat(result.status()).as("%s", result).isEqualTo(Status.OK);
    assertThat(found.errorBound())
        .as("%s: %s", by, result.warnings())
        .isLessThanOrEqualTo(largestBound);
    assertThat(found.value())
        .as(by)
        .isCloseTo(truth, within(found.errorBound() + (Runs.BAND - 1.96) * found.standardError()));
  }

  static void assertAbsent(Result result, String by, String reason) {
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.errorBound()).isFinite();
    assertThat(result.sensitivity(by).value()).isNaN();
    assertThat(result.sensitivity(by).errorBound()).isNaN();
    assertThat(result.warnings())
        .anyMatch(text -> text.contains("no sensitivity by " + by) && text.contains(reason));
  }

  @Test
  void theValueKeepsItsBits() {
    Equation equation = Equation.of(3, 0.5, "k * sin(u)", "exp(-sum(x^2))").parameter("k", 0.5);
    Result plain = Runs.solve(equation, LOOSE);
    Result asked = solve(equation, Sensitivities.of("k").time().fullHessian().tolerance(0.02));
    assertThat(asked.value()).isEqualTo(plain.value());
    assertThat(asked.errorBound()).isEqualTo(plain.errorBound());
    assertThat(asked.gradient()).isEqualTo(plain.gradient());
    assertThat(asked.draws()).isGreaterThan(plain.draws());
    assertThat(asked.sensitivities().stream().map(Sensitivity::by))
        .containsExactly(
            "k", "t", "x[1],x[1]", "x[1],x[2]", "x[1],x[3]", "x[2],x[2]", "x[2],x[3]", "x[3],x[3]");
  }

  @Test
  void withoutAGoalEachStillHasABound() {
    Result result =
        solve(
            wave("mu").parameter("mu", 0.3),
            Sensitivities.of("mu", "T").time().diagonalHessian(),
            0.4);
    double damping = Math.exp(-0.5);
    double byHorizon = -damping * (Math.cos(0.7) / 2 + 0.3 * Math.sin(0.7));
    assertHolds(result, "mu", -damping * Math.sin(0.7), 0.01);
    assertHolds(result, "T", byHorizon, 0.01);
    assertHolds(result, "t", -byHorizon, 0.01);
    assertHolds(result, "x[1],x[1]", -damping * Math.cos(0.7), 0.01);
  }

  /** A sample's own derivative is 0 in all of these, or nearly always. */
  @ParameterizedTest
  @CsvSource({
    "x[1] > K, 0.3",
    "x[1] > K, 0",
    "x[1] > K, 1e-6",
    "x[1] > K, 1000.3",
    "(1 + tanh(1e7 * (x[1] - K))) / 2, 0.3",
    "'clamp(1e7 * (x[1] - K), 0, 1)', 0.3"
  })
  void aJumpInGGivesNoSilentZero(String g, double strike) {
    Result result =
        solve(
            Equation.of(1, 1, "0", g).parameter("K", strike),
            Sensitivities.of("K").diagonalHessian().tolerance(0.02),
            strike - 0.3);
    assertHolds(result, "K", -NORMAL.density(0.3), 0.02);
    assertHolds(result, "x[1],x[1]", 0.3 * NORMAL.density(0.3), 0.02);
  }

  /** u = ∫ Q(c/√s) ds, whose slope by c is −2(φ(c) − c Q(c)). */
  @ParameterizedTest
  @ValueSource(strings = {"x[1] > c", "(1 + tanh(1e7 * (x[1] - c))) / 2"})
  void norDoesAJumpInF(String f) {
    Result result =
        solve(
            Equation.of(1, 1, f, "sin(x[1])").parameter("c", 0.5),
            Sensitivities.of("c").tolerance(0.02));
    assertHolds(
        result, "c", -2 * (NORMAL.density(0.5) - 0.5 * NORMAL.cumulativeProbability(-0.5)), 0.02);
  }

  /** u′ = −1 from the switch on, so the slope by its time is that of the logistic law there. */
  @Test
  void norDoesASwitchInTime() {
    Equation equation = Equation.of(1, 1, "-(t > start) * u^2", "1").parameter("start", 0.4);
    assertHolds(
        solve(equation, Sensitivities.of("start").tolerance(0.02)), "start", 1 / (1.6 * 1.6), 0.02);
  }

  /** The walls stand far from 0, so that their size says nothing of their scale. */
  @Test
  void norDoesAWallThatMoves() {
    Diffusion walled = Diffusion.brownian().lower("wall");
    Sensitivities wanted = Sensitivities.of("wall").tolerance(0.02);
    Equation survival =
        Equation.of(1, 1, "0", "1").parameter("wall", 99.5).with(walled.absorbing());
    assertHolds(solve(survival, wanted, 100), "wall", -2 * NORMAL.density(0.5), 0.02);
    Equation mean =
        Equation.of(1, 1, "0", "x[1] - 100").parameter("wall", 99.5).with(walled.reflecting());
    assertHolds(solve(mean, wanted, 100), "wall", 2 * NORMAL.cumulativeProbability(-0.5), 0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"abs(k)", "max(k, 0)", "floor(k)", "sign(k)", "sqrt(k)", "k > 0"})
  void aParameterAtAKinkOrAJumpHasNone(String drift) {
    Result result =
        solve(wave(drift).parameter("k", 0), Sensitivities.of("k").time().tolerance(0.02), 1);
    assertAbsent(result, "k", "a kink, a jump or an infinite slope");
    assertThat(result.sensitivity("t").errorBound()).isLessThanOrEqualTo(0.02);
  }

  @ParameterizedTest
  @CsvSource({
    "abs(k), 0.05, 0.05, 1",
    "k^2, 0, 0, 0",
    "k^3, 0, 0, 0",
    "floor(k), 0.5, 0, 0",
    "sqrt(k), 0.04, 0.2, 2.5"
  })
  void besideThemItHasOne(String drift, double k, double mu, double slope) {
    Result result = solve(wave(drift).parameter("k", k), Sensitivities.of("k").tolerance(0.02), 1);
    assertHolds(result, "k", -slope * Math.exp(-0.5) * Math.sin(1 + mu), 0.02);
  }

  @Test
  void atTheEndOfItsRangeItIsOneSided() {
    Equation product =
        Equation.of(2, 1, "0", "cos(x[1] - x[2])")
            .parameter("rho", 1)
            .with(Diffusion.brownian().correlation("rho"));
    assertHolds(solve(product, Sensitivities.of("rho").tolerance(0.03)), "rho", 1, 0.03);
    Equation jumping =
        Equation.of(1, 1, "0", "x[1]^2")
            .parameter("rate", 0)
            .with(Diffusion.brownian().sigma(0.3).jumps("rate", "exponential / 2"));
    assertHolds(solve(jumping, Sensitivities.of("rate").tolerance(0.03)), "rate", 0.5, 0.03);
  }

  /** v′ = −k v² from v = 1, which has no levels at k = 0. */
  @Test
  void aParameterThatHidesATermFindsItsLevels() {
    Equation equation = Equation.of(1, 1, "-k * u^2 - 0.5 * u", "1 + cos(x[1])").parameter("k", 0);
    // −∫ e^(−s/2) E u(s)² ds, with u = e^(−τ/2) (1 + e^(−τ/2) cos x) and τ = 1 − s.
    double truth =
        -new SimpsonIntegrator()
            .integrate(
                10_000,
                s ->
                    Math.exp(-s / 2 - (1 - s))
                        * (1 + 2 * Math.exp(-0.5) + Math.exp(s - 1) * (1 + Math.exp(-2 * s)) / 2),
                0,
                1);
    assertHolds(solve(equation, Sensitivities.of("k").tolerance(0.03)), "k", truth, 0.03);
  }

  /** u = −log E e^(−2λ g)/(2λ), if a = 1. Moving a leaves the class of Cole–Hopf. */
  @Test
  void aTwinOutsideATransformsClassGetsAHostWithoutIt() {
    Equation equation =
        Equation.of(2, 0.5, "-lambda * (a * du[1]^2 + du[2]^2)", "x[1] + 2 * x[2]")
            .parameter("lambda", 0.3)
            .parameter("a", 1);
    Result result =
        Runs.solve(
            equation,
            LOOSE
                .coleHopf(true)
                .guide(false)
                .sensitivities(Sensitivities.of("lambda", "a").diagonalHessian().tolerance(0.03)));
    assertThat(result.methods()).contains("cole_hopf");
    assertHolds(result, "lambda", -2.5, 0.03);
    assertHolds(result, "a", -0.15, 0.03);
    assertHolds(result, "x[2],x[2]", 0, 0.03);
  }

  /** u = a x²/(1 + 4λaτ) + log(1 + 4λaτ)/(2λ), for σ² = 2. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGuessAddsItsOwnPart(boolean coleHopf) {
    Equation equation =
        Equation.of(1, 0.5, "-lambda * du[1]^2", "x[1]^2 / 2")
            .parameter("lambda", 1)
            .with(Known.HEAT);
    Method guided = LOOSE.guide(true).coleHopf(coleHopf);
    Result result =
        Runs.solve(
            equation,
            guided.sensitivities(
                Sensitivities.of("lambda").time().diagonalHessian().tolerance(0.02)),
            1);
    assertThat(result.methods()).contains("guide");
    assertHolds(result, "lambda", -0.125 + 0.25 - Math.log(2) / 2, 0.02);
    assertHolds(result, "t", 0.25 - 0.5, 0.02);
    assertHolds(result, "x[1],x[1]", 0.5, 0.02);
  }

  @Test
  void aSweepTakesVectorsMatricesAndSystems() {
    double[] vol = {0.5, 0.5, 0.5};
    Equation equation =
        Equation.system(
                3,
                1,
                List.of("v", "w"),
                List.of("0", "0"),
                List.of("dot(a, x)^2", "x[1] * x[3] + x[2]^2"))
            .parameter("vol", vol)
            .parameter("a", new double[] {1, 0, 2})
            .with(
                Diffusion.brownian()
                    .sigma("vol")
                    .correlation(new double[][] {{1, 0, 0.4}, {0, 1, 0}, {0.4, 0, 1}}));
    Result v = solve(equation, Sensitivities.of("vol", "a").fullHessian().tolerance(0.05));
    assertHolds(v, "vol[1]", 1 + 0.8, 0.05);
    assertHolds(v, "vol[3]", 4 + 0.8, 0.05);
    assertHolds(v, "a[1]", 0.5 + 0.4, 0.05);
    assertHolds(v, "a[2]", 0, 0.05);
    assertHolds(v, "x[1],x[3]", 4, 0.05);
    Result w = v.unknown("w");
    assertHolds(w, "vol[1]", 0.2, 0.05);
    assertHolds(w, "vol[2]", 1, 0.05);
    assertHolds(w, "x[2],x[2]", 2, 0.05);
    assertHolds(w, "x[1],x[3]", 1, 0.05);
  }

  /**
   * u = e^(a(T − t)) x₁² x₂ / 4 for every k, whatever else moves: f holds what the generator makes
   * of that, and a term that vanishes on it. So each level has to pass its slopes on rightly.
   */
  @Test
  void aSweepTakesTheLevelsOfAnFOfTimeAndPlace() {
    String exact = "exp(a * (T - t)) * x[1]^2 * x[2] / 4";
    Equation equation =
        Equation.of(
                2,
                0.8,
                "(a - 3 * mu - 1.8 * vol^2) * u + k * sin(u - " + exact + ")",
                "x[1]^2 * x[2] / 4")
            .parameter("a", 0.3)
            .parameter("mu", 0.1)
            .parameter("vol", 0.2)
            .parameter("k", 0.7)
            .with(Diffusion.geometric().drift("mu").sigma("vol").correlation(0.4));
    Sensitivities wanted =
        Sensitivities.of("a", "mu", "vol", "k", "T").time().fullHessian().tolerance(0.004);
    Result result =
        Solver.onThreads().solve(equation, LOOSE.guide(false).sensitivities(wanted), 0.2, 1.2, 0.9);
    double u = Math.exp(0.3 * 0.6) * 1.2 * 1.2 * 0.9 / 4;
    assertHolds(result, "a", 0.6 * u, 0.004);
    List.of("mu", "vol", "k", "x[2],x[2]").forEach(by -> assertHolds(result, by, 0, 0.004));
    assertHolds(result, "T", 0.3 * u, 0.004);
    assertHolds(result, "t", -0.3 * u, 0.004);
    assertHolds(result, "x[1],x[1]", 2 * u / 1.2 / 1.2, 0.004);
    assertHolds(result, "x[1],x[2]", 2 * u / 1.2 / 0.9, 0.004);
  }

  @Test
  void atTheHorizonTheyAreThoseOfG() {
    Equation equation = Equation.of(2, 1, "u", "max(x[1] - K, 0) + K^2 * x[2]^3").parameter("K", 2);
    Method method =
        LOOSE.sensitivities(Sensitivities.of("K").time().fullHessian().relativeTolerance(0.01));
    Result beside = Solver.onThreads().solve(equation, method, 1, 3, 0.5);
    assertHolds(beside, "K", -0.5, 1e-6);
    assertHolds(beside, "x[2],x[2]", 12, 1e-5);
    assertHolds(beside, "x[1],x[1]", 0, 1e-5);
    assertAbsent(beside, "t", "at the horizon");
    Result atKink = Solver.onThreads().solve(equation, method, 1, 2, 0.5);
    assertAbsent(atKink, "K", "a kink");
    assertAbsent(atKink, "x[1],x[1]", "a kink");
    assertHolds(atKink, "x[2],x[2]", 12, 1e-5);
  }

  @Test
  void withoutAGradientThereIsNoHessian() {
    Equation equation =
        Equation.of(2, 1, "0", "x[1] + x[2] > K")
            .parameter("K", 0.3)
            .with(Diffusion.brownian().sigma(1, 0));
    Result result = solve(equation, Sensitivities.of("K").diagonalHessian().tolerance(0.02));
    assertAbsent(result, "x[1],x[1]", "there is no gradient");
    assertHolds(result, "K", -NORMAL.density(0.3), 0.02);
  }

  @Test
  void whereTheHolderExercisesTheyAreThePayoffs() {
    Equation put =
        Equation.of(1, 1, "-0.06 * u", "max(K - x[1], 0)")
            .parameter("K", 40)
            .parameter("vol", 0.2)
            .with(Diffusion.geometric().drift(0.06).sigma("vol"));
    Exercise right = Exercise.of("max(K - x[1], 0)");
    Sensitivities wanted =
        Sensitivities.of("K", "vol").time().diagonalHessian().relativeTolerance(0.01);
    Result american = solve(put.exercise(right), wanted, 25);
    assertHolds(american, "K", 1, 1e-6);
    assertHolds(american, "vol", 0, 1e-6);
    assertHolds(american, "t", 0, 1e-6);
    assertHolds(american, "x[1],x[1]", 0, 1e-6);
    Result bermudan = solve(put.exercise(right.on(0, 0.5)), wanted, 25);
    assertHolds(bermudan, "K", 1, 1e-6);
    assertAbsent(bermudan, "t", "lapses");
  }

  /** The holder takes c at t = ½ if that is above x, so u = E max(W(½), c). */
  @Test
  void aParameterOfThePayoffAloneMovesTheRule() {
    Equation equation =
        Equation.of(1, 1, "0", "x[1]").parameter("c", 100.2).exercise(Exercise.of("c").on(0.5));
    Result result =
        solve(equation, Sensitivities.of("c").time().diagonalHessian().tolerance(0.02), 100);
    double z = 0.2 / Math.sqrt(0.5);
    assertHolds(result, "c", NORMAL.cumulativeProbability(z), 0.02);
    assertHolds(result, "x[1],x[1]", NORMAL.density(z) / Math.sqrt(0.5), 0.02);
    assertHolds(result, "t", -NORMAL.density(z) / Math.sqrt(2), 0.02);
  }

  @Test
  void javaCodeHasThemByTheProcess() {
    Equation equation =
        Equation.of(1, 1, (t, x, u) -> -0.5 * u, x -> x[0] > 0.3 ? 1 : 0)
            .parameter("mu", 0)
            .with(Diffusion.brownian().drift("mu"));
    assertHolds(
        solve(equation, Sensitivities.of("mu").tolerance(0.02)),
        "mu",
        Math.exp(-0.5) * NORMAL.density(0.3),
        0.02);
  }

  @Test
  void aParameterThatNothingReadsGivesZeroAndAWarning() {
    Result result =
        solve(wave("0").parameter("spare", 2), Sensitivities.of("spare").relativeTolerance(0.01));
    assertHolds(result, "spare", 0, 0);
    assertThat(result.warnings())
        .anyMatch(text -> text.contains("nothing reads the parameter spare"));
  }

  @Test
  void aMissedGoalKeepsTheValueAndTheBoundSoFar() {
    Equation equation = wave("mu").parameter("mu", 0.3);
    Result result =
        Runs.solve(
            equation,
            LOOSE.maxDraws(3e6).sensitivities(Sensitivities.of("mu").tolerance(5e-5)),
            0.4);
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.message().orElseThrow()).contains("by mu has missed its goal", "max_draws");
    assertThat(result.draws()).isLessThanOrEqualTo(3_000_000);
    assertThat(result.errorBound()).isLessThanOrEqualTo(0.01);
    Sensitivity found = result.sensitivity("mu");
    assertThat(found.value())
        .isCloseTo(-Math.exp(-0.5) * Math.sin(0.7), within(Runs.BAND * found.standardError()));
  }

  @Test
  void aValueThatIsNotOkHasNone() {
    Method starved =
        Method.coupled()
            .tolerance(1e-6)
            .guide(false)
            .maxDraws(1e6)
            .sensitivities(Sensitivities.of().time());
    Result result = Runs.solve(wave("0"), starved);
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.sensitivity("t").value()).isNaN();
    assertThat(result.warnings()).anyMatch(text -> text.contains("since the value is not ok"));
  }
}
