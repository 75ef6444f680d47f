package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's S3A connector against SeaweedFS, whose filer lets the tests see the bucket. */
class S3Check {
  private static final Path CONNECTOR = Path.of(System.getProperty("mlp.connector"));
  private static final String S3A = "spark.hadoop.fs.s3a.";

  @TempDir static Path folder;
  private static Running server;
  private static int filer;

  @BeforeAll
  static void startSeaweedFs() throws Exception {
    Jobs.writeTo(folder);
    Files.writeString(
        folder.resolve("users.json"),
        """
        {"identities": [{"name": "mlp", "actions": ["Admin"],
          "credentials": [{"accessKey": "key", "secretKey": "secret"}]}]}
        """);
    int s3 = Services.freePort();
    filer = Services.freePort();
    Command weed =
        Services.program(folder, "weed", "server", "-ip=127.0.0.1", "-ip.bind=127.0.0.1")
            .with("-dir=" + Files.createDirectory(folder.resolve("weed")), "-master.peers=none")
            .with("-master.telemetry=false", "-master.volumeSizeLimitMB=64", "-volume.max=32")
            .with("-s3", "-s3.config=users.json", "-s3.port.iceberg=0")
            .with("-s3.port=" + s3, "-filer.port=" + filer)
            .with("-master.port=" + Services.freePort(), "-volume.port=" + Services.freePort())
            .with("-s3.localSocket=s3.sock", "-filer.localSocket=filer.sock");
    for (String part : List.of("master", "volume", "filer", "s3")) {
      weed.with("-" + part + ".port.grpc=" + Services.freePort());
    }
    server = weed.start();
    server.await("a bucket", () -> !put("ready", "yes").isEmpty());
    server.await("the S3 port", () -> server.errors().contains("Start Seaweed S3 API Server"));
    Sockets.listeningOnLoopback(server.process().pid());

    // With this provider and a region, S3A looks nowhere else for credentials or settings.
    Files.write(
        folder.resolve("s3a.conf"),
        Stream.of(
                "endpoint http://127.0.0.1:" + s3,
                "endpoint.region us-east-1",
                "path.style.access true",
                "aws.credentials.provider org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
                "access.key key",
                "secret.key secret",
                "buffer.dir " + folder.resolve("buffers"))
            .map(setting -> S3A + setting)
            .toList());
  }

  @AfterAll
  static void stopSeaweedFs() {
    server.close();
  }

  private static String put(String name, String text) throws InterruptedException {
    return Services.call("PUT", filer, "/buckets/runs/" + name, text);
  }

  private static String get(String name) throws InterruptedException {
    return Services.call("GET", filer, "/buckets/runs/" + name, "", "Accept", "application/json");
  }

  private static List<String> names(String path) throws Exception {
    return Services.json(get(path + "/")).findValuesAsText("FullPath").stream()
        .map(name -> name.substring(name.lastIndexOf('/') + 1))
        .toList();
  }

  private static Command run(String job, String out) {
    return Command.mlp(folder, "run", job, "--out", out, "--json", "--properties-file=s3a.conf")
        .env("MLP_CLASSPATH", CONNECTOR + "/*")
        .env("AWS_EC2_METADATA_DISABLED", true)
        .env("HOME", folder);
  }

  private static Command threads(String job, String out) {
    return run(job, out).with("--engine=threads");
  }

