package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.answer.Answer;
import org.junit.jupiter.api.Test;

/** Whole adaptive answers. A change here needs a new version of the stopping rule. */
class PinnedAnswersTest {
  @Test
  void theStoppingRuleMakesTheSameChoices() {
    List<Answer> answers =
        Runs.solve(
            Runs.runner(),
            List.of(
                Known.paper2().spec(Method.coupled().tolerance(2e-3)),
                Known.hjb(10, 1, 1).spec(Method.coupled().tolerance(0.03)),
                Known.system().spec(Method.coupled().tolerance(0.01)),
                Known.digital(3).spec(Method.coupled().tolerance(2e-4))));
    String figures =
        String.join("; ", answers.stream().map(a -> a.value() + " in " + a.draws()).toList());
    assertThat(figures)
        .isEqualTo(
            "1.8340093810066078 in 6089968; 2.2033172465487976 in 552944; 0.21928630643957772 in"
                + " 1940912; 0.0010593522239301508 in 1843200");
  }
}
