package mlp.app.internal.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import mlp.app.internal.cli.Cli;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A checkpoint of format 1, as a real run left it, must go on giving a fresh run's bits. If this
 * fails, users' checkpoints have been broken: raise the random stream's version or the format.
 *
 * <p>A fixture is the manifest and the blocks of {@code submit/mlp run job.toml --out DIR}, under
 * the version of the stream in its name. Stream 3 takes a linear f into the paths, so the older
 * blocks of such a job no longer apply.
 */
class StoredCheckpointTest {
  private static final Path FIXTURES = Path.of("src/test/resources/mlp");

  @TempDir Path scratch;

  /** The job's own tolerance reads the finished case, and a tighter one reads its blocks. */
  @ParameterizedTest
  @CsvSource({
    "checkpoint-1, 4e-3, false",
    "checkpoint-1-constants, 2e-3, false",
    "checkpoint-1-constants-nonlinear, 4e-3, true",
    "checkpoint-1-constants-nonlinear, 2e-3, true",
    "checkpoint-1-functions, 4e-3, false",
    "checkpoint-1-functions-nonlinear, 4e-3, false",
    "checkpoint-2, 4e-3, false",
    "checkpoint-2-nonlinear, 4e-3, true",
    "checkpoint-2-nonlinear, 2e-3, true",
    "checkpoint-3, 4e-3, true",
    "checkpoint-3, 2e-3, true",
    "checkpoint-3-exercise, 0.02, true",
    "checkpoint-3-exercise, 0.01, true",
    "checkpoint-3-quasi, 1e-4, true",
    "checkpoint-3-quasi, 3e-5, true",
    "checkpoint-3-sensitivities, 0.02, true",
    "checkpoint-3-sensitivities, 0.01, true"
  })
  void givesTheBitsOfAFreshRun(String name, String tolerance, boolean reused) throws IOException {
    Path fixture = FIXTURES.resolve(name);
    Path copy = Files.createDirectories(scratch.resolve("stored/checkpoint"));
    try (Stream<Path> files = Files.list(fixture.resolve("checkpoint"))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    String resumed = run(fixture, "stored", tolerance);
    assertThat(resumed.lines().filter(line -> line.startsWith("warning")))
        .hasSize(name.startsWith("checkpoint-3") ? 0 : 1)
        .allMatch(line -> line.contains("was made by an older version of mlp"));
    assertThat(resumed.contains("from the checkpoint")).as(resumed).isEqualTo(reused);
    assertThat(run(fixture, "fresh", tolerance)).doesNotContain("from the checkpoint");
    assertThat(numbers("stored")).hasSizeGreaterThan(10).isEqualTo(numbers("fresh"));
  }

  private String run(Path fixture, String folder, String tolerance) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrintStream both = new PrintStream(text, true, UTF_8);
    String[] arguments = {
      "run",
      fixture.resolve("job.toml").toString(),
      "--engine=threads",
      "--set=method.tolerance=" + tolerance,
      "--out=" + scratch.resolve(folder)
    };
    assertThat(Cli.run(arguments, both, both)).as("%s", text).isZero();
    return text.toString(UTF_8);
  }

  private List<String> numbers(String folder) throws IOException {
    return Files.readAllLines(scratch.resolve(folder + "/results.json")).stream()
        .filter(line -> !line.matches("\\s*\"(seconds|kernel|kernel_reason)\":.*"))
        .toList();
  }
}
