package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EventsTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final double[] QUARTERS = {0.25, 0.5, 0.75, 1};

  private static Method within(double tolerance) {
    return Method.coupled().tolerance(tolerance).gradientTolerance(10 * tolerance);
  }

  private static void assertSolves(Equation equation, double tolerance, double x, double[] truth) {
    Result result = solve(equation, within(tolerance), x);
    assertValue(result, truth[0]);
    assertGradient(result, 10 * tolerance, truth[1]);
  }

  private static DatedDifferences line() {
    return new DatedDifferences(-6, 6);
  }

  @Test
  void couponsAreDiscountedFromTheirOwnDates() {
    Equation bond =
        Equation.of(1, 2, "-0.1 * t * u", "100")
            .event(Event.on(0.3, 0.7, 2).pay("5"))
            .event(Event.on(0.7).pay("1").stop("0.25"));
    DoubleUnaryOperator discount = t -> Math.exp(-0.05 * t * t);
    double late = 6 * discount.applyAsDouble(0.7) + 0.75 * 105 * discount.applyAsDouble(2);

    assertValue(solve(bond, Method.coupled()), 5 * discount.applyAsDouble(0.3) + late);
    // The coupon at the point's own time is past.
    assertValue(
        Solver.onThreads().solve(bond, Method.coupled(), 0.3, 0),
        late / discount.applyAsDouble(0.3));
  }

  @Test
  void eventsOfADateActInOrderOnTheXBeforeEach() {
    Equation equation =
        Equation.of(1, 1, "0", "x[1]")
            .with(Diffusion.brownian().sigma(0))
            .event(Event.on(0.1 + 0.2, 1).pay("x[1]").x("2 * x"))
            .event(Event.on(0.3, 1).pay("10 * x[1] * (t >= 0.3)").x("x + 1"));
    // x goes 1, 2, 3 and then 3, 6, 7.
    assertThat(solve(equation, Method.coupled(), 1).value()).isEqualTo(1 + 20 + 3 + 60 + 7);
  }

  @Test
  void aStopThatJumpsKeepsTheGradient() {
    Equation equation =
        Equation.of(1, 1, "-0.2 * u", "max(x[1], 0)")
            .event(Event.on(QUARTERS).pay("(x[1] > 0.8) * (1 + t)").stop("x[1] > 0.8"));
    double[] truth =
        line()
            .f((t, x, u, du) -> -0.2 * u)
            .on((t, x, after) -> x > 0.8 ? 1 + t : after.applyAsDouble(x), QUARTERS)
            .solve(1, x -> Math.max(x, 0), 0.1);
    assertSolves(equation, 2e-3, 0.1, truth);
  }

  @Test
  void aSteepStopIsNotDifferentiated() {
    Equation equation =
        Equation.of(1, 1, "0", "1").event(Event.on(0.5).stop("clamp(1e7 * x[1], 0, 1)"));
    double sd = Math.sqrt(0.5);
    assertSolves(
        equation,
        2e-3,
        0.2,
        new double[] {NORMAL.cumulativeProbability(-0.2 / sd), -NORMAL.density(0.2 / sd) / sd});
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void eventsWorkWithStepsAndAPotential(boolean jumps) {
    Equation equation =
        Equation.of(1, 1, "-0.3 * cos(x[1]) * u + sin(x[1] + t)", "tanh(x[1])")
            .with(Diffusion.euler().drift("-0.5 * sin(x)").sigma("0.8 + 0.2 * cos(x)"))
            .event(
                Event.on(0.4, 0.5)
                    .pay(jumps ? "x[1] > 0" : "sin(x[1])")
                    .stop("0.2")
                    .x("0.7 * x + 0.3"));
    double[] truth =
        line()
            .process(x -> -0.5 * Math.sin(x), x -> 0.8 + 0.2 * Math.cos(x))
            .f((t, x, u, du) -> -0.3 * Math.cos(x) * u + Math.sin(x + t))
            .on(
                (t, x, after) ->
                    (jumps ? (x > 0 ? 1 : 0) : Math.sin(x))
                        + 0.8 * after.applyAsDouble(0.7 * x + 0.3),
                0.4,
                0.5)
            .solve(1, Math::tanh, 0.2);
    assertSolves(equation, 5e-3, 0.2, truth);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNonlinearFSeesTheEvents(boolean jumps) {
    Equation equation =
        Equation.of(1, 1, "-0.4 * max(u, 0) + 0.2 * abs(du[1])", "sin(x[1])")
            .event(Event.on(0.5).pay(jumps ? "(x[1] > 0) - 0.5" : "0.5 * cos(x[1])"));
    double[] truth =
        line()
            .f((t, x, u, du) -> -0.4 * Math.max(u, 0) + 0.2 * Math.abs(du))
            .on(
                (t, x, after) ->
                    (jumps ? (x > 0 ? 0.5 : -0.5) : 0.5 * Math.cos(x)) + after.applyAsDouble(x),
                0.5)
            .solve(1, Math::sin, 0.3);
    assertSolves(equation, 0.01, 0.3, truth);
  }

  @Test
  void aMoveBeyondAWallTakesItsValue() {
    Equation equation =
        Equation.of(1, 1, "0", "x[1]")
            .with(Diffusion.brownian().lower(0).absorbing("2"))
            .event(Event.on(0.5).x("x - 0.6"));
    double[] truth =
        new DatedDifferences(0, 7)
            .absorbedBelow(2)
            .on((t, x, after) -> x < 0.6 ? 2 : after.applyAsDouble(x - 0.6), 0.5)
            .solve(1, x -> x, 1);
    assertSolves(equation, 2e-3, 1, truth);
  }

  /** x[2] gathers x[1] at two dates, so it is normal. */
  @Test
  void aCoordinateWithoutNoiseCostsOnlyItsOwnComponent() {
    Equation equation =
        Equation.of(2, 1, "0", "x[2] > 1")
            .with(Diffusion.brownian().sigma(1, 0))
            .event(Event.on(0.5, 1).x("x[1]", "x[2] + x[1]"));
    Result result = solve(equation, within(2e-3), 0.2, 0);
    double sd = Math.sqrt(4 * 0.5 + 0.5);

    assertValue(result, NORMAL.cumulativeProbability(-0.6 / sd));
    assertGradient(result, 0.02, 2 * NORMAL.density(0.6 / sd) / sd);
    assertThat(result.gradient()[1]).isNaN();
    assertThat(result.warnings()).anyMatch(text -> text.contains("such as x[2]"));
  }

  @Test
  void eachUnknownOfASystemHasItsOwnPayments() {
    Equation system =
        Equation.system(1, 1, List.of("v", "w"), List.of("w", "0"), List.of("0", "0"))
            .event(Event.on(0.25).pay("1", "x[1]^2"));
    Result result = solve(system, Method.coupled().tolerance(2e-3), 1);
    assertValue(result.unknown("w"), 1.25);
    assertValue(result, 1 + 0.25 * 1.25);
  }

  @Test
  void jumpsStayExactBetweenDates() {
    Equation equation =
        Equation.of(1, 1, "0", "0")
            .with(Diffusion.brownian().jumps(3, "0.5 * normal"))
            .event(Event.evenly(0.001, 1, 1000).pay("x[1]^2 / 1000"));
    Result result = solve(equation, Method.coupled().tolerance(0.02));
    assertValue(result, 1.75 * 0.5005);
    assertThat(result.timeStepBias()).isNaN();
  }

  static Stream<Arguments> mistakes() {
    Equation plain = Equation.of(1, 1, "0", "1");
    Equation paid = plain.event(Event.on(0.5).pay("1"));
    Method coupled = Method.coupled();
    return Stream.of(
        Arguments.of(
            paid.event(Event.on(0.5, 1.5).pay("1")),
            coupled,
            "events[2].times[2]: the date 1.5 is after the horizon"),
        Arguments.of(
            plain.event(Event.evenly(0, 1, 10_001).pay("1")),
            coupled,
            "events[1].times.count: the number of dates is 10001"),
        Arguments.of(
            plain.event(Event.on(0.5).stop("2 * (x[1] > 1)")),
            coupled,
            "events[1].stop: is 2 at t = 0.5"),
        Arguments.of(
            plain.event(Event.on(1).stop("-0.1")), coupled, "events[1].stop: is -0.1 at t = 1"),
        Arguments.of(
            plain.event(Event.on(0.5).pay("u")), coupled, "only f can depend on the solution"),
        Arguments.of(plain.event(Event.on(0.5).x("1", "2")), coupled, "events[1].x: has 2 numbers"),
        Arguments.of(plain.event(Event.on(0.5)), coupled, "nothing happens on these dates"),
        Arguments.of(paid.forward(), coupled, "[[events]] is not supported in forward time"),
        Arguments.of(paid, Method.classic(2), "has no [[events]]"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsRefusedBeforeAnyWork(Equation equation, Method method, String message) {
    assertThatThrownBy(() -> Solver.onThreads().solve(equation, method))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPaymentWithoutAValueIsNamed() {
    Result result =
        solve(
            Equation.of(1, 1, "0", "1").event(Event.on(0.5).pay("log(x[1])")), Method.coupled(), 1);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message().orElseThrow()).startsWith("events[1].pay is NaN at t = 0.5");
  }
}
