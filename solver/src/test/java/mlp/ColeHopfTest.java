package mlp;

import static mlp.Runs.assertGradient;
import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Cole–Hopf transform against Riccati equations that have closed forms. */
class ColeHopfTest {
  private static final Method PLAIN = Method.coupled().coleHopf(true).guide(false).tolerance(0.005);

  /** With f = −λ|∇u|² and g = |x|², u = |x|²/(1 + 4λ) + d log(1 + 4λ)/(4λ) at T − t = 1. */
  @ParameterizedTest
  @ValueSource(doubles = {1, -0.04})
  void itSolvesAQuadraticCostOfEitherSign(double lambda) {
    Equation equation = Equation.of(3, 1, "-k * sum(du^2)", "sum(x^2)").parameter("k", lambda);
    Result result = solve(equation, PLAIN.gradientTolerance(0.01), 0.5);
    double a = 1 / (1 + 4 * lambda);
    assertValue(result, 0.75 * a + 3 * Math.log1p(4 * lambda) / (4 * lambda));
    assertGradient(result, 0.01, a, a, a);
    assertThat(result.methods()).startsWith("cole_hopf").isSubsetOf("cole_hopf", "quasi");
    assertThat(result.errorBound()).isLessThanOrEqualTo(0.005);
    assertThat(result.biasEstimate()).isPositive();
    assertThat(result.answer.levels().get(0).mean()).isEqualTo(result.value());
  }

  /** In y = log x this is the same equation, with a drift of 1/2 and a source. */
  @Test
  void aDriftASourceAndAVaryingNoiseKeepTheForm() {
    Equation equation =
        Equation.of(1, 1, "2 * t + dot(x, du) - sum(z^2)", "log(x[1])^2")
            .with(Diffusion.geometric());
    assertValue(solve(equation, PLAIN, 1), 1 + 0.25 / 5 + Math.log(5) / 4);
  }

  @Test
  void aWrongGuessGivesTheRightAnswer() {
    Equation equation = Equation.of(2, 1, "-sum(du^2)", "sum(x^2)");
    Method method =
        Method.coupled().guide(true).guess("0.4 * sum(x^2) + t").relativeTolerance(0.01);
    Result result = solve(equation, method, 0.5);
    assertValue(result, 0.1 + Math.log(5) / 2);
    assertGradient(result, 0.05, 0.2, 0.2);
    assertThat(result.methods()).containsExactly("guide", "cole_hopf");
    assertThat(result.errorBound()).isLessThanOrEqualTo(0.01 * result.value());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-du[1]^2",
        "-sum((1 + 1e-6 * i) * du^2)",
        "u - sum(du^2)",
        "-(1 + t) * sum(du^2)",
        "-if(x[1] > 50, 2, 1) * sum(du^2)",
        "-(1 + exp(-(x[1] - 50)^2)) * sum(du^2)",
        "-min(sum(du^2), 1e6)",
        "1e-20 * du[1]^3 - sum(du^2)",
        "du[1]"
      })
  void whatOnlyResemblesTheFormIsRefused(String f) {
    assertThatThrownBy(() -> solve(Equation.of(2, 1, f, "sum(x)"), PLAIN))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("method.cole_hopf")
        .hasMessageContaining("constant lambda");
  }

  /** A tolerance that a few samples of a heavy tail would seem to meet. */
  @Test
  void anExponentialThatFewSamplesCarryIsNotTrusted() {
    Equation equation = Equation.of(30, 1, "-20 * sum(du^2)", "sum(x^2)");
    Result result = solve(equation, PLAIN.tolerance(1).importance(false).maxDraws(1e7));
    assertThat(result.status()).isNotEqualTo(Status.OK);
    assertThat(result.errorBound()).isNaN();
  }

  /** u = −A log(Φ(0.3) + Q(0.3)/e). */
  @ParameterizedTest
  @ValueSource(doubles = {1e174, 1e-174})
  void aValueNearTheEndOfTheRangeKeepsItsError(double size) {
    Equation equation =
        Equation.of(1, 1, "-0.5 * A * sum((z / A)^2)", "A * (x[1] > 0.3)").parameter("A", size);
    Result result =
        Runs.solve(equation, Method.coupled().relativeTolerance(0.01).coleHopf(true).guide(false));
    double below = new NormalDistribution().cumulativeProbability(0.3);
    assertThat(result.standardError() / size).isBetween(1e-4, 2e-3);
    assertThat(result.value() / size)
        .isCloseTo(
            -Math.log(below + (1 - below) / Math.E),
            within(Runs.BAND * result.standardError() / size));
  }
}
