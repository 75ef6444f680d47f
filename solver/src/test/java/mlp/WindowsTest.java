package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import mlp.internal.series.Problem;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations that act in windows of time which even times and even steps would miss. */
class WindowsTest {
  private static final Method PLAIN = Method.coupled().tolerance(0.02).guide(false).maxDraws(5e7);

  /** It has the area 1. */
  private static final String PULSE = "(exp(-((t - 0.3137) / 1e-6)^2) / (1e-6 * sqrt(pi)))";

  /** Each has the area 1 between 0 and 1. */
  private static List<String> shapes() {
    return List.of(
        "(t > 0.3137) * (t < 0.3137 + 1e-6) / 1e-6",
        "if(abs(t - 0.5) < 1e-7, 5e6, 0)",
        "(5 * t - floor(5 * t) > 1 - 1e-6) / 1e-6",
        "(5 * t - floor(5 * t) < 1e-6) / 1e-6",
        "((t - 0.3137)^2 < 1e-12) / 2e-6",
        "max(0, 1 - ((t - 0.3137) / 1e-6)^2) * 0.75e6",
        PULSE,
        "1e-7 / pi / ((t - 0.3137)^2 + 1e-14)",
        "(1 + tanh((t - 0.3137) / 1e-7)) * (1 + tanh((0.31371 - t) / 1e-7)) / 4e-5",
        "logistic((t - 0.3137) / 1e-7) * logistic((0.31371 - t) / 1e-7) / 1e-5",
        "1 / cosh((t - 0.3137) / 1e-6)^2 / 2e-6",
        "exp(1e8 * (cos(20 * t - 1) - 1)) * 5e4 / sqrt(2 * pi)",
        "exp(-t / 1e-6) / 1e-6",
        "exp(-(1 - t) / 1e-6) / 1e-6",
        "0.5 + 0.5 * " + PULSE);
  }

