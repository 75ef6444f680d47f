package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs on one machine, through the launcher. */
class LaptopIT {
  @TempDir static Path folder;

  @BeforeAll
  static void writeJobs() throws IOException {
    Jobs.writeTo(folder);
    Files.writeString(
        folder.resolve("both.toml"),
        """
        [equation]
        dimension = 10
        horizon = 0.3
        f = "sin(u) - sum(du^2) / 4"
        g = "log(1 + mean(x^2))"
        [sweep]
        cases = "schemes.csv"
        """);
    Files.writeString(
        folder.resolve("schemes.csv"),
        """
        method.scheme,method.levels,method.samples,method.tolerance
        classic,5,5,
        coupled,,,3e-4
        """);
  }

  @ParameterizedTest
  @CsvSource({
    "threads, simd, 1", "threads, simd, 7", "threads, simd, 1000",
    "threads, scalar, 1", "threads, scalar, 7", "threads, scalar, 1000",
    "spark, simd, 1", "spark, simd, 7", "spark, simd, 1000",
    "spark, scalar, 1", "spark, scalar, 7", "spark, scalar, 1000"
  })
  void theBitsDependOnNothingButTheJob(String engine, String kernel, int partitions)
      throws Exception {
    Outcome run =
        Command.mlp(folder, "run", "both.toml", "--json", "--engine", engine)
            .with("--kernel", kernel, "--partitions", partitions)
            .run();
    assertThat(run.bits()).hasSize(2).isEqualTo(Jobs.localBits(folder, "both.toml"));
    assertThat(run.first().get("kernel").asText()).isEqualTo(kernel);
  }

  @Test
  void aUsersClassIsSolvedQuietlyWhereNoNameResolves() throws Exception {
    Path noHosts = Files.createFile(folder.resolve("hosts"));
    Outcome run =
        Command.mlp(folder, "run", Jobs.JAVA, "--jars", Jobs.CARGO, "--json")
            .env("MLP_JAVA_OPTS", "-Djdk.net.hosts.file=" + noHosts)
            .run()
            .expect(0);
    JsonNode result = run.first();
    assertThat(Math.abs(result.get("value").asDouble() - Math.exp(-0.75))).isLessThan(1e-2);
    assertThat(run.err().lines()).allMatch(line -> line.matches("(progress|mlp): .*"));
  }

  @ParameterizedTest
  @CsvSource({
    "--threads=2, false",
    "--partitions=2, true",
    "--master=local[2], true",
    "--name=a, true"
  })
  void aSmallJobStartsSparkOnlyIfThatIsAskedFor(String option, boolean starts) throws Exception {
    Path loaded = Files.createTempFile(folder, "classes", ".log");
    Command.mlp(folder, "run", "hjb", option)
        .env("MLP_JAVA_OPTS", "-Xlog:class+load:file=" + loaded + "::filecount=0")
        .run()
        .expect(0);
    String classes = Files.readString(loaded);
    assertThat(classes.contains(" org.apache.spark.")).isEqualTo(starts);
    assertThat(classes.contains("picocli.CommandLine source: shared")).as("archived").isTrue();
  }

  @Test
  void aRunThatMovesToSparkKeepsItsBits() throws Exception {
    Command run = Command.mlp(folder, "run", Jobs.CLASSIC, "--json", "--set=method.repeats=20");
    Outcome moved = run.env("MLP_JAVA_OPTS", "-Dmlp.spark.delay=1").run();
    assertThat(moved.err()).doesNotContain("warning");
    assertThat(moved.bits()).isEqualTo(run.with("--engine=threads").run().bits());
  }

  @Test
  void aNanFailsTheResultAndNoTask() throws Exception {
    EventLog events = new EventLog(folder);
    Outcome run =
        Command.mlp(folder, "run", Jobs.CLASSIC, "--set", "equation.g=log(x[1])", "--json")
            .with("--master", "local[2,4]")
            .conf(events.settings())
            .run()
            .expect(3);
    assertThat(run.first().get("status").asText()).isEqualTo("failed");
    assertThat(run.first().get("message").asText()).contains("log(x[1])");
    assertThat(events.taskEndings()).contains("Success").doesNotContain("ExceptionFailure");
    assertThat(events.field("TaskStart", "/Task Info/Attempt")).containsOnly("0");
  }

  @Test
  void ctrlCStopsARunThatListensOnLoopbackAloneAndHoldsItsFolder() throws Exception {
    Path out = folder.resolve("interrupted");
    // A test that runs in the background would hand down an ignored SIGINT.
    Command hours =
        new Command(folder, "env", "--default-signal=INT", Command.LAUNCHER, "run", Jobs.CLASSIC)
            .with("--set=method.repeats=100000", "--set=method.max_draws=1e15", "--out", out);
    try (Running run = hours.start()) {
      run.await("saved work", () -> Jobs.savedBytes(out) > 0);
      // The scheduler and the block manager, on 127.0.0.1, and no web UI.
      run.await("Spark", () -> Sockets.listeningAddresses(run.process().pid()).size() >= 2);
      assertThat(Sockets.listeningOnLoopback(run.process().pid())).isEqualTo(2);
      assertThat(hours.run().expect(2).err()).contains("another run is writing");

      new Command(folder, "bash", "-c", "kill -INT " + run.process().pid()).run().expect(0);
      Outcome end = run.end().expect(130);
      assertThat(end.out()).isEmpty();
      assertThat(end.err()).doesNotContain("Exception", "\tat ");
    }
    assertThat(out.resolve("_SUCCESS")).doesNotExist();
  }

  @Test
  void aKilledRunWithATornFileEndsWithTheSameBitsAndThenRests() throws Exception {
    Path out = folder.resolve("torn");
    Command run =
        Command.mlp(folder, "run", Jobs.CLASSIC, "--engine=threads", "--json", "--out", out);
    Command stuck = Command.mlp(folder, "run", Jobs.CLASSIC, "--out", out).hanging(4, 999);
    try (Running first = stuck.start()) {
      first.await("saved work", () -> Jobs.savedBytes(out) > 0);
    }
    Path segment =
        out.resolve("checkpoint")
            .toFile()
            .listFiles((in, name) -> name.endsWith(".blocks"))[0]
            .toPath();
    byte[] whole = Files.readAllBytes(segment);
    Files.write(segment, Arrays.copyOf(whole, whole.length - 3));

    Outcome resumed = run.run();
    assertThat(resumed.bits()).isEqualTo(Jobs.localBits(folder, Jobs.CLASSIC));
    assertThat(resumed.err()).contains("torn").contains(Jobs.REUSE);

    Object written = Files.getLastModifiedTime(out.resolve("results.json"));
    assertThat(run.run().expect(0).out()).isEqualTo(resumed.out());
    assertThat(run.with("--set=method.seed=2").run().expect(2).err()).contains("shares no case");
    assertThat(Files.getLastModifiedTime(out.resolve("results.json"))).isEqualTo(written);
  }

  @Test
  void aTighterToleranceReusesSamplesAndGivesAFreshRunsBits() throws Exception {
    Command run = Command.mlp(folder, "run", Jobs.SWEEP, "--engine=threads", "--json");
    run.with("--out", "tighter", "--set=method.tolerance=8e-3").run().expect(0);
    Outcome tighter = run.with("--set=method.tolerance=2e-3").run();
    assertThat(tighter.bits()).isEqualTo(Jobs.localBits(folder, Jobs.SWEEP));
    assertThat(tighter.err()).contains(Jobs.REUSE);
  }
}