  @Test
  void aKilledRunResumesPastATornFileAndThenRests() throws Exception {
    put("jobs/classic.toml", Files.readString(folder.resolve(Jobs.CLASSIC)));
    String job = "s3a://runs/jobs/classic.toml";
    try (Running first = run(job, "s3a://runs/a").hanging(4, 999).start()) {
      first.await("saved work", () -> names("a/checkpoint").toString().contains(".blocks"));
    }
    assertThat(names("a")).doesNotContain("_SUCCESS");
    String torn = "00000099-stream1-" + "0".repeat(32) + ".blocks";
    put("a/checkpoint/" + torn, "half a header");

    Outcome resumed = threads(job, "s3a://runs/a").run();
    assertThat(resumed.bits()).isEqualTo(Jobs.localBits(folder, Jobs.CLASSIC));
    assertThat(resumed.err()).contains(Jobs.REUSE, "set aside");
    assertThat(get("a/checkpoint/" + torn + ".damaged")).isEqualTo("half a header");
    assertThat(Outcome.bitsOf(get("a/results.json"))).isEqualTo(resumed.bits());
    assertThat(names("a"))
        .containsExactly(
            "_SUCCESS",
            "checkpoint",
            "gradients.csv",
            "report.html",
            "results.csv",
            "results.json");
    assertThat(threads(job, "s3a://runs/a").run().expect(0).err()).contains("already holds");
  }

  @Test
  void theManifestAndTheResultsAreReplacedWithoutADelete() throws Exception {
    threads(Jobs.SWEEP, "s3a://runs/b").with("--set=method.tolerance=0.01").run().expect(0);
    String logRequests =
        "-Dorg.slf4j.simpleLogger.log.org.apache.hadoop.fs.s3a.audit.impl.LoggingAuditor=debug";
    Outcome tighter = threads(Jobs.SWEEP, "s3a://runs/b").env("MLP_JAVA_OPTS", logRequests).run();
    assertThat(tighter.bits()).isEqualTo(Outcome.bitsOf(get("b/results.json")));
    assertThat(tighter.err().lines().filter(line -> line.contains("object_delete_request")))
        .anyMatch(line -> line.contains("b/_SUCCESS"))
        .noneMatch(line -> line.contains("mlp.manifest") || line.contains("results."));
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLives() throws Exception {
    Command endless =
        threads(Jobs.CLASSIC, "s3a://runs/c").with("--threads=1", "--set=method.repeats=2500");
    try (Running first = endless.start()) {
      first.await("its lease", () -> names("c/checkpoint").contains("mlp.manifest"));
      assertThat(endless.run().expect(2).err()).contains("another run is writing");
    }
  }

  @Test
  void anOutageIsWorthARetry() throws Exception {
    Command down =
        threads(Jobs.CLASSIC, "s3a://runs/d")
            .conf(S3A + "endpoint=http://127.0.0.1:" + Services.freePort())
            .conf(S3A + "retry.limit=1", S3A + "attempts.maximum=1");
    assertThat(error(down, 1)).contains("s3a://runs/d").containsOnlyOnce("Connection refused");
  }

  @Test
  void aWrongKeyOrBucketIsBadInput() throws Exception {
    Command wrong = threads(Jobs.CLASSIC, "s3a://runs/d").conf(S3A + "secret.key=wrong");
    assertThat(error(wrong, 2)).contains("permission denied");
    assertThat(error(threads(Jobs.CLASSIC, "s3a://none/d"), 2)).contains("bucket does not exist");
  }

  @Test
  void aConnectorWithoutItsLibrariesNamesThem() throws Exception {
    Command half = threads(Jobs.CLASSIC, "s3a://runs/d").env("MLP_CLASSPATH", jar("hadoop-aws"));
    assertThat(half.run().expect(2).err()).contains("awssdk:bundle").hasLineCount(1);
    half.env("MLP_CLASSPATH", jar("hadoop-aws") + ":" + jar("bundle"));
    assertThat(half.run().expect(2).err()).contains("analyticsaccelerator-s3").hasLineCount(1);
  }

  /** The one line of a failure. The AWS bundle's own copy of SLF4J says that it has no logger. */
  private static String error(Command command, int status) throws Exception {
    String error = command.run().expect(status).err().replaceAll("(?m)^SLF4J: .*\n", "");
    assertThat(error).hasLineCount(1);
    return error;
  }

  private static Path jar(String name) throws IOException {
    try (Stream<Path> jars = Files.list(CONNECTOR)) {
      return jars.filter(jar -> jar.getFileName().toString().startsWith(name))
          .findFirst()
          .orElseThrow();
    }
  }
}
