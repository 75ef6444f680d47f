package mlp.app;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What only a process of its own can show: its heap, its classes, its locale and its signals. */
class MainIT {
  private static final String JOB =
      "[equation]\ndimension = 2\nhorizon = 1\nf = '0'\ng = '7'\n"
          + "[method]\nscheme = 'classic'\nlevels = 1\nsamples = 2\n";

  private final Path folder;

  MainIT(@TempDir Path folder) throws IOException {
    this.folder = folder;
    Files.writeString(folder.resolve("job.toml"), JOB);
  }

  private ProcessBuilder mlp(String jvmOption, String line) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of(jvmOption, "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    command.addAll(List.of(line.split(" ")));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectOutput(folder.resolve("out").toFile())
        .redirectError(folder.resolve("err").toFile());
  }

  private static int end(Process process) throws InterruptedException {
    try {
      assertThat(process.waitFor(120, SECONDS)).as("the process ends").isTrue();
      return process.exitValue();
    } finally {
      process.destroyForcibly();
    }
  }

  private String read(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  private void repeat(String name, String piece, int times) throws IOException {
    try (BufferedWriter file = Files.newBufferedWriter(folder.resolve(name))) {
      for (int i = 0; i < times; i++) {
        file.write(piece);
      }
    }
  }

  @Test
  void noSparkClassLoadsUnlessSparkIsNeeded() throws Exception {
    for (String line :
        List.of(
            "--help",
            "examples",
            "run hjb --set equation.f=oops",
            "run job.toml --engine threads --out r")) {
      int status = end(mlp("-verbose:class", line).start());
      assertThat(status).isEqualTo(line.endsWith("oops") ? 2 : 0);
      assertThat(
              read("out")
                  .lines()
                  .filter(loaded -> loaded.matches(".*\\] (org.apache.(spark|hadoop)|scala)\\..*")))
          .isEmpty();
      assertThat(read("out")).contains("] picocli.CommandLine ");
    }
  }

  @Test
  void everyLimitIsMetInASmallHeap() throws Exception {
    repeat("huge.csv", "0.123456789,".repeat(99) + "1\n", 100_000);
    repeat("wide.csv", "1,", 12_000_000);
    repeat("long.csv", "1.5,2\n", 1_000_050);
    repeat("square.csv", "0,".repeat(2000) + "0\n", 2001);
    repeat("cases.csv", "seed\n", 1_000_050);
    for (String line :
        List.of(
            "huge.csv",
            "job.toml --set at.points=huge.csv",
            "job.toml --set at.points=wide.csv",
            "job.toml --set at.points=long.csv",
            "job.toml --set sweep.cases=cases.csv",
            "job.toml --set process.sigma.file=square.csv --set equation.dimension=2001",
            "job.toml --set equation.dimension=2000000000",
            "job.toml --set sweep.at.t={from=0,to=1,count=2000000000}")) {
      assertThat(end(mlp("-Xmx256m", "run " + line).start())).as(line + read("err")).isEqualTo(2);
      assertThat(read("err")).containsPattern("limit of \\d+");
    }
  }

  @Test
  void theLargestJobFileIsReadInASmallHeap() throws Exception {
    Files.writeString(folder.resolve("job.toml"), JOB + "[at]\nx = [" + "1,".repeat(249_000) + "]");
    assertThat(end(mlp("-Xmx256m", "run job.toml").start())).as(read("err")).isEqualTo(2);
    assertThat(read("err")).contains("249000 numbers");
  }

  @Test
  void tenThousandCasesNeedLittleMemory() throws Exception {
    String line = "run job.toml --engine threads --out r --set sweep.method.seed={from=1,to=10000}";
    assertThat(end(mlp("-Xmx64m", line).start())).as(read("err")).isZero();
    assertThat(Files.readAllLines(folder.resolve("r/results.csv"))).hasSize(10_001);
  }

  @Test
  void pathsMayHoldSpacesAndAccents() throws Exception {
    // The shell makes the names, since this JVM's own locale may be unable to.
    String script =
        "d=$(printf 'Z\\303\\274rich 1'); mkdir \"$d\"; cp job.toml \"$d\"; echo '1;2,5'"
            + " >\"$d/$d.csv\"; printf '[at]\\n"
            + "points = \"%s.csv\"' \"$d\" >>\"$d/job.toml\"; \"$@\" \"$d/job.toml\" --out"
            + " \"$d/$d\" && test -f \"$d/$d/_SUCCESS\"; status=$?; rm -r \"$d\"; exit $status";
    ProcessBuilder builder = mlp("-Duser.language=de", "run --engine threads");
    builder.command().addAll(0, List.of("sh", "-c", script, "sh"));
    builder.environment().put("LC_ALL", "C.UTF-8");
    assertThat(end(builder.start())).as(read("err")).isZero();
    assertThat(read("err")).contains("Zürich 1/Zürich 1");
  }

  @Test
  void aSignalStopsARunAndKeepsItsCheckpoint() throws Exception {
    String line =
        "run paper-2 --set method.levels=8 --set method.samples=7 --engine threads --out r";
    Process process = mlp("--add-modules=jdk.incubator.vector", line).start();
    while (process.isAlive() && savedBytes() < 2000) {
      Thread.sleep(50);
    }
    process.destroy();
    assertThat(end(process)).isEqualTo(128 + 15);
    assertThat(read("out")).isEmpty();
    assertThat(read("err")).contains("stopped; the same command resumes").doesNotContain("\tat ");
    assertThat(savedBytes()).isGreaterThanOrEqualTo(2000);
    assertThat(folder.resolve("r/_SUCCESS")).doesNotExist();
  }

  private long savedBytes() {
    File[] files = folder.resolve("r/checkpoint").toFile().listFiles();
    return files == null ? 0 : Stream.of(files).mapToLong(File::length).sum();
  }
}
