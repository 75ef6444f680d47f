package mlp.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.util.DoubleComparator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands make of {@code [sensitivities]} before any work, and in a small run. */
class SensitivitiesJobTest {
  /** Thirteen lines, of which the last opens the section. */
  private static final String JOB =
      """
      [equation]
      dimension = 3
      horizon = 1
      f = "rate + time"
      g = "first"
      [parameters]
      rate = 0.5
      time = 2
      w = [1, 2]
      long = "i"
      [definitions]
      first = "x[1]"
      [sensitivities]
      """;

  @TempDir Path folder;

  /** The lines are parted by ~. */
  private String job(String start, String lines) throws IOException {
    return Files.writeString(folder.resolve("job.toml"), start + lines.replace('~', '\n') + "\n")
        .toString();
  }

  private void assertRefused(String job, String place, String reason) {
    Path out = folder.resolve("out");
    for (Outcome outcome : List.of(Outcome.run(job, "--out=" + out), Outcome.of("plan", job))) {
      assertThat(outcome.status()).as(outcome.err()).isEqualTo(2);
      assertThat(outcome.err())
          .contains("job.toml:" + place + ": ", reason)
          .doesNotContain("Exception", "\tat ");
      assertThat(outcome.out()).isEmpty();
    }
    assertThat(out).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          3   | parameters = ["w", "rat"] | 14:20: sensitivities.parameters[2] | did you mean 'rate'?
          3   | parameters = ["sigma"]    | 14:15: sensitivities.parameters    | 'sigma' is not in [parameters]
          3   | parameters = ["d"]        | 14:15: sensitivities.parameters    | counts the coordinates
          3   | parameters = ["first"]    | 14:15: sensitivities.parameters    | 'first' is a definition
          3   | parameters = ["w[3]"]     | 14:15: sensitivities.parameters    | there is no w[3], since w is a list of 2
          3   | parameters = ["w[0]"]     | 14:15: sensitivities.parameters    | there is no w[0]
          3   | parameters = [true]       | 14:15: sensitivities.parameters    | a parameter's name
          501 | parameters = ["long"]     | 14:15: sensitivities.parameters    | limit of 500
          499 | parameters = ["long", "w"] | 14:14: sensitivities.parameters   | limit of 500
          141 | hessian = "full"          | 14:11: sensitivities.hessian       | limit of 10000
          3   | tolerance = 0.1           | 14:13: sensitivities.tolerance     | nothing is asked for
          3   | time = false~relative_tolerance = 0.1 | 15:22: sensitivities.relative_tolerance | nothing is asked for
          3   | time = true~[method]~scheme = "classic"~levels = 2 | 14:1: sensitivities.time | belongs to the coupled scheme
          """)
  void aMistakeIsRefusedWithItsPlace(String dimension, String lines, String place, String reason)
      throws IOException {
    assertRefused(
        job(JOB.replace("dimension = 3", "dimension = " + dimension), lines), place, reason);
  }

  @Test
  void aParameterCannotStandForTheDimension() throws IOException {
    String start =
        JOB.replace("dimension = 3", "dimension = \"n\"").replace("long = \"i\"", "n = 3");
    assertRefused(
        job(start, "parameters = [\"n\"]"),
        "2:13: equation.dimension",
        "must be a number, not 'n'");
  }

  @Test
  void planCountsThemAndSaysThatItsForecastLeavesThemOut() throws IOException {
    String job = job(JOB, "parameters = ['rate', 'w']~time = true~hessian = 'full'");
    assertThat(Outcome.of("plan", job).out())
        .contains("The job asks for 10 sensitivities. This forecast covers the value alone.");
    assertThat(Outcome.of("plan", job, "--set=sweep.equation.dimension=[1, 2]").out())
        .contains("asks for 12 sensitivities over all its results.");
    assertThat(Outcome.of("plan", job, "--json").out()).contains("\"sensitivity_count\": 10,");
    assertThat(Outcome.of("plan", job(JOB, "")).out()).contains("draws").doesNotContain("sensitiv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "time = true~tolerance = 0.5"})
  void theColumnsToleranceAndTimeOfATableOfCasesKeepTheirMeaning(String section)
      throws IOException {
    Files.writeString(folder.resolve("cases.csv"), "tolerance,time\n0.25,4\n");
    Outcome run = Outcome.run(job(JOB, section + "~[sweep]~cases = 'cases.csv'"));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.each("method.tolerance")).containsExactly(0.25);
    assertThat(run.each("parameters.time")).containsExactly(4.0);
    // With f = rate + time and g = x[1], u(0, 0) = (rate + time) T.
    assertThat(run.each("value").get(0)).isCloseTo(4.5, within(0.25));
  }

  @Test
  void aParameterNamedTimeIsNotTheTimeOfThePoint() throws IOException {
    assertThat(Outcome.of("plan", job(JOB, "parameters = ['time']~time = true")).out())
        .contains("asks for 2 sensitivities");
  }

  /** u = (w₁ + 2 w₂)(T − t), where T = 2a and t = a/2. */
  @Test
  void aRunLabelsItsEntriesAndMovesTheTimesThatAParameterSets() throws IOException {
    Files.writeString(folder.resolve("w.csv"), "asset,w\nSteel,1\nZinc,3\n");
    String start =
        """
        [equation]
        dimension = 2
        horizon = "2 * a"
        f = "w[1] + 2 * w[2]"
        g = "0"
        [parameters]
        a = 0.5
        w = { file = "w.csv" }
        [at]
        t = "a / 2"
        [sensitivities]
        """;
    Path out = folder.resolve("out");
    Outcome run =
        Outcome.run(job(start, "parameters = ['a', 'w']~tolerance = 0.01"), "--out=" + out);
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.numbers("\"by\"", "value"))
        .usingElementComparator(new DoubleComparator(0.01))
        .containsExactly(10.5, 0.75, 1.5);
    assertThat(Files.readAllLines(out.resolve("sensitivities.csv")))
        .hasSize(4)
        .anyMatch(line -> line.contains("w[2]") && line.contains("Zinc"));
  }
}
