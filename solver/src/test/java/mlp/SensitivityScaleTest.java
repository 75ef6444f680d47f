package mlp;

import static mlp.SensitivityTest.assertAbsent;
import static mlp.SensitivityTest.assertHolds;
import static mlp.SensitivityTest.solve;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Derivatives whose scale is not the size of their parameter, or that lie beside a jump. */
class SensitivityScaleTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  @Test
  void aStrikeOfManyDeviations() {
    Equation digital = Equation.of(1, 1, "0", "x[1] > K").parameter("K", 1e5 + 0.5);
    assertHolds(
        solve(digital, Sensitivities.of("K").tolerance(0.01), 1e5),
        "K",
        -NORMAL.density(0.5),
        0.01);
  }

  @Test
  void aParameterAtZeroWithALargeFactor() {
    Equation wave = Equation.of(1, 1, "0", "sin(1e6 * a + x[1])").parameter("a", 0);
    assertHolds(
        solve(wave, Sensitivities.of("a").relativeTolerance(0.01)), "a", 1e6 * Math.exp(-0.5), 1e4);
  }

  @Test
  void aStaircaseIsFlatBetweenItsSteps() {
    Equation call =
        Equation.of(1, 1, "0", "max(x[1] - floor(K * 1000) / 1000, 0)").parameter("K", 0.5005);
    assertHolds(solve(call, Sensitivities.of("K").tolerance(0.01)), "K", 0, 0.01);
  }

  @Test
  void aDerivativeOfZeroIsNotTakenForAKink() {
    Equation coupon =
        Equation.of(1, 1, "-0.05 * u", "0")
            .with(Diffusion.geometric().drift(0.05).sigma(0.2))
            .event(Event.on(0.5).pay("x[1]"));
    assertHolds(solve(coupon, Sensitivities.of("T").tolerance(0.01), 100), "T", 0, 0.01);
  }

  /** The first is too rare for the budget, and the second is not. */
  @ParameterizedTest
  @CsvSource({
    "a * 1e9 * (x[1] > 6), 0, 1e9, 6, 1e3",
    "(a - 1) * 1e9 * (x[1] > 6), 1, 1e9, 6, 1e3",
    "a * 1e3 * (x[1] > 3), 0, 1e3, 3, 0.1"
  })
  void aFactorOfZeroHidesNoRarePayment(
      String term, double a, double size, double level, double tolerance) {
    Equation equation = Equation.of(1, 1, "0", "cos(x[1]) + " + term).parameter("a", a);
    assertHolds(
        solve(equation, Sensitivities.of("a").tolerance(tolerance)),
        "a",
        size * NORMAL.cumulativeProbability(-level),
        tolerance);
  }

  @Test
  void aRateAtZeroWhoseJumpsAreRare() {
    Diffusion rare = Diffusion.brownian().sigma(0).jumps("rate", "1e6 * (uniform[1] < 1e-4)");
    Equation equation = Equation.of(1, 1, "0", "max(x[1], 0)").parameter("rate", 0).with(rare);
    assertHolds(solve(equation, Sensitivities.of("rate").tolerance(300)), "rate", 100, 300);
  }

  @Test
  void theHessianBesideItsJump() {
    Equation equation =
        Equation.of(2, 1, "0", "sin(x[1]) + max(x[2] - 1, 0)^2")
            .with(Diffusion.brownian().sigma(1, 0));
    assertHolds(
        solve(equation, Sensitivities.of().diagonalHessian().tolerance(0.02), 0, 1.005),
        "x[2],x[2]",
        2,
        0.02);
  }

  /** The boundary is at 80.9. The truth is from explicit finite differences. */
  @Test
  void gammaIsNotSmearedAcrossTheBoundaryOfExercise() {
    Equation put =
        Equation.of(1, 1, "-0.05 * u", "max(100 - x[1], 0)")
            .with(Diffusion.geometric().drift(0.05).sigma(0.2))
            .exercise(Exercise.of("max(100 - x[1], 0)"));
    Method method =
        Method.coupled().tolerance(0.03).sensitivities(Sensitivities.of().diagonalHessian());
    assertAbsent(Runs.solve(put, method, 80), "x[1],x[1]", "boundary of exercise");
    assertAbsent(Runs.solve(put, method, 82), "x[1],x[1]", "boundary of exercise");
    assertHolds(Runs.solve(put, method, 87), "x[1],x[1]", 0.03354, 0.005);
  }
}
