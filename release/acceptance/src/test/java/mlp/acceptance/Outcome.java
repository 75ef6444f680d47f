package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;

/** What a process left behind. */
record Outcome(int status, String out, String err) {
  Outcome expect(int expected) {
    assertThat(status).as("exit status, after:%n%s%s", out, err).isEqualTo(expected);
    return this;
  }

  /** The results of a run with --json; there must be some. */
  JsonNode results() throws IOException {
    return results(out);
  }

  /** The first result of a run with --json. */
  JsonNode first() throws IOException {
    return results(out).get(0);
  }

  /** All that a successful run with --json must repeat to the last digit. */
  JsonNode bits() throws IOException {
    return bitsOf(expect(0).out);
  }

  static JsonNode bitsOf(String json) throws IOException {
    JsonNode results = results(json);
    for (JsonNode result : results) {
      assertThat(result.get("value").isDouble() && result.get("draws").asLong() > 0).isTrue();
      ((ObjectNode) result).remove(List.of("seconds", "kernel", "kernel_reason", "warnings"));
    }
    return results;
  }

  private static JsonNode results(String json) throws IOException {
    JsonNode results = new ObjectMapper().readTree(json).get("results");
    assertThat(results).as("the results in %s", json).isNotEmpty();
    return results;
  }
}
