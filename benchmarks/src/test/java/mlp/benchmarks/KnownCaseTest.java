package mlp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A fact that the judge overlooked would let every solver pass. */
class KnownCaseTest {
  private static final String BY_R = "{'by': 'r', 'value': 3, 'error_bound': 1}";

  @Test
  void findsASensitivityByItsName() throws IOException {
    KnownCase.Verdict verdict =
        stating(Map.of("u", "0", "d(x[1],x[2])", "0"))
            .judge(
                List.of(
                    result("ok", BY_R + ", {'by': 'x[1],x[2]', 'value': 5, 'error_bound': 2}")));
    assertThat(verdict.derivatives()).containsExactly(2.5);
    assertThat(verdict.withheld()).isZero();
  }

  @Test
  void countsOneThatIsNullOrAbsentAsWithheld() throws IOException {
    KnownCase.Verdict verdict =
        stating(Map.of("u", "0", "d(r)", "0", "d(t)", "0"))
            .judge(List.of(result("ok", "{'by': 'r', 'value': null, 'error_bound': null}")));
    assertThat(verdict.derivatives()).isEmpty();
    assertThat(verdict.withheld()).isEqualTo(2);
  }

  @Test
  void keepsThoseOfAnUnfinishedRunApart() throws IOException {
    KnownCase.Verdict verdict =
        stating(Map.of("u", "0", "d(r)", "0")).judge(List.of(result("tolerance-not-met", BY_R)));
    assertThat(verdict.derivatives()).isEmpty();
    assertThat(verdict.unfinished()).containsExactly(0.0, 3.0);
  }

  @Test
  void holdsOnlyTheUnknownsForWhichOneIsStated() throws IOException {
    JsonNode first = result("ok", BY_R);
    JsonNode second = result("ok", "{'by': 'r', 'value': 7, 'error_bound': 1}");
    List<JsonNode> twoSeeds = List.of(first, second, first, second);
    assertThat(stating(Map.of("u", "0, 0", "d(r)", "0")).judge(twoSeeds).derivatives())
        .containsExactly(3.0, 3.0);
    assertThat(stating(Map.of("u", "0, 0", "d(r)", "0, 7")).judge(twoSeeds).derivatives())
        .containsExactly(3.0, 0.0, 3.0, 0.0);
  }

  @Test
  void readsASensitivityFromAJob() throws IOException {
    assertThat(KnownCase.read("sensitivities/basket").facts())
        .containsEntry("d(x[1],x[2])", "0.0262654");
  }

  private static KnownCase stating(Map<String, String> facts) {
    return new KnownCase("made up", true, facts, List.of());
  }

  private static JsonNode result(String status, String sensitivities) throws IOException {
    String json = "{'status': '%s', 'value': 0, 'error_bound': 1, 'sensitivities': [%s]}";
    return new ObjectMapper().readTree(json.formatted(status, sensitivities).replace('\'', '"'));
  }
}
