package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExerciseTest {
  private static final String PUT = "max(40 - x[1], 0)";
  private static final Diffusion SHARE = Diffusion.geometric().drift(0.06).sigma(0.2);
  private static final double[] QUARTERS = {0.25, 0.5, 0.75, 1};

  private static Equation put() {
    return Equation.of(1, 1, "-0.06 * u", PUT).with(SHARE);
  }

  private static double put(double x) {
    return Math.max(40 - x, 0);
  }

  private static DatedDifferences share(double low) {
    return new DatedDifferences(low, 100)
        .process(x -> 0.06 * x, x -> 0.2 * x)
        .f((t, x, u, du) -> -0.06 * u);
  }

  private static double held(double t, double x, DoubleUnaryOperator after) {
    return Math.max(put(x), after.applyAsDouble(x));
  }

  private static Result assertBrackets(
      Equation equation, double tolerance, double[] truth, double... x) {
    Result result = solve(equation, Method.coupled().tolerance(tolerance), x);
    assertValue(result, truth[0]);
    assertThat(result.errorBound()).isLessThanOrEqualTo(tolerance);
    assertThat(result.lower()).isCloseTo(result.value() - result.errorBound(), within(1e-12));
    assertThat(result.upper()).isCloseTo(result.value() + result.errorBound(), within(1e-12));
    assertGradient(result, 10 * tolerance, Arrays.copyOfRange(truth, 1, truth.length));
    return result;
  }

  /** Longstaff and Schwartz's first row; by quadrature, and by finite differences. */
  @Test
  void aPutOnFiftyDatesAndAtAnyTime() {
    Result bermudan =
        assertBrackets(
            put().exercise(Exercise.of(PUT).evenly(0.02, 1, 50)),
            2e-3,
            new double[] {4.477811, -0.69586},
            36);
    assertThat(bermudan.methods()).containsExactly("linear_part", "bracket");
    assertThat(bermudan.timeStepBias()).isNaN();
    assertBrackets(put().exercise(Exercise.of(PUT)), 4e-3, new double[] {4.486674, -0.696805}, 36);
  }

  @Test
  void deepInTheMoneyItIsThePayoffItself() {
    Result result = solve(put().exercise(Exercise.of(PUT).on(0, 0.5)), Method.coupled(), 25);
    assertThat(List.of(result.value(), result.lower(), result.upper())).containsOnly(15.0);
    assertThat(result.gradient()).containsExactly(-1);
  }

  @Test
  void onTheHorizonThePayoffIsComparedWithG() {
    Equation equation = Equation.of(1, 1, "0", "x[1]").exercise(Exercise.of("0").on(1));
    Result result = solve(equation, Method.coupled());
    assertValue(result, 1 / Math.sqrt(2 * Math.PI));
    assertThat(result.upper()).isCloseTo(result.value() + result.errorBound(), within(1e-12));
    assertThat(Solver.onThreads().solve(equation, Method.coupled(), 1, -2).value()).isZero();
  }

  /** x is a martingale, so the holder of a window waits for its end. */
  @ParameterizedTest
  @CsvSource({
    "t == 0.37, 0.37",
    "3 * t == 1.11, 0.37",
    "(t >= 0.37) * (t <= 0.37), 0.37",
    "floor(1250 * t) == 462, 0.3704"
  })
  void aRightAtAnyTimeMayPayOnASingleDate(String when, double last) {
    Equation equation = Equation.of(1, 1, "0", "0").exercise(Exercise.of("x[1] * (" + when + ")"));
    assertValue(solve(equation, Method.coupled().tolerance(0.01)), Math.sqrt(last / (2 * Math.PI)));
  }

  @Test
  void anIssuerCallsAfterTheCoupon() {
    Equation bond =
        Equation.of(1, 1, "-0.2 * x[1] * u", "1")
            .with(Diffusion.ornsteinUhlenbeck().rate(1).mean(0.5).sigma(0.6))
            .event(Event.on(QUARTERS).pay("0.03"))
            .exercise(Exercise.of("1").on(0.25, 0.5, 0.75).byIssuer());
    double[] truth =
        new DatedDifferences(-3, 4)
            .process(x -> 0.5 - x, x -> 0.6)
            .f((t, x, u, du) -> -0.2 * x * u)
            .on((t, x, after) -> 0.03 + after.applyAsDouble(x), QUARTERS)
            .on((t, x, after) -> Math.min(1, after.applyAsDouble(x)), 0.25, 0.5, 0.75)
            .solve(1, x -> 1, 0.5);
    assertBrackets(bond, 2e-4, truth, 0.5);
  }

  @Test
  void dividendsAndKnockOutsComeBeforeExercise() {
    Equation equation =
        put()
            .event(Event.on(0.5).x("max(x - 2, 0)"))
            .event(Event.on(QUARTERS).pay("x[1] > 44").stop("x[1] > 44"))
            .exercise(Exercise.of(PUT).on(QUARTERS));
    double[] truth =
        share(5)
            .on((t, x, after) -> after.applyAsDouble(x - 2), 0.5)
            .on((t, x, after) -> x > 44 ? 1 : after.applyAsDouble(x), QUARTERS)
            .on(ExerciseTest::held, QUARTERS)
            .solve(1, ExerciseTest::put, 39);
    assertBrackets(equation, 4e-3, truth, 39);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWallMayBeWorthLessThanThePayoff(boolean anyTime) {
    Exercise right = anyTime ? Exercise.of(PUT) : Exercise.of(PUT).on(QUARTERS);
    Equation equation = put().with(SHARE.lower(35).absorbing("1")).exercise(right);
    DatedDifferences grid =
        anyTime
            ? share(35).absorbedBelow(5).atAnyTime(ExerciseTest::held)
            : share(35).absorbedBelow(1).on(ExerciseTest::held, QUARTERS);
    assertBrackets(equation, 5e-3, grid.solve(1, ExerciseTest::put, 40), 40);
  }

  /** A convex f, a concave one, and one that is neither. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aNonlinearFIsInsideTheBracket(int kind) {
    String f =
        List.of("0.5 * abs(du[1]) - 0.3 * u", "-du[1]^2 - 0.3 * u", "sin(3 * u) * 0.3 - 0.5 * u")
            .get(kind);
    DatedDifferences.Driver driver =
        (t, x, u, du) ->
            kind == 0
                ? 0.5 * Math.abs(du) - 0.3 * u
                : kind == 1 ? -du * du - 0.3 * u : 0.3 * Math.sin(3 * u) - 0.5 * u;
    Equation equation =
        Equation.of(1, 1, f, "cos(x[1])").exercise(Exercise.of("cos(x[1])").on(QUARTERS));
    double[] truth =
        new DatedDifferences(-6, 8)
            .f(driver)
            .on((t, x, after) -> Math.max(Math.cos(x), after.applyAsDouble(x)), QUARTERS)
            .solve(1, Math::cos, 1.2);
    assertBrackets(equation, 4e-3, truth, 1.2);
  }

  /** With such jumps, the mean of x² grows by 0.75 + λ E J² = 1.25 in a unit of time. */
  @Test
  void rareAndCommonJumpsAreCompensated() {
    for (double rate : new double[] {0.02, 8}) {
      Equation equation =
          Equation.of(1, 1, "0", "x[1]^2")
              .with(
                  Diffusion.brownian()
                      .sigma(Math.sqrt(0.75))
                      .jumps(rate, "sqrt(0.25 / " + rate + ") * (1 + normal)"))
              .exercise(Exercise.of("x[1]^2").on(QUARTERS));
      assertBrackets(equation, 0.01, new double[] {2.25, 2}, 1);
    }
  }

  /** The geometric mean of the coordinates is the share of the other tests. */
  @ParameterizedTest
  @ValueSource(ints = {3, 30})
  void manyCoordinatesActThroughTheirFeature(int d) {
    double own = 0.2 / Math.sqrt((1 + (d - 1) * 0.5) / d);
    String payoff = "max(40 - prod(x)^(1 / d), 0)";
    Equation equation =
        Equation.of(d, 1, "-0.06 * u", payoff)
            .with(
                Diffusion.geometric()
                    .drift(0.06 + (own * own - 0.04) / 2)
                    .sigma(own)
                    .correlation(0.5))
            .exercise(Exercise.of(payoff).on(QUARTERS));
    double[] truth = share(5).on(ExerciseTest::held, QUARTERS).solve(1, ExerciseTest::put, 38);
    assertBrackets(equation, 5e-3, new double[] {truth[0], truth[1] / d}, 38);
  }

  /** By quadrature on grids of 161³ and 321³ points, extrapolated. */
  @Test
  void aCallOnTheBestOfThreeTakesANetwork() {
    String payoff = "max(max(x) - 100, 0)";
    Equation equation =
        Equation.of(3, 3, "-0.05 * u", payoff)
            .with(Diffusion.geometric().drift(-0.05).sigma(0.2))
            .exercise(Exercise.of(payoff).evenly(0, 3, 10));
    Result result = solve(equation, Method.coupled().tolerance(0.02), 100);
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.value()).isCloseTo(18.690, within(0.002 + 2 * result.errorBound()));
  }

  @Test
  void eachUnknownOfASystemHasItsOwnPayoff() {
    Equation system =
        Equation.system(
                1,
                1,
                List.of("v", "w"),
                List.of("0.5 * (w - v) - 0.06 * v", "0.5 * (v - w) - 0.06 * w"),
                List.of(PUT, PUT))
            .with(SHARE)
            .exercise(Exercise.of(PUT, PUT).on(QUARTERS));
    double[] truth = share(5).on(ExerciseTest::held, QUARTERS).solve(1, ExerciseTest::put, 38);
    assertValue(assertBrackets(system, 5e-3, truth, 38).unknown("w"), truth[0]);
  }

  @Test
  void aGradientToleranceIsMet() {
    Equation equation = put().exercise(Exercise.of(PUT).on(QUARTERS));
    Result result =
        solve(equation, Method.coupled().tolerance(0.1).gradientTolerance(3e-4).repeats(2), 38);
    assertGradient(
        result, 3e-4, share(5).on(ExerciseTest::held, QUARTERS).solve(1, ExerciseTest::put, 38)[1]);
    assertThat(result.gradientErrorBound()[0]).isLessThanOrEqualTo(3e-4);
  }

  @Test
  void aRunThatStopsShortSaysWhatIsLeft() {
    Result result =
        solve(put().exercise(Exercise.of(PUT)), Method.coupled().tolerance(1e-5).maxDraws(1e7), 36);
    assertThat(result.status()).isEqualTo(Status.TOLERANCE_NOT_MET);
    assertThat(result.message().orElseThrow())
        .contains("max_draws", "from the gap", "from the dates", "from noise");
    assertThat(4.486674).isBetween(result.lower(), result.upper());
  }

  /** 1e9 Q(6) is 0.99, and no path comes near it. With 1e3 Q(3) they do. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.81})
  void aPayoffThatNoPathReachesIsNotTakenForNothing(double date) {
    Function<String, Result> solved =
        payoff ->
            solve(
                Equation.of(1, 1, "0", "0").exercise(Exercise.of(payoff).on(0.01, date)),
                Method.coupled().tolerance(0.1).maxDraws(1e8));
    assertThat(solved.apply("1e9 * (x[1] > 6 * sqrt(t)) * (t > 0.5)").status())
        .isEqualTo(Status.TOLERANCE_NOT_MET);
    assertValue(solved.apply("1e3 * (x[1] > 3 * sqrt(t)) * (t > 0.5)"), 1.349898);
  }

  @Test
  void aPayoffWithoutAValueIsNamed() {
    Result result =
        solve(
            Equation.of(1, 1, "0", "1").exercise(Exercise.of("log(x[1])").on(0.5)),
            Method.coupled(),
            1);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message().orElseThrow()).startsWith("exercise.payoff is NaN at t = 0.5");
  }

  static Stream<Arguments> mistakes() {
    Equation american = put().exercise(Exercise.of(PUT));
    Method coupled = Method.coupled();
    return Stream.of(
        Arguments.of(american.forward(), coupled, "[exercise] is not supported in forward time"),
        Arguments.of(american, Method.classic(2), "has no [exercise]"),
        Arguments.of(american.nonlocal("x"), coupled, "not supported with a second point"),
        Arguments.of(american.with(Diffusion.euler(10)), coupled, "process.steps"),
        Arguments.of(american, coupled.importance(true), "[exercise] has no importance sampling"),
        Arguments.of(american, coupled.guide(true), "[exercise] makes a fit of its own"),
        Arguments.of(
            Equation.of(1, 1, (t, x, u) -> 0, x -> 1).exercise(Exercise.of("1")),
            coupled,
            "Java code"),
        Arguments.of(
            put().exercise(Exercise.of(PUT).on(2)),
            coupled,
            "exercise.times: the date 2.0 is after"),
        Arguments.of(
            put().exercise(Exercise.of(PUT, PUT)), coupled, "exercise.payoff: needs one formula"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsRefusedBeforeAnyWork(Equation equation, Method method, String message) {
    assertThatThrownBy(() -> Solver.onThreads().solve(equation, method, 0, 36))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }
}
