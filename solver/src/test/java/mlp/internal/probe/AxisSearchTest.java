package mlp.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import mlp.Diffusion;
import mlp.Equation;
import mlp.Event;
import mlp.Known;
import mlp.Method;
import mlp.internal.quasi.Points;
import mlp.internal.series.Problem;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AxisSearchTest {
  private static Optional<Points> axis(Equation equation, double x) {
    return new AxisSearch(Problem.of(Known.spec(equation, Method.coupled(), x)).model()).find(1e9);
  }

  private static double angle(Points points, double[] truth) {
    double[] found = Known.vector(truth.length, i -> points.axis()[i]);
    double cosine = new ArrayRealVector(found).cosine(new ArrayRealVector(truth));
    return Math.acos(Math.min(1, Math.abs(cosine)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "s > 1",
        "s < -1.5",
        "max(s - 0.5, 0)",
        "abs(s)",
        "abs(s) < 0.7",
        "cos(s)",
        "exp(s) * (s > 0.2)"
      })
  void itIsExactForAFunctionOfOneSum(String g) {
    double[] weights = Known.vector(12, i -> (i - 3.5) / 15);
    Equation equation =
        Equation.of(12, 1, "0", g).parameter("w", weights).parameter("s", "dot(w, x)");
    assertThat(angle(axis(equation, 0).orElseThrow(), weights)).isLessThan(3e-4);
  }

  /** W(½) + W(1) = (2 z₁ + z₂)/√2, and the bridge has z₁ + z₂ and z₁ − z₂. */
  @Test
  void itFollowsAPathThroughItsDates() {
    Equation asian =
        Equation.of(2, 1, "0", "x[2] + x[1] > 0.3")
            .with(Diffusion.brownian().sigma(1, 0))
            .event(Event.on(0.5).x("x[1]", "x[1]"));
    assertThat(angle(axis(asian, 0).orElseThrow(), new double[] {3, 0, 1, 0})).isLessThan(3e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"log(1 + sum(x^2))", "max(x)", "1", "sqrt(1 - x[1])"})
  void thereIsNoneIfNoDirectionDecidesOrGHasNoValue(String g) {
    assertThat(axis(Equation.of(12, 1, "0", g), 0)).isEmpty();
  }
}
