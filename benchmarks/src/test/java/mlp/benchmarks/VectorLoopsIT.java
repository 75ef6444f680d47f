package mlp.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import mlp.internal.kernel.Kernels;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each JDK compiles every vector loop well enough for its gate to open. A shut gate changes no
 * bits, so no other test would notice one.
 */
class VectorLoopsIT {
  /**
   * A job file and its settings. A small budget is enough, since samples are fused at once here.
   * Each new loop takes about a tenth of a second in each JVM.
   */
  private static final List<String> JOBS =
      List.of(
          "paper-2 method.levels=2 method.samples=2",
          "cases/classes/stay-in-cube.toml method.max_draws=1e6",
          "cases/ordinary/locked-block.toml method.max_draws=1e6");

  /** The homes of the JDKs, as in a PATH. If it is set, as in CI, none may be missing. */
  private static final String VARIABLE = "MLP_JDKS";

  @ParameterizedTest(name = "JDK {0}, narrowed to AVX2: {1}")
  @CsvSource({"17, false", "17, true", "21, false", "21, true", "25, false", "25, true"})
  void everyLoopOpens(int release, boolean narrowed, @TempDir Path folder) throws Exception {
    assumeTrue(!narrowed || Kernels.option("UseAVX").equals("3"), "there is no AVX-512 to narrow");
    List<String> command = new ArrayList<>();
    command.add(home(release).resolve("bin/java").toString());
    command.add("@conf/jvm.options");
    command.add("--add-exports=java.base/jdk.internal.module=ALL-UNNAMED");
    command.add("-Dmlp.patience=0");
    if (narrowed) {
      command.add("-XX:UseAVX=2");
    }
    command.addAll(
        List.of("-cp", System.getProperty("java.class.path"), LoopTrial.class.getName()));
    command.addAll(JOBS);
    Path output = folder.resolve("output");
    Process trial =
        new ProcessBuilder(command)
            .directory(Launch.ROOT.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(trial.waitFor(5, TimeUnit.MINUTES)).as("the trial ends").isTrue();
      assertThat(trial.exitValue()).as("the status, after:%n%s", Files.readString(output)).isZero();
    } finally {
      trial.destroyForcibly();
    }
  }

  private static Path home(int release) throws IOException {
    if (Runtime.version().feature() == release) {
      return Path.of(System.getProperty("java.home"));
    }
    String homes = System.getenv(VARIABLE);
    assumeTrue(homes != null, "for JDK " + release + ", set " + VARIABLE + "=$(.ci/jdks)");
    Pattern version = Pattern.compile("JAVA_VERSION=\"" + release + "\\D");
    for (String home : homes.split(File.pathSeparator)) {
      Path file = Path.of(home, "release");
      if (Files.exists(file) && version.matcher(Files.readString(file)).find()) {
        return Path.of(home);
      }
    }
    throw new AssertionError(VARIABLE + " has no JDK " + release + ": " + homes);
  }
}
