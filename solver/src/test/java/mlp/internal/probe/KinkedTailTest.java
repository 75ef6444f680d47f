package mlp.internal.probe;

import static org.assertj.core.api.Assertions.assertThat;

import mlp.Diffusion;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.internal.series.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KinkedTailTest {
  /** Half of the paths pay nothing, so their median deviation is next to 0. */
  @ParameterizedTest
  @ValueSource(doubles = {-0.003, 0, 0.005})
  void aRareCrashUnderAPutAtTheMoneyHasItsMass(double drift) {
    double rate = 2e-5;
    Equation put =
        Equation.of(1, 1, "0", "max(1 - x[1], 0)")
            .with(Diffusion.geometric().drift(drift).sigma(0.05).jumps(rate, "-3"));
    TailSurvey survey = Problem.of(Known.spec(put, Method.coupled(), 1)).survey();
    assertThat(survey.curve(0, 0).missedBy(1e5)).isGreaterThan(-rate * Math.expm1(-3) / 2);
  }
}
