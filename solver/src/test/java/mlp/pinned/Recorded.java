package mlp.pinned;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Recorded text: sections that start with "[name]" and end at an empty line. */
final class Recorded {
  private static final Path FOLDER = Path.of("src/test/resources/mlp/pinned");

  private Recorded() {}

  static List<String> read(String file, String name) throws IOException {
    return Files.readAllLines(FOLDER.resolve(file)).stream()
        .dropWhile(line -> !line.equals("[" + name + "]"))
        .skip(1)
        .takeWhile(line -> !line.isEmpty())
        .toList();
  }

  static void assertSame(String file, String name, List<String> actual) throws IOException {
    assertThat(actual)
        .as("%s in %s", name, file)
        .isNotEmpty()
        .containsExactlyElementsOf(read(file, name));
  }
}
