package mlp;

import static mlp.Runs.assertValue;
import static mlp.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Formulas and values near the ends of the range of doubles. */
class RangeTest {
  private static final Method LOOSE = Method.coupled().relativeTolerance(0.01);

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-170, 1, 1e170, 1e300})
  void theUnitOfUDoesNotMatter(double unit) {
    Result result = solve(Equation.of(2, 1, "-u", "c * x[1]^2").parameter("c", unit), LOOSE);
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.standardError() / unit).isBetween(5e-4, 2e-3);
    assertThat(result.value() / unit)
        .isCloseTo(Math.exp(-1), within(3 * result.errorBound() / unit));
  }

  /** The geometric mean of d such assets has the mean e^(−σ²(1 − 1/d)/2) times its start. */
  @ParameterizedTest
  @CsvSource({
    "100, 'min(prod(x)^(1 / d), 1e3)'",
    "0.01, 'max(prod(x)^(1 / d), 0)'",
    "100, exp(log(prod(x)) / d)"
  })
  void aProductMayLeaveTheRangeOnItsWay(double start, String g) {
    Result result =
        solve(Equation.of(400, 1, "0", g).with(Diffusion.geometric().sigma(0.2)), LOOSE, start);
    assertValue(result, start * Math.exp(-0.02 * (1 - 1 / 400.0)));
  }

  /** Each is max(x₁, 0) but for less than 1e-3. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "log(1 + exp(1e3 * x[1])) / 1e3",
        "log(sum(exp(1e3 * x * (i == 1)))) / 1e3",
        "x[1] * exp(1e3 * x[1]) / (1 + exp(1e3 * x[1]))"
      })
  void anExponentialMayOverflowOnItsWay(String g) {
    assertValue(solve(Equation.of(2, 1, "0", g), LOOSE), 1 / Math.sqrt(2 * Math.PI));
  }

  @Test
  void aValueThatReallyOverflowsFails() {
    assertThat(solve(Equation.of(1, 1, "0", "exp(1e3 * x[1])"), LOOSE).status())
        .isNotEqualTo(Status.OK);
  }

  @Test
  void anFThatIsFlatInEverySampleStillHasABound() {
    Result result = solve(Equation.of(1, 1, "x[1] > 6", "0"), Method.coupled());
    assertThat(result.status()).isEqualTo(Status.OK);
    // The integral of Φ(−6/√s) over s is 5e-11.
    assertThat(result.errorBound()).isBetween(5e-11, 1e-3);
  }
}
