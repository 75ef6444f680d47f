package mlp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** The manual must not show a selection of the hard jobs. */
class CoverageTableTest {
  @Test
  void everyJobHasARow() throws IOException {
    String page = Files.readString(Launch.ROOT.resolve("docs/accuracy.md"));
    assertThat(KnownCase.names()).isNotEmpty();
    assertThat(KnownCase.names().stream().filter(name -> !page.contains("\n| " + name + " | ")))
        .as("jobs without a row in docs/accuracy.md; CASES=NAME benchmarks/run coverage prints one")
        .isEmpty();
  }
}
