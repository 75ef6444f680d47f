package mlp.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.SafeModeAction;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Hadoop's own HDFS and YARN miniclusters. */
class HadoopIT {
  @TempDir static Path folder;
  private static MiniDFSCluster cluster;
  private static DistributedFileSystem hdfs;

  @BeforeAll
  static void startHdfs() throws IOException {
    Jobs.writeTo(folder);
    Configuration conf = new Configuration();
    conf.set("dfs.replication", "1");
    cluster = new MiniDFSCluster.Builder(conf, folder.resolve("hdfs").toFile()).build();
    // Not the shared instance, which YARN closes when it stops.
    hdfs = (DistributedFileSystem) cluster.getNewFileSystemInstance(0);
  }

  @AfterAll
  static void stopHdfs() {
    cluster.close();
  }

  private static org.apache.hadoop.fs.Path remote(String path) {
    return new org.apache.hadoop.fs.Path(path);
  }

  private static String uri(String path) {
    return hdfs.getUri() + path;
  }

  private static void upload(String local, String path) throws IOException {
    try (OutputStream out = hdfs.create(remote(path))) {
      Files.copy(folder.resolve(local), out);
    }
  }

  private static String read(String path) throws IOException {
    try (InputStream in = hdfs.open(remote(path))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static List<String> names(String path) throws IOException {
    return Stream.of(hdfs.listStatus(remote(path))).map(file -> file.getPath().getName()).toList();
  }

  private static boolean hasSavedWork(String out) throws IOException {
    for (FileStatus file : hdfs.globStatus(remote(out + "/checkpoint/*.blocks"))) {
      try (InputStream in = hdfs.open(file.getPath())) {
        return in.read() >= 0;
      }
    }
    return false;
  }

  private static Command threads(String job, String out) {
    return Command.mlp(folder, "run", uri(job), "--out", uri(out), "--engine=threads", "--json");
  }

  @Test
  void aRunOnHdfsResumesAfterAKill() throws Exception {
    upload(Jobs.CLASSIC, "/jobs/classic.toml");
    Command stuck = Command.mlp(folder, "run", uri("/jobs/classic.toml"), "--out", uri("/a"));
    try (Running first = stuck.hanging(4, 999).start()) {
      first.await("saved work", () -> hasSavedWork("/a"));
    }
    assertThat(names("/a")).doesNotContain("_SUCCESS");
    Outcome resumed = threads("/jobs/classic.toml", "/a").run();
    assertThat(resumed.bits()).isEqualTo(Jobs.localBits(folder, Jobs.CLASSIC));
    assertThat(resumed.err()).contains(Jobs.REUSE);
    assertThat(Outcome.bitsOf(read("/a/results.json"))).isEqualTo(resumed.bits());
    assertThat(names("/a"))
        .containsExactly(
            "_SUCCESS",
            "checkpoint",
            "gradients.csv",
            "report.html",
            "results.csv",
            "results.json");
  }

  @Test
  void aJobFindsItsTablesOnHdfsAndReplacesItsOwnResults() throws Exception {
    upload(Jobs.SWEEP, "/my jobs/sweep.toml");
    upload("my jobs/tables/my weights.csv", "/my jobs/tables/my weights.csv");
    threads("/my jobs/sweep.toml", "/b").with("--set=method.tolerance=0.01").run().expect(0);
    threads("/my jobs/sweep.toml", "/b").run().expect(0);
    assertThat(Outcome.bitsOf(read("/b/results.json")))
        .isEqualTo(Jobs.localBits(folder, Jobs.SWEEP));

    hdfs.delete(remote("/b/report.html"), false);
    Command.mlp(folder, "report", uri("/b")).run().expect(0);
    assertThat(read("/b/report.html")).contains("<html");
  }

  @Test
  void aSecondRunIsRefusedWhileTheFirstLives() throws Exception {
    upload(Jobs.CLASSIC, "/jobs/busy.toml");
    Command endless =
        threads("/jobs/busy.toml", "/c").with("--threads=1", "--set=method.repeats=2500");
    try (Running first = endless.start()) {
      first.await("its lease", () -> hdfs.exists(remote("/c/checkpoint/mlp.manifest")));
      assertThat(endless.run().expect(2).err()).contains("another run is writing");
    }
  }

  @Test
  void aForbiddenFolderAndAFullDiskAreNamed() throws Exception {
    upload(Jobs.CLASSIC, "/jobs/any.toml");
    hdfs.mkdirs(remote("/theirs"), new FsPermission("755"));
    Outcome forbidden = threads("/jobs/any.toml", "/theirs").env("HADOOP_USER_NAME", "guest").run();
    assertThat(forbidden.expect(2).err())
        .contains("cannot write to the folder", "Permission denied")
        .hasLineCount(1);

    hdfs.mkdirs(remote("/d"));
    Command endless = threads("/jobs/any.toml", "/d").with("--set=method.repeats=2500");
    try (Running run = endless.start()) {
      run.await("the manifest", () -> hdfs.exists(remote("/d/checkpoint/mlp.manifest")));
      hdfs.setQuota(remote("/d"), Long.MAX_VALUE, 1);
      assertThat(run.end().expect(1).err())
          .contains("cannot write the checkpoint", "quota")
          .doesNotContain("\tat ");
    }
  }

  @Test
  void anOutageAtTheStartIsWorthARetryAndAForbiddenJobIsNot() throws Exception {
    upload(Jobs.CLASSIC, "/private/job.toml");
    hdfs.setSafeMode(SafeModeAction.ENTER);
    try {
      assertThat(threads("/private/job.toml", "/f").run().expect(1).err())
          .contains("cannot write to the folder", "safe mode")
          .hasLineCount(1);
    } finally {
      hdfs.setSafeMode(SafeModeAction.LEAVE);
    }
    hdfs.setPermission(remote("/private"), new FsPermission("700"));
    Outcome forbidden = threads("/private/job.toml", "/f").env("HADOOP_USER_NAME", "guest").run();
    assertThat(forbidden.expect(2).err()).contains("Permission denied");
  }

  @Test
  void yarnInClusterModeGetsTheFilesAndTheRightFinalStatus() throws Exception {
    try (Yarn yarn = new Yarn(folder, hdfs.getUri())) {
      yarn.start();
      Command run = yarn.run(Jobs.SWEEP, "--deploy-mode", "cluster", "--out", "hdfs:///e");
      assertThat(run.run().expect(0).err()).contains("final status: SUCCEEDED");
      assertThat(Outcome.bitsOf(read("/e/results.json")))
          .isEqualTo(Jobs.localBits(folder, Jobs.SWEEP));
      // With nothing left to do, the application must still succeed.
      assertThat(run.run().expect(0).err()).contains("final status: SUCCEEDED");

      run.with("--set=method.tolerance=1e-7", "--set=method.max_draws=1e7");
      assertThat(run.conf("spark.yarn.maxAppAttempts=1").run().expect(1).err())
          .contains("final status: FAILED", "exit status 3");
      assertThat(read("/e/results.json")).contains("tolerance-not-met");
    }
  }
}
