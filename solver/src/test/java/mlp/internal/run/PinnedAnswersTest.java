package mlp.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import mlp.Equation;
import mlp.Event;
import mlp.Exercise;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.Sensitivities;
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
            "1.8333256823237691 in 3422212; 2.2033172465487976 in 552944; 0.21928630643957772 in"
                + " 1940912; 0.0010593522239301508 in 1843200");
  }

  /** A change here needs a new version of the rule's fit, or of the stream. */
  @Test
  void datesAndBracketsMakeTheSameChoices() {
    Equation best = Equation.of(3, 1, "-0.1 * u", "max(x)");
    Equation put = Equation.of(1, 1, "-0.1 * u", "max(-x[1], 0)");
    List<Answer> answers =
        Runs.solve(
            Runs.runner(),
            Stream.of(
                    best.event(Event.on(0.3, 0.6).pay("x[1]").stop("x[2] > 1").x("0.9 * x")),
                    best.exercise(Exercise.of("max(x) + 0.3").on(0.3, 0.6)),
                    put.exercise(Exercise.of("max(-x[1], 0)")))
                .map(equation -> Known.spec(equation, Method.coupled().tolerance(3e-3), 0))
                .toList());
    assertThat(answers.stream().map(a -> a.value() + " in " + a.draws()))
        .containsExactly(
            "0.5807175183188104 in 737280",
            "0.912691533904644 in 324672",
            "0.3702377140633605 in 1513216");
  }

  /** A change here needs a new version of the sensitivities, or of their widths. */
  @Test
  void sensitivitiesMakeTheSameChoices() {
    Method method =
        Method.coupled()
            .tolerance(0.02)
            .sensitivities(Sensitivities.of("k").diagonalHessian().tolerance(0.03));
    List<Answer> answers =
        Runs.solve(
            Runs.runner(),
            Stream.of(
                    Equation.of(2, 0.5, "k * sin(u)", "cos(sum(x))"),
                    Equation.of(2, 0.5, "0", "sum(x) > k"),
                    Equation.of(1, 1, "0", "x[1]").exercise(Exercise.of("k").on(0.5)))
                .map(equation -> Known.spec(equation.parameter("k", 0.3), method, 0))
                .toList());
    assertThat(
            answers.stream()
                .map(
                    a ->
                        a.sensitivities().get(0).value()
                            + ", "
                            + a.sensitivities().get(1).value()
                            + " in "
                            + a.draws()))
        .containsExactly(
            "0.31837357032267344, -0.691311522307772 in 8739328",
            "-0.38592020670572924, 0.11713207024138672 in 655360",
            "0.669937000218446, 0.5107230484394101 in 710656");
  }
}
