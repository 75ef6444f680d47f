package mlp.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import mlp.app.internal.cli.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Output folders that build 5c4d191 left behind, with jumps, walls, a non-local term, automatic
 * steps and the guide, must go on opening, reporting and resuming.
 *
 * <p>Each was made by {@code mlp run JOB.toml --engine threads --threads 1 --kernel scalar}.
 * JOB-killed got SIGKILL partway, the guided one after its fit. Never record them again. Both take
 * automatic steps, whose samples have changed since, so a resumed run is compared with a fresh one.
 */
class ReleasedWallsAndGuideTest {
  private static final Path FIXTURES = Path.of("src/test/resources/mlp/released-5c4d191");

  /** A record starts with its key, the length of its value, and two checksums. */
  private static final int KEY_BYTES = 16;

  private static final int HEADER_BYTES = 28;

  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"walls, 0.829", "guide, 1.276445"})
  void aFinishedFolderGivesAReportOfItsOwnFigures(String job, String value) throws IOException {
    Path folder = copy(job + "-finished");
    mlp("report", folder.toString());
    assertThat(folder.resolve("report.html")).content(UTF_8).contains(value);
    assertThat(run(job, folder)).contains("already holds", value);
    assertThat(folder.resolve("results.json"))
        .hasSameBinaryContentAs(finished(job).resolve("results.json"));
    assertThat(keys(folder)).isEqualTo(keys(finished(job)));
  }

  /** The page is too large to store, and without it the results are written anew. */
  @ParameterizedTest
  @ValueSource(strings = {"walls", "guide"})
  @Tag("slow")
  void aFinishedFolderWithoutItsPageIsSolvedAnew(String job) throws IOException {
    assertEndsAsAFreshRun(job, copy(job + "-finished"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"walls", "guide"})
  @Tag("slow")
  void aKilledRunSaysThatItIsOldAndFinishes(String job) throws IOException {
    Path folder = copy(job + "-killed");
    assertThat(keys(folder)).isNotEmpty().hasSizeLessThan(keys(finished(job)).size() - 1);
    assertEndsAsAFreshRun(job, folder);
  }

  private void assertEndsAsAFreshRun(String job, Path folder) throws IOException {
    List<String> before = keys(folder);
    assertThat(run(job, folder)).contains("was made by an older version of mlp");
    assertThat(keys(folder)).doesNotHaveDuplicates().containsAll(before);
    Path fresh = scratch.resolve("fresh");
    run(job, fresh);
    assertThat(figures(folder)).hasSize(1).isEqualTo(figures(fresh));
    JsonNode now = figures(folder).get(0);
    JsonNode then = figures(finished(job)).get(0);
    assertThat(Math.abs(now.get("value").asDouble() - then.get("value").asDouble()))
        .isLessThan(now.get("error_bound").asDouble() + then.get("error_bound").asDouble());
    assertThat(folder.resolve("_SUCCESS")).exists();
    assertThat(folder.resolve("report.html")).exists();
  }

  private static Path finished(String job) {
    return FIXTURES.resolve(job + "-finished");
  }

  /** Of all records in the checkpoint, sorted. */
  private static List<String> keys(Path folder) throws IOException {
    List<String> keys = new ArrayList<>();
    try (var segments = Files.newDirectoryStream(folder.resolve("checkpoint"), "*.blocks")) {
      for (Path segment : segments) {
        byte[] bytes = Files.readAllBytes(segment);
        for (int at = 0; at < bytes.length; ) {
          keys.add(HexFormat.of().formatHex(bytes, at, at + KEY_BYTES));
          at += HEADER_BYTES + ByteBuffer.wrap(bytes).getInt(at + KEY_BYTES);
        }
      }
    }
    keys.sort(null);
    return keys;
  }

  private static JsonNode figures(Path folder) throws IOException {
    JsonNode results =
        new ObjectMapper().readTree(folder.resolve("results.json").toFile()).get("results");
    results.forEach(result -> ((ObjectNode) result).remove("seconds"));
    return results;
  }

  private Path copy(String name) throws IOException {
    try (Stream<Path> files = Files.walk(FIXTURES.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, scratch.resolve(FIXTURES.relativize(file)));
      }
    }
    return scratch.resolve(name);
  }

  private static String run(String job, Path folder) {
    String file = FIXTURES.resolve(job + ".toml").toString();
    return mlp(
        "run", file, "--engine=threads", "--threads=1", "--kernel=scalar", "--out=" + folder);
  }

  private static String mlp(String... arguments) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(text, true, UTF_8);
    assertThat(Cli.run(arguments, both, both)).as("%s", text).isZero();
    return text.toString(UTF_8);
  }
}
