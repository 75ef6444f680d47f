package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import mlp.internal.answer.Answer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A linear f goes into the paths, so that no level is left. */
class LinearPartTest {
  private static final Method METHOD = Method.coupled().guide(false).maxDraws(5e7).tolerance(3e-3);

  private static Result solve(Equation equation, int terms, boolean stepped, double... x) {
    Answer answer = Runs.solve(Runs.runner(), Known.spec(equation, METHOD, x));
    assertThat(answer.levels()).hasSize(terms);
    assertThat(Double.isNaN(answer.timeStepBias())).isEqualTo(!stepped);
    return Runs.solve(equation, METHOD, x);
  }

  /** u = cos x · exp(∫a − ½). */
  @ParameterizedTest
  @CsvSource({
    "-3 * u, -3",
    "u / (1 + t), 0.6931471805599453",
    "'if(t < 0.3, -u, 2 * u / 3) - (0.5 - t) * u', 0.16666666666666666",
    "-2000 * u * (abs(t - 0.5) < 0.0001), -0.4"
  })
  void aSlopeOfTimeAloneNeedsNoSteps(String f, double integral) {
    Result result = solve(Equation.of(1, 1, f, "cos(x[1])"), 1, false, 0.5);
    assertValue(result, Math.cos(0.5) * Math.exp(integral - 0.5));
    assertGradient(result, 0.01, -Math.sin(0.5) * Math.exp(integral - 0.5));
  }