  private static Problem problem(Equation equation, Method method) {
    return Problem.of(Known.spec(equation, method, 0));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void everyShapeActsOnTheLevels(String shape) {
    Equation equation = Equation.of(1, 1, "-0.4 * (" + shape + ") * u^2", "1");
    assertValue(solve(equation, PLAIN), 1 / 1.4);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void everyShapeIsIntegrated(String shape) {
    Equation discounted = Equation.of(1, 1, "-(" + shape + ") * u", "1");
    assertThat(solve(discounted, PLAIN.tolerance(1e-4)).value())
        .isCloseTo(1 / Math.E, within(1e-4));
    Equation drifting = Equation.of(1, 1, "0", "x[1]").with(Diffusion.brownian().drift(shape));
    assertValue(solve(drifting, PLAIN), 1);
  }

  /** A source has level 0 alone, so no bias of the levels widens the band. */
  @Test
  void theTimeChangeIsUnbiased() {
    Equation equation = Equation.of(1, 1, "(3 * t^2 + " + PULSE + ") * x[1]^2", "0");
    assertThat(problem(equation, PLAIN).model().windows().timeChange()).isNotNull();
    Result result = solve(equation, PLAIN.tolerance(0.004), 0.5);
    assertValue(result, 2 * 0.25 + 0.75 + 0.3137);
    assertGradient(result, 0.01, 2);
  }

  @Test
  void onlyWindowsBetweenThePointAndGCount() {
    String f = "-(0.4 * " + PULSE + " + 0.2 * (abs(t - 0.8) < 1e-5) / 2e-5) * u^2";
    Equation equation = Equation.of(1, 1, f, "1");
    assertValue(Solver.onThreads().solve(equation, PLAIN, 0.5, 0), 1 / 1.2);
    assertValue(Solver.onThreads().solve(equation.forward(), PLAIN, 0.5, 0), 1 / 1.4);
    // From the middle of the pulse.
    assertValue(Solver.onThreads().solve(equation.forward(), PLAIN, 0.3137, 0), 1 / 1.2);
  }

  @Test
  void aWindowMayReadTheGradient() {
    // u stays linear in x, and gains 0.3 sin(1) in the window.
    String f = "0.3 * (abs(t - 0.4) < 0.002) / 0.004 * sin(du[1])";
    assertValue(solve(Equation.of(1, 1, f, "x[1]"), PLAIN.tolerance(0.03)), 0.3 * Math.sin(1));
  }

  @Test
  void eachUnknownHasItsOwnWindow() {
    List<String> f = List.of(PULSE + " * w^2", "0.5 * (abs(t - 0.8) < 1e-5) / 2e-5 * v^2");
    Result result = solve(Equation.system(1, 1, List.of("v", "w"), f, List.of("1", "0")), PLAIN);
    assertValue(result.unknown("v"), 1.25);
    assertValue(result.unknown("w"), 0.5);
  }

  @Test
  void aPulseMayBeMixedWithX() {
    String f = "exp(-x[1]^2 - ((t - 0.3137) / 1e-6)^2) / (1e-6 * sqrt(pi))";
    assertValue(solve(Equation.of(1, 1, f, "0"), PLAIN), 1 / Math.sqrt(1 + 2 * 0.3137));
  }

  @Test
  void aWindowIsFoundWhereFIsZeroNearTheStart() {
    String f = "max(x[1] - 1 - u, 0) * (t > 0.81) * (t < 0.81 + 1e-6) * 5e5";
    double call = 0.9 * Math.exp(-0.5 / 0.81) / Math.sqrt(2 * Math.PI) - tail(1 / 0.9);
    assertValue(solve(Equation.of(1, 1, f, "0"), PLAIN.tolerance(0.002)), -Math.expm1(-0.5) * call);
  }

  private static double tail(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  @Test
  void stepsAndExactLawsFollowAPulse() {
    String sigma = "sqrt(1 + " + PULSE + ")";
    Equation square = Equation.of(1, 1, "0", "x[1]^2");
    assertValue(solve(square.with(Diffusion.brownian().sigma(sigma)), PLAIN), 2);
    Diffusion stepped = Diffusion.euler().drift("0.3 * " + PULSE + " * cos(x)^2").sigma(0);
    assertValue(solve(Equation.of(1, 1, "0", "tan(x[1])").with(stepped), PLAIN), 0.3);
    Equation potential = Equation.of(1, 1, PULSE + " * x[1] * u", "1");
    assertValue(solve(potential, PLAIN), Math.exp(0.3137 / 2));
  }

  /** Rounding puts the break point at some of these windows' ends inside them. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.41, 0.77, 0.9})
  void aWindowDoesNotLeakIntoTheNextStep(double centre) {
    String f = "(abs(t - c) < 1e-5) / 2e-5 * x[1] * u";
    assertValue(
        solve(Equation.of(1, 1, f, "1").parameter("c", centre), PLAIN), Math.exp(centre / 2));
  }

  @Test
  void aWindowInTheRateOfReversionIsFollowed() {
    Diffusion process =
        Diffusion.ornsteinUhlenbeck().rate("(abs(t - 0.5) < 1e-5) * 1e5").mean(0).sigma(1);
    Result result = solve(Equation.of(1, 1, "0", "x[1]^2").with(process), PLAIN, 3);
    assertValue(result, 9.5 * Math.exp(-4) + 0.5);
  }

  @Test
  void aGuidedRunKeepsItsWindows() {
    Equation equation = Equation.of(1, 1, "-0.4 * " + PULSE + " * u^2", "1");
    assertValue(solve(equation, PLAIN.guide(true)), 1 / 1.4);
  }

  /** In the window, u rises by the part 1 − e^(−strength) of what exercise would gain. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 20})
  void aBermudanPutIsSolvedIfMildAndElseRightOrNotOk(double strength) {
    String f = "k / 1e-4 * (abs(t - 0.4) < 5e-5) * max(max(100 - x[1], 0) - u, 0) - 0.1 * u";
    Equation put =
        Equation.of(1, 1, f, "max(100 - x[1], 0)")
            .parameter("k", strength)
            .with(Diffusion.geometric().drift(0.1).sigma(0.2));
    double truth = 0;
    for (double z = -7.995; z < 8; z += 0.01) {
      double price = 90 * Math.exp(0.08 * 0.4 + 0.2 * Math.sqrt(0.4) * z);
      double spread = 0.2 * Math.sqrt(0.6);
      double above = (Math.log(price / 100) + 0.08 * 0.6) / spread;
      double held = 100 * Math.exp(-0.06) * tail(above) - price * tail(above + spread);
      double value = held - Math.expm1(-strength) * Math.max(100 - price - held, 0);
      truth += 0.01 * value * Math.exp(-0.04 - z * z / 2) / Math.sqrt(2 * Math.PI);
    }
    Result result = solve(put, PLAIN.tolerance(0.4).maxDraws(2e7), 90);
    if (strength == 1 || result.status() == Status.OK) {
      assertValue(result, truth);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1", "t", "exp(-3 * t)", "(t > 0.5)", "exp(sin(900 * t))", "1 / sqrt(1 - t)"})
  void otherEquationsKeepTheirSamples(String factor) {
    Equation equation =
        Equation.of(1, 1, factor + " * sin(u)", "1").with(Diffusion.euler().drift(factor).sigma(1));
    assertThat(problem(equation, PLAIN).name()).doesNotContain("windows");
  }

  @Test
  void changedSamplesHaveAnotherName() {
    Equation equation = Equation.of(1, 1, PULSE + " * sin(u)", "1");
    assertThat(problem(equation, PLAIN).name()).contains("windows");
    assertThat(problem(equation, Method.classic(2)).name()).doesNotContain("windows");
    Equation drifting = Equation.of(1, 1, "0", "x[1]").with(Diffusion.brownian().drift(PULSE));
    assertThat(problem(drifting, PLAIN).name()).contains("windows");
  }
}
