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
  void aKilledDriverAndThenAKilledExecutorChangeNoBit() throws Exception {
    Path out = folder.resolve("killed");
    try (Running first = cluster.run(Jobs.LONG, "--out", out).start()) {
      first.await("saved work", () -> Jobs.savedBytes(out) > 0);
    }
    assertThat(out.resolve("_SUCCESS")).doesNotExist();
    long saved = Jobs.savedBytes(out);

    EventLog events = new EventLog(folder);
    try (Running second =
        cluster.run(Jobs.LONG, "--out", out, "--json").conf(events.settings()).start()) {
      second.await("more saved work", () -> Jobs.savedBytes(out) > saved);
      cluster.executors().get(0).destroyForcibly();
      Outcome run = second.end();
      assertThat(run.bits()).isEqualTo(Jobs.localBits(folder, Jobs.LONG));
      assertThat(run.err()).containsPattern(Jobs.REUSE);
    }
    assertThat(events.taskEndings()).contains("ExecutorLostFailure");
  }
}
