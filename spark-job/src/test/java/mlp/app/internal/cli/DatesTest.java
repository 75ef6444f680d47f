package mlp.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dates, exercise and labels from the job file to the results. */
class DatesTest {
  /** Without noise, Steel grows by 1 and pays itself; its holder leaves at 0.5, for 10 − 2 t. */
  private static final String JOB =
      """
      [equation]
      dimension = 2
      horizon = 1
      f = "0"
      g = "0"
      [process]
      drift = 1
      sigma = 1e-6
      [[events]]
      times = { from = 0.25, to = "T", count = 4 }
      pay = "x[1]"
      [[events]]
      times = 0.75
      stop = 0.5
      [exercise]
      payoff = "10 - 2 * t + 0 * x[2]"
      times = [0.5, 0.75]
      [at]
      x = { file = "spots.csv" }
      """;

  private final Path folder;

  DatesTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    Files.writeString(folder.resolve("spots.csv"), "asset,spot\nSteel,1.0\n=Zinc,2.0\n");
  }

  private String job(String text) throws IOException {
    return Files.writeString(folder.resolve("job.toml"), text).toString();
  }

  @Test
  void aSweepOverAnEventHasBracketsAndLabelsInEveryFile() throws IOException {
    Path out = folder.resolve("out");
    Outcome run = Outcome.run(job(JOB), "--set=sweep.events[1].pay=['x[1]', 0]", "--out=" + out);

    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.each("lower").get(0)).isCloseTo(1.25 + 1.5 + 9, within(1e-3));
    assertThat(run.each("upper").get(1)).isCloseTo(9, within(1e-3));
    assertThat(Files.readString(out.resolve("results.csv"))).contains("error_bound,lower,upper,");
    assertThat(Files.readString(out.resolve("gradients.csv")))
        .contains(",coordinate_label\n", ",Steel\n", ",'=Zinc\n");

    String report = Files.readString(out.resolve("report.html"));
    Files.delete(out.resolve("report.html"));
    assertThat(Outcome.of("report", out.toString()).status()).isZero();
    assertThat(Files.readString(out.resolve("report.html")))
        .isEqualTo(report)
        .contains("\"region\":[{");
  }

  @Test
  void datesThatAreAllPastGetAWarning() throws IOException {
    assertThat(Outcome.run(job(JOB), "--set=at.t=0.8").err())
        .contains("all of events[2].times are past", "all of exercise.times are past")
        .doesNotContain("events[1]");
  }

  @Test
  void planPrintsTheContract() throws IOException {
    assertThat(Outcome.of("plan", job(JOB), "--set=events.times.count=10").out())
        .contains(
            "events[1], on 10 dates, t = 0.25, 0.333333, 0.416667, 0.5, ..., 1: pays x[1]",
            "events[2], at t = 0.75: ends the contract with the chance 0.5",
            "the holder may exercise on 2 dates, t = 0.5, 0.75, after a date's events: u ≥ 10 - 2 *"
                + " t");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [0.5, 0.75]  | [0.5, 1.75]      | job.toml:17:15: exercise.times[2]: the date 1.75 is after
          count = 4    | count = 2.5      | job.toml:10:42: events[1].times.count: must be a whole number
          count = 4    | step = 4         | a range of dates has the keys from, to, count
          stop = 0.5   | stop = 1.5       | job.toml:14:8: events[2].stop: is 1.5 at t = 0.75
          "x[1]"       | "x[1] + y"       | job.toml:11:15: events[1].pay: unknown name 'y'
          stop =       | stops =          | unknown key 'events[2].stops'; did you mean 'stop'
          times = 0.75 | ''               | events[2].times: is missing
          times = 0.75 | times = 2027-03-31 | write a time as a number
          [exercise]   | [[exercise]]     | write [exercise], in single brackets
          payoff =     | side = "issuer" #| exercise.payoff: is missing
          """)
  void aMistakeHasItsPlace(String from, String to, String message) throws IOException {
    Outcome run = Outcome.run(job(JOB.replace(from, to)));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
