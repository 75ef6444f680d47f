package mlp;

import static mlp.Runs.assertValue;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Any number of jumps in a step, within a budget that taking them one by one would break. */
class ManyJumpsTest {
  private static final Method METHOD = Method.coupled().guide(false).maxDraws(3e8);

  private static Diffusion pure(double rate, String size) {
    return Diffusion.brownian().sigma(0).jumps(rate, size).jumpsCompensated(false);
  }

  @ParameterizedTest
  @ValueSource(doubles = {15, 17, 800, 1e6})
  void theCountIsPoisson(double rate) {
    int level = (int) (rate + 1.5 * Math.sqrt(rate));
    Equation tail = Equation.of(1, 1, "0", "x[1] > " + level + ".5").with(pure(rate, "1"));
    assertValue(
        Runs.solve(tail, METHOD.tolerance(4e-4)),
        1 - new PoissonDistribution(rate).cumulativeProbability(level));
  }

  /** Given their count, the claims add up to a gamma law. */
  @ParameterizedTest
  @ValueSource(doubles = {600, 1e5})
  void theSumOfExponentialClaimsHasItsTail(double rate) {
    double level = rate + 2.5 * Math.sqrt(rate);
    PoissonDistribution counts = new PoissonDistribution(rate);
    double truth = 0;
    for (int n = (int) (rate - 7 * Math.sqrt(rate)); n < rate + 7 * Math.sqrt(rate); n++) {
      truth += counts.probability(n) * Gamma.regularizedGammaQ(n, level);
    }
    Equation tail = Equation.of(1, 1, "0", "x[1] > " + level).with(pure(rate, "exponential"));
    assertValue(Runs.solve(tail, METHOD.tolerance(6e-4)), truth);
  }

  /** A walk of ±1 never ends between two whole numbers, as a normal law would. */
  @Test
  void aSumOnALatticeStaysOnIt() {
    Equation equation =
        Equation.of(1, 1, "0", "cos(2 * pi * x[1])").with(pure(600, "sign(normal)"));
    assertThat(Runs.solve(equation, METHOD.tolerance(0.01)).value()).isBetween(1 - 1e-9, 1 + 1e-9);
  }

  /** With the drift −x/2, m = E X² solves m′ = −m + λ E J², which is 1 or m/2. */
  @ParameterizedTest
  @CsvSource({
    "1e4, 0.01 * normal, 1",
    "50, 0.1 * exponential, 1",
    "1e5, sqrt(3e-5) * uniform, 1",
    "200, 0.05 * x * normal, 0.6065306597",
    "100, 0.05 * x * exponential, 0.6065306597",
    "2, '-x * (uniform < 0.125 + 0 * sin(x) + 0.25 * t)', 0.6065306597"
  })
  void theSecondMomentInSteps(double rate, String size, double truth) {
    Diffusion process =
        Diffusion.euler().drift("-x / 2 + 1e-9 * sin(x)").sigma(0).jumps(rate, size);
    Equation moment = Equation.of(1, 1, "0", "x[1]^2").with(process);
    assertValue(Runs.solve(moment, METHOD.tolerance(0.02), 1), truth);
  }

  @Test
  void coordinatesWithClocksOfTheirOwn() {
    Diffusion process =
        Diffusion.euler()
            .drift("-x / 2 + 1e-9 * sin(x)")
            .sigma(0)
            .jumps(50, "0.1 * exponential")
            .jumpsTogether(false);
    Equation moment = Equation.of(2, 1, "0", "(x[1] + x[2])^2").with(process);
    assertValue(Runs.solve(moment, METHOD.tolerance(0.03), 1), 2 + 2 / Math.E);
  }

  /** X is a Brownian motion since the last reset, so E X² = (1 − e^−20)/20. */
  @Test
  void frequentResetsNeverAddUp() {
    Diffusion resets = Diffusion.brownian().jumps(20, "-x").jumpsCompensated(false);
    assertValue(
        Runs.solve(Equation.of(1, 1, "0", "x[1]^2").with(resets), METHOD.tolerance(3e-3)), 0.05);
  }

  @Test
  void moreThanAMillionAreRefused() {
    assertThatThrownBy(
            () -> Runs.solve(Equation.of(1, 1, "0", "x[1]").with(pure(2e6, "1")), METHOD))
        .hasMessageContaining("jumps.rate: rate × time is");
  }
}
