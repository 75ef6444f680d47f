package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Processes on which plain Euler steps blow up or crawl. Each has a small budget. */
class HardStepsTest {
  private static final Method METHOD = Method.coupled().guide(false).maxDraws(5e7);

  /** 1/X is a Bessel process of dimension 3, whose density gives the put by quadrature. */
  @Test
  void noiseThatGrowsLikeTheSquareOfX() {
    Equation put = Equation.of(1, 2, "0", "max(1 - x[1], 0)");
    Result result =
        Runs.solve(put.with(Diffusion.euler().sigma("0.5 * x^2")), METHOD.tolerance(2e-3), 1);
    assertValue(result, 0.28160578);
    assertGradient(result, 0.01, -0.2207331);
  }

  /** That X is a strict local martingale: its mean is 2Φ(1/√t) − 1, and not 1. */
  @Test
  void theMeanThatSuchNoiseLosesIsLost() {
    Equation mean = Equation.of(1, 1, "0", "x[1]").with(Diffusion.euler().sigma("x^2"));
    assertValue(Runs.solve(mean, METHOD.tolerance(0.02), 1), 0.6826894921);
  }

  /** Five periods of x″ = −25x − 0.2x′ + noise. The truth is from its normal law. */
  @Test
  void anOscillatorThatRings() {
    Diffusion oscillator =
        Diffusion.euler().drift(List.of("x[2]", "-25 * x[1] - 0.2 * x[2]")).sigma(0, 1);
    Equation call = Equation.of(2, 6, "0", "max(x[1] - 0.2, 0)").with(oscillator);
    Result result = Runs.solve(call, METHOD.tolerance(5e-3), 1, 0);
    assertValue(result, 0.05323320826);
    assertGradient(result, 0.01, 0.02203439905, -0.03391243763);
  }

  /** By then X has the density e^(x²/4 − x⁶/12), whose second moment is a quadrature. */
  @Test
  void aWellWithSteepSides() {
    double mass = 0;
    double moment = 0;
    for (double x = 0.0005; x < 4; x += 0.001) {
      mass += Math.exp(x * x / 4 - Math.pow(x, 6) / 12);
      moment += x * x * Math.exp(x * x / 4 - Math.pow(x, 6) / 12);
    }
    Equation well =
        Equation.of(1, 4, "0", "x[1]^2").with(Diffusion.euler().drift("x - x^5").sigma(2));
    assertValue(Runs.solve(well, METHOD.tolerance(0.02), 1), moment / mass);
  }

  /**
   * An Erlang-A queue that starts on the kink of its drift. The truth is from finite differences.
   */
  @Test
  void aStartOnAKinkKeepsTheCorrectionsTrue() {
    Diffusion queue =
        Diffusion.euler()
            .drift("-0.5 + 0.8 * sin(pi * t / 2) - min(x, 0) - 0.5 * max(x, 0)")
            .sigma(Math.sqrt(2));
    Equation cost = Equation.of(1, 4, "0.5 * max(x[1], 0)", "0").with(queue);
    Result result = Runs.solve(cost, METHOD.tolerance(5e-3).gradientTolerance(3e-3));
    assertValue(result, 0.74962);
    assertGradient(result, 0.002, 0.34851);
  }

  /** Nearly all paths forget their start by hundreds of digits, and a few carry the slope. */
  @Test
  void aGradientThatNoSampleShowsHasNoBound() {
    Equation well =
        Equation.of(1, 1, "0", "x[1]^2").with(Diffusion.euler().drift("-x + 20 * sin(40 * x)"));
    Result result = Runs.solve(well, METHOD.tolerance(0.1), 1);
    assertValue(result, 0.6521626383);
    assertThat(result.warnings()).anyMatch(text -> text.contains("gradient has no error bound"));
  }
}
