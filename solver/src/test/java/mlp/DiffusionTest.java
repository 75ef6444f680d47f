package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each process against its moments, in both schemes and both forms of the gradient. */
class DiffusionTest {
  private static final double[][] PAIRS = {{1, 0.6, -0.2}, {0.6, 1, 0.1}, {-0.2, 0.1, 1}};

  static List<Method> methods() {
    return List.of(
        Method.classic(1).samples(300_000),
        Method.coupled().tolerance(4e-3).gradientTolerance(0.01));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void brownianMotionWithDriftAndCorrelation(Method method) {
    Diffusion plain = Diffusion.brownian().drift(0.5, -0.2, 0).sigma("i / 2");
    for (Diffusion process : List.of(plain.correlation(0.6), plain.correlation(PAIRS))) {
      Result result = solve(Equation.of(3, 1, "0", "x[1] * x[2]").with(process), method, 1, 2, 0);
      assertValue(result, 1.5 * 1.8 + 0.5 * 0.6);
      assertGradient(result, 0.02, 1.8, 1.5, 0);
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void geometricMotionWithCorrelation(Method method) {
    Diffusion plain = Diffusion.geometric().drift(0.1, 0.2, 0).sigma(0.3, 0.4, 0.5);
    double growth = Math.exp(0.3 + 0.6 * 0.12);
    for (Diffusion process : List.of(plain.correlation(0.6), plain.correlation(PAIRS))) {
      Result result =
          solve(Equation.of(3, 1, "x[3]", "x[1] * x[2]").with(process), method, 1, 2, 3);
      assertValue(result, 2 * growth + 3);
      assertGradient(result, 0.1, 2 * growth, growth, 1);
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void ornsteinUhlenbeck(Method method) {
    double[][] settings = {{1, 1, 0.6}, {0.5, 2, 0}, {0.5, 2, 0.6}, {0, 1e-7, 0}, {-0.5, 8, -0.3}};
    for (double[] setting : settings) {
      double a = setting[0];
      double b = setting[1];
      Diffusion process =
          Diffusion.ornsteinUhlenbeck().rate(a, b).mean(0.5).sigma(1, 0.7).correlation(setting[2]);
      Result result =
          solve(Equation.of(2, 1, "0", "x[1] * x[2] + x[2]^2").with(process), method, 1, 2);
      double first = 0.5 + 0.5 * Math.exp(-a);
      double second = 0.5 + 1.5 * Math.exp(-b);
      double covariance = 0.7 * setting[2] * -Math.expm1(-a - b) / (a + b);
      double variance = 0.49 * -Math.expm1(-2 * b) / (2 * b);
      assertValue(result, first * second + covariance + second * second + variance);
      assertGradient(result, 0.03, second * Math.exp(-a), (first + 2 * second) * Math.exp(-b));
    }
  }

  /** With n steps of GBM(1, ½), E X² is ((1 + 1/n)² + ¼/n)^n x², against e^2.25 x² in the limit. */
  @Test
  void eulerConvergesToTheGeometricModelAtFirstOrder() {
    double limit = Math.exp(2.25);
    double before = Double.NaN;
    for (int n : new int[] {8, 16, 32}) {
      Diffusion process = Diffusion.euler(n).drift("x").sigma("0.5 * x");
      Result result =
          solve(
              Equation.of(1, 1, "0", "x[1]^2").with(process), Method.coupled().tolerance(0.02), 1);
      double discrete = Math.pow(Math.pow(1 + 1.0 / n, 2) + 0.25 / n, n);
      assertValue(result, discrete);
      assertGradient(result, 0.03, 2 * discrete);
      double error = limit - result.value();
      assertThat(result.timeStepBias()).isCloseTo(error, within(0.25 * error));
      assertThat(n == 8 ? 2 : before / error).isBetween(1.7, 2.2);
      before = error;
    }
  }

  /** dX₁ = X₂ dt + dW₁ and dX₂ = (0.5 X₂ + 2) dW₂, so E X₁(s) = x₁ + s x₂ in any steps. */
  @ParameterizedTest
  @MethodSource("methods")
  void eulerWeightsFollowCoupledCoordinates(Method method) {
    Diffusion process =
        Diffusion.euler(25)
            .drift("A @ x")
            .sigma("if(i == 1, 1, 2 + 0.5 * tanh(x))")
            .correlation(0.4);
    Equation equation =
        Equation.of(2, 1, "x[1]", "x[1]")
            .parameter("A", new double[][] {{0, 1}, {0, 0}})
            .with(process);
    Result result = solve(equation, method, 1, 0.5);
    assertValue(result, 1.5 + 1.25);
    // The weight lags the drift by one step of 1/25.
    assertThat(result.gradient())
        .containsExactly(
            new double[] {2, 1.5}, within(0.06 + Runs.BAND * result.gradientStandardError()[0]));
  }

  @Test
  void zIsTheSameUnderOneCorrelationAndUnderItsMatrix() {
    double[][] same = {{1, 0.5, 0.5}, {0.5, 1, 0.5}, {0.5, 0.5, 1}};
    Equation equation = Equation.of(3, 1, "sum(z^2) + z[1]", "x[1] + x[2]");
    Diffusion process = Diffusion.brownian().sigma(1, 2, 3);
    Method method = Method.coupled().tolerance(0.01);
    // |z|² = ∇uᵀσσᵀ∇u = 7, and the root of the matrix has √2·2/3 on its diagonal and √2/6 off it.
    assertValue(solve(equation.with(process.correlation(0.5)), method), 7 + Math.sqrt(2));
    assertValue(solve(equation.with(process.correlation(same)), method), 7 + Math.sqrt(2));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aForwardEquationRunsInItsOwnTime(Method method) {
    // u_t = t u_x + ½ u_xx + t², with u(0, x) = x.
    Equation equation = Equation.of(1, 2, "t^2", "x[1] + t").forward();
    assertValue(Solver.onThreads().solve(equation, method), 8.0 / 3);
    Result early =
        Solver.onThreads().solve(equation.with(Diffusion.euler(8).drift("t")), method, 1, 0);
    assertValue(early, 1.0 / 3 + 0.5 + 0.5 / 4);
  }

  @Test
  void badCoefficientsAreRefusedWithTheirCause() {
    assertRefused(
        Diffusion.brownian().correlation(new double[][] {{1, 0.5}, {0.4, 1}}),
        "entry (1, 2) is 0.5");
    assertRefused(
        Diffusion.brownian().correlation(new double[][] {{1, 1.5}, {1.5, 1}}), "between -1 and 1");
    assertRefused(
        Diffusion.brownian().correlation(new double[][] {{2, 0}, {0, 1}}), "diagonal must be 1");
    assertRefused(Diffusion.brownian().correlation(1), "singular");
    assertRefused(Diffusion.brownian().sigma(new double[][] {{1, 2}, {2, 4}}), "singular");
    assertRefused(Diffusion.brownian().sigma(1, 0), "0 in coordinate 2");
    assertRefused(Diffusion.euler().drift(List.of("1", "2", "3")), "process.drift");
    assertRefused(Diffusion.euler().sigma(new String[][] {{"1", "0"}, {"x[1]"}}), "process.sigma");
    assertRefused(Diffusion.brownian().drift(1, 2, 3), "has 3 numbers");
    assertRefused(Diffusion.brownian().drift("x"), "euler");
    assertRefused(Diffusion.brownian().drift("log(1 - i)"), "finite");
    assertRefused(Diffusion.geometric(), "never leaves 0");
    assertRefused(Diffusion.euler(4).drift("sign(x)"), "may jump");
    assertRefused(Diffusion.euler(0), "at least 1");
  }

  private static void assertRefused(Diffusion process, String cause) {
    assertThatThrownBy(
            () -> solve(Equation.of(2, 1, "du[1]", "x[1]").with(process), Method.coupled()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }
}
