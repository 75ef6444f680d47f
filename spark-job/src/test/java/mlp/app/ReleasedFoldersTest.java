package mlp.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import mlp.app.internal.cli.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Output folders that mlp 0.1.0 left behind must go on opening, reporting and resuming.
 *
 * <p>Each was made by {@code mlp run NAME.toml --engine threads --threads 1 --out NAME}, and all
 * but "finished" were killed partway with SIGKILL. Never record them again. A resumed run is
 * compared with a fresh one, not with stored figures, because the stopping rule may change.
 */
class ReleasedFoldersTest {
  private static final Path FIXTURES = Path.of("src/test/resources/mlp/released-0.1.0");
  private static final String REUSED = "draws came from the checkpoint";

  private static final String OLDER = "was made by an older version of mlp";

  @TempDir Path scratch;

  @Test
  void aFinishedFolderGivesAReportOfItsOwnFigures() throws IOException {
    Path folder = copy("finished");
    mlp("report", folder.toString());
    assertThat(folder.resolve("report.html")).content(UTF_8).contains("0.12709", "0.01622");
    assertThat(folder.resolve("results.json"))
        .hasSameBinaryContentAs(FIXTURES.resolve("finished/results.json"));
  }

  @Test
  void aFinishedFolderRunAgainEqualsAFreshRun() throws IOException {
    Path folder = copy("finished");
    // The real page is too large to store, and without one the folder counts as unfinished.
    Files.writeString(folder.resolve("report.html"), "");
    // Its f is linear, so no block of it applies.
    assertThat(run("finished", folder)).contains(OLDER).doesNotContain(REUSED);
    assertEqualsAFreshRun("finished", folder, 2);
  }

  @ParameterizedTest
  @CsvSource({"killed, 1", "sweep-in-blocks, 3"})
  void aKilledRunReusesItsBlocks(String name, int cases) throws IOException {
    Path folder = copy(name);
    assertThat(run(name, folder)).contains(REUSED, OLDER).containsOnlyOnce("warning");
    assertEqualsAFreshRun(name, folder, cases);
  }

  /** It stores answers and no blocks, so a new stopping rule may reuse nothing. */
  @Test
  void aKilledSweepOfSmallCasesGoesOn() throws IOException {
    Path folder = copy("sweep-in-cases");
    assertThat(run("sweep-in-cases", folder)).contains(OLDER).containsOnlyOnce("warning");
    assertEqualsAFreshRun("sweep-in-cases", folder, 8);
  }

  private void assertEqualsAFreshRun(String name, Path folder, int cases) throws IOException {
    Path fresh = scratch.resolve("fresh");
    assertThat(run(name, fresh)).doesNotContain(REUSED);
    assertThat(figures(folder)).hasSize(cases).isEqualTo(figures(fresh));
    assertThat(folder.resolve("_SUCCESS")).exists();
    assertThat(folder.resolve("report.html")).exists();
  }

  private static JsonNode figures(Path folder) throws IOException {
    JsonNode results =
        new ObjectMapper().readTree(folder.resolve("results.json").toFile()).get("results");
    for (JsonNode result : results) {
      ((ObjectNode) result).remove(List.of("seconds", "kernel", "kernel_reason"));
    }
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

  /** On the scalar kernel, which needs no warm-up. */
  private static String run(String name, Path folder) {
    String job = FIXTURES.resolve(name + ".toml").toString();
    return mlp("run", job, "--engine=threads", "--threads=1", "--kernel=scalar", "--out=" + folder);
  }

  private static String mlp(String... arguments) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(text, true, UTF_8);
    assertThat(Cli.run(arguments, both, both)).as("%s", text).isZero();
    return text.toString(UTF_8);
  }
}