  /** u = e^(aT + k·x + (k·b + k²/2) T) + h (e^(aT) − 1)/a, for any a, b and h. */
  @Test
  void anyConstantSlopeDriftAndSource() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 5; trial++) {
      double a = random.nextDouble(-4, 0.5);
      double b = random.nextDouble(-2, 1);
      double h = random.nextDouble(-1, 1);
      Equation equation =
          Equation.of(2, 1, "h + a * u + b * du[2]", "exp(0.5 * x[2])")
              .parameter("a", a)
              .parameter("b", b)
              .parameter("h", h);
      double free = Math.exp(a + 0.5 * b + 0.125);
      Result result = solve(equation, 2, false, 0);
      assertValue(result, free + h * Math.expm1(a) / a);
      assertGradient(result, 0.02, 0, free / 2);
    }
  }

  /** The closed form of Cox, Ingersoll and Ross. */
  @Test
  void aBondUnderCir() {
    Diffusion rate =
        Diffusion.euler().drift("0.3 * (0.06 - max(x, 0))").sigma("0.22 * sqrt(max(x, 0))");
    assertValue(
        solve(Equation.of(1, 7, "-max(x[1], 0) * u", "1").with(rate), 1, true, 0.05), 0.7004638);
  }

  /** Vasicek's closed form, integrated over the pulses. */
  @Test
  void couponsThatArePaidWithinADay() {
    Equation bond =
        Equation.of(1, 5, "-x[1] * u + 5 / w * (t - floor(t) > 1 - w)", "100")
            .parameter("w", 0.00274)
            .with(Diffusion.ornsteinUhlenbeck().rate(0.1).mean(0.04).sigma(0.01));
    assertValue(solve(bond, 1, true, 0.04), 104.21367);
  }

  @Test
  void aPulseIsNeverMissedByAnExactProcess() {
    Equation equation = Equation.of(1, 1, "1e7 * (abs(t - 0.4) < 5e-8)", "0");
    assertThat(solve(equation, 1, true, 0).value()).isBetween(1 - 1e-6, 1 + 1e-6);
  }

  /** E e^(−rτ) on τ < T for a Brownian motion, with r = ½: e^−1 Φ(0) + e Φ(−2). */
  @Test
  void aRebateIsDiscountedFromItsHit() {
    Equation touch =
        Equation.of(1, 1, "-0.5 * u", "0").with(Diffusion.brownian().lower(0).absorbing("1"));
    assertValue(solve(touch, 1, false, 1), 0.5 / Math.E + Math.E * 0.022750131948179);
  }

  /** The time spent above 0 has the arcsine law, so this is e^(−1/2) I₀(1/2). */
  @Test
  void aSlopeThatJumpsStaysInF() {
    Result result = Runs.solve(Equation.of(1, 1, "-(x[1] > 0) * u", "1"), METHOD.tolerance(0.01));
    assertValue(result, 0.6450352704);
    assertThat(result.gradient()[0]).isLessThan(-0.3);
  }

  /** u = 1/(e^(20τ)(1 + 1/20) − 1/20) solves u′ = −20u − u², whose levels grow for long. */
  @Test
  void aStiffLinearPartWinsTheRaceBesideANonlinearRest() {
    Method method = Method.coupled().guide(false).relativeTolerance(0.01);
    Result result = Runs.solve(Equation.of(1, 1, "-20 * u - u^2", "1"), method);
    assertValue(result, 1 / (1.05 * Math.exp(20) - 0.05));
  }

  @Test
  void eulerProcessesWithAnExactLawTakeNoSteps() {
    Diffusion reverting =
        Diffusion.euler().drift(List.of("1 - 2 * x[1]", "0.5")).sigma(0.4).correlation(0.5);
    double mean = 0.5 + 0.5 * Math.exp(-2);
    double covariance = 0.08 * -Math.expm1(-2) / 2;
    assertValue(
        solve(Equation.of(2, 1, "0", "x[1] * x[2]").with(reverting), 1, false, 1),
        1.5 * mean + covariance);
    Diffusion growing = Diffusion.euler().drift("0.2 * t * x").sigma("0.3 * x");
    assertValue(
        solve(Equation.of(1, 1, "0", "x[1]^2").with(growing), 1, false, 1), Math.exp(0.2 + 0.09));
    Diffusion coupled = Diffusion.euler().drift(List.of("x[2]", "0")).sigma(0.1);
    assertValue(
        solve(Equation.of(2, 1, "0", "x[1]^2").with(coupled), 1, true, 1), 4 + 0.01 + 0.01 / 3);
  }

  /** The slope is 3.5e-18, and not 0. */
  @Test
  void aDriftWhoseSlopeIsRoundingKeepsItsOffset() {
    assertValue(
        solve(Equation.of(1, 1, "(1 + (0.05 - 0.02 - 0.03) * x[1]) * du[1]", "x[1]"), 1, false, 1),
        2);
  }

  @ParameterizedTest
  @CsvSource({"-400", "400"})
  void aVastDiscountKeepsTheBound(double slope) {
    Equation equation = Equation.of(1, 1, "a * u", "x[1]^2").parameter("a", slope);
    Result result = Runs.solve(equation, Method.coupled().relativeTolerance(0.01));
    assertThat(result.errorBound() / Math.exp(slope)).isBetween(1e-4, 0.011);
    assertThat(result.value() / Math.exp(slope)).isBetween(0.98, 1.02);
  }

  /** Cameron and Martin's cosh(√0.2)^−½, times the pulse's e^(−0.1√π). */
  @Test
  void aNarrowPulseOfTheSlopeIsKeptBesideAPotential() {
    String f = "-(1e3 * exp(-((t - 0.37) / 1e-4)^2) + 0.1 * x[1]^2) * u";
    double truth = Math.exp(-0.1 * Math.sqrt(Math.PI)) / Math.sqrt(Math.cosh(Math.sqrt(0.2)));
    assertValue(solve(Equation.of(1, 1, f, "1"), 1, true, 0), truth);
  }

  /** The walls and g take the values of a solution. */
  @Test
  void aSeasonalSlopeDiscountsTheWalls() {
    String u = "exp(-sin(20 * t) / 10) * (1 + x[1])";
    Equation equation =
        Equation.of(1, 1, "2 * cos(20 * t) * u", u)
            .with(Diffusion.brownian().lower(-1).upper(1).absorbing(u));
    Result result = solve(equation, 1, false, 0.2);
    assertValue(result, 1.2);
    assertGradient(result, 0.02, 1);
  }

  /** u = 1 solves it, but the discount makes the walls' value vary. */
  @Test
  void aDiscountThatWouldBringStepsIsLeftToTheRace() {
    Diffusion cube = Diffusion.brownian().lower(-1).upper(1).absorbing("1");
    Result result = Runs.solve(Equation.of(5, 1, "0.05 * (1 - u)", "1").with(cube), METHOD);
    assertValue(result, 1);
    assertThat(result.timeStepBias()).isNaN();
  }

  /** Without noise, u = x/(1 + x). */
  @Test
  void aWallOutOfReachCostsTheGradientNothing() {
    Equation equation =
        Equation.of(1, 1, "-u^2", "x[1]")
            .with(Diffusion.brownian().sigma(1e-5).upper(2).absorbing());
    Equation free = equation.with(Diffusion.brownian().sigma(1e-5));
    Result walled = Runs.solve(equation, METHOD, 0.25);
    assertValue(walled, 0.2);
    assertThat(walled.gradientStandardError())
        .isEqualTo(Runs.solve(free, METHOD, 0.25).gradientStandardError());
  }
}
