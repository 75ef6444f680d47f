package mlp.generated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import mlp.Equation;
import mlp.Known;
import mlp.Method;
import mlp.Runs;
import mlp.internal.answer.Answer;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import org.junit.jupiter.api.Test;

/** Each fault of a sensitivity must show, or a sound solver would prove nothing by passing. */
class SensitivityTallyTest {
  private static final CaseSpec SPEC = Known.spec(Equation.of(1, 1, "0", "1"), Method.coupled(), 0);
  private static final Answer ONE = Runs.solve(Runs.runner(), SPEC);

  @Test
  void measuresAnErrorInBounds() {
    SensitivityTally tally = tally(null, by("r", 2.1, 0.2));
    assertThat(tally.faults).isEmpty();
    assertThat(tally.sensitivities.get(0)).isCloseTo(0.5, within(1e-4));
    assertThat(tally.widths).containsExactly(0.1);
  }

  @Test
  void findsAGrossMiss() {
    assertThat(tally(null, by("r", 3, 0.2)).faults).singleElement().asString().contains("off by 5");
  }

  @Test
  void findsOneThatIsAbsentOrHasNoFigures() {
    assertThat(tally(null, by("t", 2, 0.2)).faults).singleElement().asString().contains("not [r]");
    assertThat(tally(null, by("r", Double.NaN, Double.NaN)).faults)
        .singleElement()
        .asString()
        .contains("missing");
  }

  @Test
  void findsAnOkThatIsShortOfItsGoal() {
    assertThat(tally(0.11, by("r", 2, 0.2)).faults).isEmpty();
    assertThat(tally(0.09, by("r", 2, 0.2)).faults).singleElement().asString().contains("goal");
  }

  private static Answer.Sensitivity by(String name, double value, double bound) {
    return new Answer.Sensitivity(name, value, bound / 2, bound);
  }

  /** Against the truth d(r) = 2. */
  private static SensitivityTally tally(Double relativeGoal, Answer.Sensitivity found) {
    CaseSpec spec =
        SPEC.solvedBy(SPEC.method().with(Key.SENSITIVITY_RELATIVE_TOLERANCE, relativeGoal));
    SensitivityTally tally = new SensitivityTally();
    tally.add(
        "made up",
        new Sensitive("", spec, 1, List.of(new Sensitive.Truth(1, Map.of("r", 2.0)))),
        List.of(ONE.withSensitivities(List.of(found), null, List.of(), 0)));
    return tally;
  }
}
