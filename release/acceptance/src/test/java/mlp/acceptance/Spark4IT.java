package mlp.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class Spark4IT extends StandaloneChecks {
  @Override
  int line() {
    return 4;
  }

  @Test
  void speculationRescuesAHangingTaskAndChangesNoBit() throws Exception {
    EventLog events = new EventLog(folder);
    Outcome run =
        cluster
            .run(Jobs.SWEEP, "--json")
            .hanging(0, 0)
            .conf("spark.speculation.minTaskRuntime=0", "spark.speculation.quantile=0")
            .conf("spark.speculation.task.duration.threshold=100ms")
            .conf("spark.speculation.multiplier=0", "spark.speculation.efficiency.enabled=false")
            .conf(events.settings())
            .run();
    assertThat(run.bits()).isEqualTo(Jobs.localBits(folder, Jobs.SWEEP));
    assertThat(events.field("TaskStart", "/Task Info/Speculative")).contains("true");
  }

  @Test
  void aResultThatIsNotOkFailsTheDriverInClusterMode() throws Exception {
    Outcome run =
        cluster
            .run(Jobs.SWEEP, "--deploy-mode", "cluster", "--set", "equation.g=log(x[1])")
            .with("--out", "not ok")
            .run();
    assertThat(run.err()).containsPattern("State of driver .* is FAILED");
    run.expect(1);
    assertThat(folder.resolve("not ok/results.json")).content().contains("\"failed\"");
  }
}
