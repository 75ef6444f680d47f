package mlp;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Java API may grow, but all that was released stays. {@link ApiSignatures} made the lists. */
class ReleasedApiTest {
  private static final Path FIXTURES = Path.of("src/test/resources/mlp");

  @ParameterizedTest
  @ValueSource(strings = {"released-0.1.0", "released-5c4d191"})
  void nothingReleasedIsRemovedOrChanged(String release) throws Exception {
    List<String> released = Files.readAllLines(FIXTURES.resolve(release).resolve("api.txt"));
    Set<String> current = new HashSet<>();
    for (String name : released.stream().map(line -> line.split("[$:]")[0]).distinct().toList()) {
      current.addAll(ApiSignatures.of(Class.forName(name)));
    }
    assertThat(released).anyMatch(line -> line.startsWith("mlp.spark.SparkSolver: public"));
    assertThat(released).filteredOn(line -> !current.contains(line)).as("lost").isEmpty();
  }
}
