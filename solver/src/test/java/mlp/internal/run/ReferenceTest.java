package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.answer.Answer;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ReferenceSpec;
import org.junit.jupiter.api.Test;

/** With one sample of g = x[1] over T = 4, the value errs by 2ξ and ∂₁u by ξ² − 1. */
class ReferenceTest {
  private static final int REPEATS = 20_000;
  private static final Equation LINEAR = Equation.of(2, 4, "0", "x[1]");

  private static Answer against(List<Input> value, List<Input> gradient, MethodSpec finer) {
    CaseSpec spec = Known.spec(LINEAR, Method.classic(1).repeats(REPEATS), 3, 0);
    ReferenceSpec reference = new ReferenceSpec(value, gradient, finer, List.of(2.0, 4.0));
    return Runs.solve(
        Runs.runner(),
        new CaseSpec(spec.equation(), spec.process(), 0, spec.x(), spec.method(), reference));
  }

  private static void assertNormalErrors(Answer.Accuracy accuracy) {
    double band = Runs.BAND / Math.sqrt(REPEATS);
    assertThat(accuracy.referenceValue()).isCloseTo(3, within(1e-3));
    assertThat(Math.pow(accuracy.norms().get(0).value() / 2, 2))
        .isCloseTo(1, within(band * Math.sqrt(2)));
    assertThat(Math.pow(accuracy.norms().get(1).value() / 2, 4))
        .isCloseTo(3, within(band * Math.sqrt(96)));
    assertThat(Math.pow(accuracy.norms().get(0).gradient() / 2, 2))
        .isCloseTo(2, within(band * Math.sqrt(56)));
  }

  @Test
  void errorsAgainstFormulas() {
    assertNormalErrors(
        against(List.of(new Input.Formula("x[1] + t")), List.of(new Input.Formula("i == 1")), null)
            .accuracy());
  }

  @Test
  void errorsAgainstAFinerMethod() {
    assertNormalErrors(against(List.of(), List.of(), MethodSpec.DEFAULT).accuracy());
  }

  @Test
  void aReferenceThatFailsGivesAWarningAndNoErrors() {
    Answer answer =
        against(
            List.of(), List.of(), Known.spec(LINEAR, Method.coupled().maxDraws(10), 0).method());
    assertThat(answer.accuracy().norms().get(0).value()).isNaN();
    assertThat(answer.warnings()).anyMatch(warning -> warning.contains("tolerance-not-met"));
  }
}
