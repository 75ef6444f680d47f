package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class Spark3IT extends StandaloneChecks {
  @Override
  int line() {
    return 3;
  }

  @Test
  void plainSparkSubmitGivesTheLocalBitsAndWarnsOfTheScalarKernel() throws Exception {
    Outcome run = cluster.submit("run", Jobs.SWEEP, "--json").run();
    assertThat(run.bits()).isEqualTo(Jobs.localBits(folder, Jobs.SWEEP));
    assertThat(run.first().get("kernel").asText()).isEqualTo("scalar");
    assertThat(run.err()).containsPattern("warning.*scalar.*jdk.incubator.vector");
  }

  @Test
  void aKilledDriverAndThenKilledExecutorsChangeNoBit() throws Exception {
    Path out = folder.resolve("killed");
    Command first = cluster.run(Jobs.CLASSIC, "--out", out).hanging(3, 999);
    try (Running driver = first.start()) {
      driver.await("saved work", () -> Jobs.savedBytes(out) > 0);
    }
    assertThat(out.resolve("_SUCCESS")).doesNotExist();

    EventLog events = new EventLog(folder);
    Command second = cluster.run(Jobs.CLASSIC, "--out", out, "--json").hanging(2, 3);
    try (Running driver = second.conf("spark.speculation=false").conf(events.settings()).start()) {
      driver.await("a hanging task on each executor", () -> driver.errors().contains("(TID 3)"));
      cluster.executors().forEach(ProcessHandle::destroyForcibly);
      Outcome run = driver.end();
      assertThat(run.bits()).isEqualTo(Jobs.localBits(folder, Jobs.CLASSIC));
      assertThat(run.err()).contains(Jobs.REUSE);
    }
    assertThat(events.taskEndings()).contains("ExecutorLostFailure");
  }
}
