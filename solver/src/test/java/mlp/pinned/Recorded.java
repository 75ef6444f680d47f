package mlp.pinned;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Text that build 5c4d191 gave: sections that start with "[name]" and end at an empty line. */
final class Recorded {
  private static final Path FOLDER = Path.of("src/test/resources/mlp/pinned");

  private Recorded() {}

  static void assertSame(String file, String name, List<String> actual) throws IOException {
    List<String> recorded =
        Files.readAllLines(FOLDER.resolve(file)).stream()
            .dropWhile(line -> !line.equals("[" + name + "]"))
            .skip(1)
            .takeWhile(line -> !line.isEmpty())
            .toList();
    assertThat(actual).as("%s in %s", name, file).isNotEmpty().containsExactlyElementsOf(recorded);
  }
}
