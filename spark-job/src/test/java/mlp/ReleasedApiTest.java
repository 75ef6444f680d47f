package mlp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The Java API may grow, but all that was released stays. {@link ApiSignatures} made the list. */
class ReleasedApiTest {
  private static final Path RELEASED = Path.of("src/test/resources/mlp/released-0.1.0/api.txt");

  @Test
  void nothingReleasedIsRemovedOrChanged() throws Exception {
    List<String> released = Files.readAllLines(RELEASED);
    Set<String> current = new HashSet<>();
    for (String name : released.stream().map(line -> line.split("[$:]")[0]).distinct().toList()) {
      current.addAll(ApiSignatures.of(Class.forName(name)));
    }
    assertThat(released).anyMatch(line -> line.startsWith("mlp.spark.SparkSolver: public"));
    assertThat(released).filteredOn(line -> !current.contains(line)).as("lost").isEmpty();
  }
}
