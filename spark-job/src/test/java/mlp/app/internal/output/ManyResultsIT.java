package mlp.app.internal.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import mlp.app.internal.store.Folder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyResultsIT {
  private static final int COUNT = 10_000;
  private static final int DIMENSION = 100;

  /** Held together, the gradients and their errors alone would take 24 MB. */
  @Test
  void tenThousandResultsAreWrittenAndReadInTwentyMegabytes(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx20m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                ManyResultsIT.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    assertThat(child.waitFor()).as(Files.readString(log)).isZero();
    try (Stream<String> lines = Files.lines(folder.resolve("gradients.csv"))) {
      assertThat(lines.count()).isEqualTo(1 + COUNT * DIMENSION);
    }
  }

  public static void main(String[] arguments) {
    Folder folder = Folder.at(arguments[0]);
    Random random = new Random(5);
    try (Results results = Runs.empty(1)) {
      for (int i = COUNT - 1; i >= 0; i--) {
        double[] gradient = random.doubles(DIMENSION).toArray();
        results.put(i, List.of(Runs.entry(Runs.keys("a", i), draft -> draft.gradient = gradient)));
      }
      results.writeTo(folder);
    }
    try (Results results = Results.read(folder)) {
      PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
      results.printTable(nowhere, nowhere, false);
    }
  }
}
