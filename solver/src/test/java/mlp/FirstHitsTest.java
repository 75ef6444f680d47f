package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** When and where paths meet walls, against solutions of the heat equation. */
class FirstHitsTest {
  private static final Method METHOD = Method.coupled().tolerance(2e-3).guide(false);

  private static Result exactly(Equation equation, double... x) {
    Result result = Runs.solve(equation, METHOD.gradientTolerance(0.02), x);
    assertThat(result.timeStepBias()).as("it takes no steps").isNaN();
    return result;
  }

  /** u = e^(k·x + (T − t)(μ·k + k·Ck/2)) solves the equation, whatever the walls. */
  @Test
  @Tag("slow")
  void aValueOfTimeAndPlaceOnTheWallsOfOneCoordinate() {
    SplittableRandom random = new SplittableRandom(5);
    for (int trial = 0; trial < 6; trial++) {
      double rho = random.nextDouble(-0.9, 0.9);
      double drift = random.nextDouble(-1, 1);
      double upper = trial % 2 == 0 ? Double.POSITIVE_INFINITY : random.nextDouble(0.6, 1.5);
      double rate = drift * (1 - 0.5) + (0.64 - 0.8 * rho + 0.25) / 2;
      String u = "exp(x[1] - 0.5 * x[2] + a * (T - t))";
      Diffusion process =
          Diffusion.brownian()
              .drift(drift)
              .sigma(0.8, 1)
              .correlation(rho)
              .lower(0, Double.NEGATIVE_INFINITY)
              .upper(upper, Double.POSITIVE_INFINITY)
              .absorbing(u);
      Result result = exactly(Equation.of(2, 1, "0", u).parameter("a", rate).with(process), 0.3, 1);
      double truth = Math.exp(0.3 - 0.5 + rate);
      assertValue(result, truth);
      assertGradient(result, 0.011, truth, -0.5 * truth);
    }
  }

  /** A thermal wave, e^(−5x) sin(25t − 5x). */
  @Test
  void aValueThatSwingsInTime() {
    String u = "exp(-5 * x[1]) * sin(25 * t - 5 * x[1])";
    Equation wave =
        Equation.of(1, 1, "0", u).with(Diffusion.brownian().lower(0).absorbing("sin(25 * t)"));
    assertValue(
        Solver.onThreads().solve(wave.forward(), METHOD, 1, new double[] {0.1}),
        Math.exp(-0.5) * Math.sin(24.5));
  }

  @Test
  void oneWallAbsorbsAndTheOtherReflects() {
    String u = "cos(1 - x[1]) * exp((t - T) / 2)";
    Diffusion rod =
        Diffusion.brownian()
            .lower(0)
            .upper(1)
            .absorbing(u)
            .reflectingAt(List.of(false), List.of(true));
    Result result = exactly(Equation.of(1, 1, "0", u).with(rod), 0.6);
    assertValue(result, Math.cos(0.4) * Math.exp(-0.5));
    assertGradient(result, 0.011, Math.sin(0.4) * Math.exp(-0.5));
  }

  @Test
  @Tag("slow")
  void eachCoordinateHasItsOwnKindsInSteps() {
    String u = "cos(x[1] - 1) * cos(x[2]) * exp(t - T)";
    Diffusion plate =
        Diffusion.brownian()
            .lower(0)
            .upper(1)
            .absorbing(u)
            .reflectingAt(List.of(false, true), List.of(true, false));
    assertValue(
        Runs.solve(Equation.of(2, 0.5, "0", u).with(plate), METHOD, 0.6, 0.3),
        Math.cos(0.4) * Math.cos(0.3) * Math.exp(-0.5));
    assertThatThrownBy(() -> Runs.solve(Equation.of(3, 1, "0", "1").with(plate), METHOD, 0.5))
        .hasMessageContaining("domain.boundary: has 2 kinds of wall, but the dimension is 3");
  }

  /** The truth is the Bessel series for a wedge. */
  @Test
  void aCorrelatedCorner() {
    Diffusion firms = Diffusion.brownian().correlation(0.9).lower(0).absorbing();
    Result result = Runs.solve(Equation.of(2, 1, "0", "1").with(firms), METHOD, 0.05, 0.08);
    assertValue(result, 0.02695375184);
  }

  /** The truth is from finite differences, extrapolated. */
  @Test
  void aSecondPointBeyondTheWallNeverMeetsG() {
    Equation equation =
        Equation.of(1, 1, "uy", "sqrt(x[1])")
            .with(Diffusion.brownian().lower(0).absorbing())
            .nonlocal("x + normal");
    assertValue(Runs.solve(equation, METHOD.tolerance(0.01), 0.5), 1.15507);
  }

  @Test
  void aPointOnOrBeyondAWallTakesNoDraws() {
    Equation equation =
        Equation.of(1, 1, "sin(u)", "sqrt(x[1])")
            .with(Diffusion.brownian().lower(0).absorbing("2 + 3 * x[1] + t"));
    Result on = Runs.solve(equation, METHOD, 0);
    Result beyond = Runs.solve(equation, METHOD, -1);
    assertThat(List.of(on.value(), beyond.value())).containsExactly(2.0, -1.0);
    assertThat(on.draws() + beyond.draws()).isZero();
    assertThat(beyond.gradient()).containsExactly(3);
    assertThat(beyond.warnings()).singleElement().asString().contains("outside the domain");
  }

  /** u = erf(x/√2), whose slope at the wall is √(2/π). */
  @Test
  void theGradientOnAWallCanBeAskedFor() {
    Equation equation = Equation.of(1, 1, "0", "1").with(Diffusion.brownian().lower(0).absorbing());
    Result result = exactly(equation, 0);
    assertValue(result, 0);
    assertGradient(result, 0.011, Math.sqrt(2 / Math.PI));
  }

  @Test
  void theHorizonZeroGivesG() {
    for (Diffusion process :
        List.of(Diffusion.geometric(), Diffusion.euler(), Diffusion.euler(9))) {
      Result result =
          Runs.solve(Equation.of(1, 0, "-u", "max(x[1] - 100, 0)").with(process), METHOD, 105);
      assertThat(result.value()).isEqualTo(5);
      assertThat(result.gradient()).containsExactly(1);
    }
  }
}
