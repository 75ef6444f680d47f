package mlp.app.internal.output;

import static mlp.app.internal.output.Runs.keys;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.internal.answer.Answer;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static void assertNumber(JsonNode node, String path, double expected) {
    assertThat(node.at(path).isNumber()).as(path).isTrue();
    assertThat(node.at(path).doubleValue()).as(path).isCloseTo(expected, within(1e-9));
  }

  private static Entry withError(Map<String, Object> caseKeys, long draws, double error) {
    return Runs.entry(
        caseKeys,
        draft -> {
          draft.draws = draws;
          draft.accuracy = new Answer.Accuracy(1, List.of(new Answer.Norm(2, error, Double.NaN)));
        });
  }

  @Test
  void caseHasTheLargestErrorOverItsPointsAndTheCostOfOneRealisation() {
    JsonNode cases = Runs.json(Runs.convergence()).at("/study/cases");
    assertThat(cases).hasSize(8);
    assertNumber(cases, "/0/errors/0/value", 0.1);
    assertNumber(cases, "/2/errors/0/value", 0.01);
    assertNumber(cases, "/2/draws", 10_000);
    assertNumber(cases, "/2/seconds", 0.1);
  }

  @Test
  void ratesAreTheExponentsOfEachCurve() {
    JsonNode rates = Runs.json(Runs.convergence()).at("/study/rates");
    assertThat(rates).hasSize(6);
    assertNumber(rates, "/0/draws/slope", -0.5);
    assertNumber(rates, "/0/seconds/slope", -1);
    assertThat(rates.at("/1/quantity").textValue()).isEqualTo("gradient");
    assertNumber(rates, "/1/draws/slope", -0.125);
    assertNumber(rates, "/3/group/method.seed", 2);
    assertNumber(rates, "/3/draws/slope", -0.25);
  }

  @Test
  void pointWithoutAnAnswerLeavesItsCaseWithoutAnError() {
    Entry failed =
        new Entry(keys(), 2, null, Runs.answer(draft -> draft.ending(Status.FAILED, "NaN")));
    JsonNode row = Runs.json(Runs.of(withError(keys(), 10, 0.1), failed)).at("/study/cases/0");
    assertThat(row.get("status").textValue()).isEqualTo("failed");
    assertThat(row.at("/errors/0/value").isNull()).isTrue();
  }

  @Test
  void levelsAndSamplesThatMoveTogetherMakeOneCurve() {
    Results results =
        Runs.of(
            withError(keys("method.levels", 2L, "method.samples", 2L), 100, 1),
            withError(keys("method.levels", 3L, "method.samples", 3L), 10_000, 0.1));
    assertNumber(Runs.json(results), "/study/rates/0/draws/slope", -0.5);
  }

  @Test
  void growthWithTheDimensionLeavesOutCasesThatStoppedShort() {
    JsonNode growth = Runs.json(Runs.dimensions()).at("/study/dimension_rates/0");
    assertNumber(growth, "/draws/slope", 1.5);
    assertNumber(growth, "/draws/cases", 4);
    assertNumber(growth, "/seconds/slope", 1);
  }
}
