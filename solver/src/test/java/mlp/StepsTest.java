package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Automatic time steps, and the processes that have no gradient weight. */
class StepsTest {
  private static final Method PLAIN = Method.coupled().guide(false);

  @Test
  void theErrorOfTheStepsIsInsideTheBounds() {
    Equation growth =
        Equation.of(1, 10, "0", "x[1]")
            .with(Diffusion.euler().drift("0.2 * x").sigma("0.1 * x + 0.01"));
    Result result = solve(growth, PLAIN.tolerance(0.04), 1);
    assertValue(result, Math.exp(2));
    assertGradient(result, 0.04, Math.exp(2));
    assertThat(result.timeStepBias()).isPositive().isLessThanOrEqualTo(result.biasEstimate());
  }

  @Test
  void givenStepsKeepTheirMeaningAndWarn() {
    Equation growth =
        Equation.of(1, 10, "0", "x[1]").with(Diffusion.euler(4).drift("0.2 * x").sigma("0.1 * x"));
    Result result = solve(growth, PLAIN.tolerance(0.04), 1);
    assertValue(result, Math.pow(1.5, 4));
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("above the tolerance"));
  }

  @Test
  void noFeatureOfTimeHidesBetweenTheSteps() {
    Equation square = Equation.of(1, 1, "0", "x[1]^2");
    Diffusion event = Diffusion.euler().sigma("if((t > 0.3) * (t < 0.301), 30, 1)");
    assertValue(solve(square.with(event), PLAIN.tolerance(0.03)), 1.899);
    Diffusion seasons = Diffusion.euler().drift("5 * cos(64 * pi * t)");
    assertValue(solve(square.with(seasons), PLAIN.tolerance(0.03)), 1);
  }

  @Test
  void coefficientsOfTimeAloneTakeNoSteps() {
    Diffusion process = Diffusion.ornsteinUhlenbeck().rate("2 * t").sigma("sqrt(t)");
    Result result = solve(Equation.of(1, 1, "0", "x[1]^2").with(process), PLAIN.tolerance(3e-3), 1);
    assertValue(result, Math.exp(-2) + (1 - Math.exp(-2)) / 4);
    assertGradient(result, 0.01, 2 * Math.exp(-2));
    assertThat(result.timeStepBias()).isNaN();
  }

  @Test
  void stiffReversionStaysStable() {
    Equation stiff =
        Equation.of(2, 10, "0", "x[1]^2").with(Diffusion.euler().drift("-32 * x").sigma(8));
    assertValue(solve(stiff, PLAIN.tolerance(0.1), 5), 1);
  }

  @Test
  void aSingularSigmaHasItsGradientAlongThePaths() {
    // X₂ integrates X₁, so E X₂² = (x₂ + x₁)² + 1/3 at the time 1.
    Diffusion process =
        Diffusion.euler().drift(List.of("0", "x[1]")).sigma(new String[][] {{"1"}, {"0"}});
    Result result =
        solve(Equation.of(2, 1, "-0.5 * u", "x[2]^2").with(process), PLAIN.tolerance(0.02), 1, 0.5);
    double discount = Math.exp(-0.5);
    assertValue(result, discount * (2.25 + 1 / 3.0));
    assertGradient(result, 0.03, 3 * discount, 3 * discount);
  }

  @Test
  void aGradientThatCannotBeHadCostsNoValue() {
    Equation bet =
        Equation.of(2, 1, "-u", "x[1] + x[2] > 0").with(Diffusion.brownian().sigma(1, 0));
    Result result = solve(bet, PLAIN.tolerance(0.005));
    assertValue(result, Math.exp(-1) / 2);
    assertThat(result.gradient()[0]).isNaN();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("0 in coordinate 2"));
  }

  @Test
  void aCoefficientThatLeavesItsDomainIsNamedWithItsRemedy() {
    Diffusion process = Diffusion.euler().drift("-1").sigma("sqrt(x)");
    Result result = solve(Equation.of(1, 1, "0", "x[1]").with(process), PLAIN, 0.1);
    assertThat(result.status()).isEqualTo(Status.FAILED);
    assertThat(result.message().orElseThrow())
        .contains("process.sigma", "sqrt(x)", "x = ", "max(")
        .doesNotContain("t = -");
  }
}
