package mlp.internal.path;

import static mlp.internal.path.Algebra.diagonal;
import static mlp.internal.path.Algebra.matrix;
import static mlp.internal.path.Algebra.sandwich;
import static mlp.internal.path.Algebra.vector;
import static mlp.internal.path.Paths.DURATION;
import static mlp.internal.path.Paths.FROM;
import static mlp.internal.path.Paths.HORIZON;
import static mlp.internal.path.Paths.TO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.UnaryOperator;
import mlp.Diffusion;
import mlp.internal.path.Paths.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Diffusions that reach any time in one step, against their normal laws. */
class ExactLawsTest {
  private static final double[] X = {0.8, 1.5, 1.2};
  private static final double[] DRIFT = {0.4, -0.3, 0.1};
  private static final double[] SHIFT = vector(3, i -> DRIFT[i] * DURATION);
  private static final double[] LEVEL = {-0.5, 2, 0.3};

  @ParameterizedTest
  @EnumSource
  void brownian(SigmaForm noise) {
    Marginal.brownian(X, SHIFT, noise.covariance(DURATION))
        .assertOf(Paths.of(noise.drive(Diffusion.brownian().drift(DRIFT)), X));
  }

  @ParameterizedTest
  @EnumSource
  void geometric(SigmaForm noise) {
    Marginal.geometric(X, SHIFT, noise.covariance(DURATION))
        .assertOf(Paths.of(noise.drive(Diffusion.geometric().drift(DRIFT)), X));
  }

  @ParameterizedTest
  @EnumSource
  void revertingAtOneRate(SigmaForm noise) {
    assertReverts(noise, 1.3, 1.3, 1.3);
  }

  @ParameterizedTest
  @EnumSource
  void revertingAtUnequalRates(SigmaForm noise) {
    assertReverts(noise, 0.3, 4, 1.5);
  }

  @ParameterizedTest
  @EnumSource(names = {"DIAGONAL", "UNIFORMLY_CORRELATED"})
  void ratesMayBeZeroTinyOrLarge(SigmaForm noise) {
    assertReverts(noise, 0, 1e-5, 20);
  }

  private static void assertReverts(SigmaForm noise, double... rate) {
    Diffusion process = noise.drive(Diffusion.ornsteinUhlenbeck().rate(rate).mean(LEVEL));
    Marginal.reverting(X, rate, LEVEL, noise.covariance(1), DURATION)
        .assertOf(Paths.of(process, X));
  }

  @Test
  void aSingularSigmaHasItsLawButNoWeight() {
    double[][] sigma = {{0.5, 0.1}, {-0.3, 0.4}, {0.2, 0.6}};
    Marginal.brownian(X, SHIFT, sandwich(sigma, diagonal(2, i -> DURATION)))
        .assertWithoutWeightOf(Paths.of(Diffusion.brownian().drift(DRIFT).sigma(sigma), X));
  }

  /** ∫ tⁿ dt. */
  private static double integral(double n, double from, double to) {
    return (Math.pow(to, n + 1) - Math.pow(from, n + 1)) / (n + 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4})
  void coefficientsOfTime(double rho) {
    UnaryOperator<Diffusion> timed =
        process -> process.drift("i * t^2").sigma("0.5 + 0.2 * i * t").correlation(rho);
    double[] shift = vector(3, i -> (i + 1) * integral(2, FROM, TO));
    double[][] covariance =
        matrix(
            3,
            (i, j) ->
                (i == j ? 1 : rho)
                    * (0.25 * DURATION
                        + 0.1 * (i + j + 2) * integral(1, FROM, TO)
                        + 0.04 * (i + 1) * (j + 1) * integral(2, FROM, TO)));
    Marginal.brownian(X, shift, covariance)
        .assertOf(Paths.of(timed.apply(Diffusion.brownian()), X));
    Marginal.geometric(X, shift, covariance)
        .assertOf(Paths.of(timed.apply(Diffusion.geometric()), X));
  }

  @Test
  void aSigmaThatTurnsWithTime() {
    String[][] sigma = {{"cos(2 * t)", "sin(2 * t)"}, {"-0.5 * sin(2 * t)", "0.5 * cos(2 * t)"}};
    double[] x = {0.3, -1};
    Marginal.brownian(x, new double[2], diagonal(2, i -> DURATION * (i == 0 ? 1 : 0.25)))
        .assertOf(Paths.of(Diffusion.brownian().sigma(sigma), x));
  }

  @Test
  void aForwardEquationRunsItsPathsBackInTime() {
    double first = HORIZON - TO;
    double last = HORIZON - FROM;
    Marginal.brownian(
            X,
            vector(3, i -> 3 * integral(1, first, last)),
            diagonal(3, i -> 4 * integral(2, first, last)))
        .assertOf(Paths.of(Diffusion.brownian().drift("3 * t").sigma("2 * t"), X).forward());
  }

  /** The paths end before both break points, between them, and on the horizon. */
  @ParameterizedTest
  @ValueSource(doubles = {0.38, 0.55, HORIZON})
  void coefficientsWithAJumpAndAKink(double to) {
    Diffusion process =
        Diffusion.brownian().drift("8 * max(t - 0.6, 0)").sigma("if(t < 0.4, 1.5, 0.7)");
    double shift = 4 * Math.pow(Math.max(to - 0.6, 0), 2);
    double variance = 2.25 * (Math.min(to, 0.4) - FROM) + 0.49 * Math.max(to - 0.4, 0);
    Marginal.brownian(X, vector(3, i -> shift), diagonal(3, i -> variance))
        .assertOf(Paths.of(process, X).until(to));
  }

  /** With s = 1 + t and the rate k/s, what is added at s has shrunk by (s/end)ᵏ at the end. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.4})
  void revertingWithCoefficientsOfTime(double rho) {
    Diffusion process =
        Diffusion.ornsteinUhlenbeck()
            .rate("i / (1 + t)")
            .mean("2 * (1 + t)")
            .sigma("0.5 * (1 + t)")
            .correlation(rho);
    double first = 1 + FROM;
    double last = 1 + TO;
    double[] k = {1, 2, 3};
    double[] decay = vector(3, i -> Math.pow(first / last, k[i]));
    double[] mean =
        vector(
            3,
            i -> decay[i] * X[i] + 2 * k[i] * integral(k[i], first, last) / Math.pow(last, k[i]));
    double[][] covariance =
        matrix(
            3,
            (i, j) ->
                (i == j ? 0.25 : 0.25 * rho)
                    * integral(2 + k[i] + k[j], first, last)
                    / Math.pow(last, k[i] + k[j]));
    Marginal.normal(mean, covariance, diagonal(3, i -> decay[i])).assertOf(Paths.of(process, X));
  }

  /** Without noise, nothing hides the error of the quadrature. */
  @Test
  void aQuicklyChangingDriftIsIntegratedExactly() {
    Path path =
        Paths.of(Diffusion.brownian().drift("cos(25 * t)").sigma(0), 0).count(1).sample().get(0);
    assertThat(path.end()[0])
        .isCloseTo((Math.sin(25 * TO) - Math.sin(25 * FROM)) / 25, within(1e-7));
  }
}
