package mlp.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.model.HiddenEvents;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwitchesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x[1]^2 + 7 * (x[2] > 1) - 3 * tanh(x[1]); 7",
        "mean(tanh(x)) + sum(x); 0.5",
        "dot(i, x > 0) / 8; 0.5",
        "5 * logistic(x[1]) * logistic(x[2]); 5",
        "clamp(x[1], -1, 2); 3",
        "100 * cos(x[1]); 0",
        "max(x[1], 0); 0"
      })
  void itIsTheRangeOfTheLargestBoundedTermThatSwitches(String g, double height) {
    Model model = Problem.of(Known.spec(Equation.of(4, 1, "0", g), Method.coupled(), 0)).model();
    assertThat(HiddenEvents.sizes(model, true).get(0).height()).isCloseTo(height, within(1e-12));
  }

  @Test
  void aSwitchOfFCountsOnlyIfItReadsX() {
    Model model =
        Problem.of(
                Known.spec(
                    Equation.of(4, 0.5, "9 * tanh(u) + 3 * (x[1] > t)", "1"), Method.coupled(), 0))
            .model();
    assertThat(HiddenEvents.sizes(model, false).get(0).height()).isEqualTo(1.5);
  }

  @Test
  void itsSlopeIsTheRangeOverTheWidth() {
    String g = "x[1]^2 + 0.5 * tanh(x[2]) + 1e-3 * normcdf((x[1] - 1) / 1e-5)";
    Model model = Problem.of(Known.spec(Equation.of(4, 1, "0", g), Method.coupled(), 0)).model();
    assertThat(HiddenEvents.sizes(model, true).get(0).slope()).isCloseTo(100, within(1e-9));
  }
}
