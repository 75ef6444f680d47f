package mlp.app.internal.job;

import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest {
  private final Desk desk;

  RefusalTest(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  /** The lines, parted by ~, start at line 8 of the job, in [parameters]. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [method]~tolerence = 1               | 9:1  | did you mean 'tolerance'?
          [methods]~seed = 1                   | 8:1  | did you mean 'method'?
          [at]~seed = 1                        | 9:1  | seed in [method]
          [at]~T = 1                           | 9:1  | horizon in [equation]
          [at]~zzzzz = 1                       | 9:1  | the keys of [at] are t, x, points
          [method]~seed = 1.5                  | 9:8  | a whole number
          [method]~tolerance = -1              | 9:13 | above 0
          [method]~tolerance = nan             | 9:13 | a finite number
          [method]~scheme = "clasic"           | 9:10 | did you mean 'classic'?
          [method]~levels = 3                  | 9:1  | write scheme = "classic"
          [method]~scheme = "classic"          | 8:1  | levels = 5
          [method]~samples = "schedule"        | 9:11 | "auto"
          [method]~repeats = 1e7               | 9:11 | limit of 1000000
          [process]~covariance = 1             | 9:1  | give sigma (the standard deviations) and correlation
          [process]~cov = 1                    | 9:1  | give sigma (the standard deviations) and correlation
          [process]~steps = 3                  | 9:1  | sampled exactly
          [process]~sigma = [1, 2]             | 9:9  | the dimension is 3
          [process]~sigma = [1, true, 2]       | 9:13 | a number
          [process]~sigma = [[1, 0], [1]]      | 9:18 | as long as the first row
          [process]~sigma = "2 * b"            | 9:14 | unknown name 'b'
          [process]~sigma = "s.csv"            | 9:9  | { file = "s.csv" }
          [process]~sigma = { file = "s.csv" } | 9:18 | there is no file s.csv
          [at]~t = 3                           | 9:5  | between 0 and the horizon
          [at]~points = [1, 2, 3]              | 9:10 | one point or 3
          [at]~points = [[1, 2, 3], [1, 2]]    | 9:22 | the dimension is 3
          [at]~x = 1~points = [1]              | 9:1  | keep one
          [reference]~value = 1~norms = [2, 1] | 10:13 | at least 2
          [reference]~norms = [2]              | 9:1  | nothing to compare with
          [sweep]~"parameters.a" = 1           | 9:18 | a list of values
          [sweep]~"parameters.aa" = [1]        | 9:1  | did you mean 'a'?
          [sweep]~"method.sed" = [1]           | 9:1  | did you mean 'seed'?
          [sweep]~"at.t" = { from = 0, to = 1 } | 9:10 | lacks 'count'
          [sweep]~"at.t" = [0, 5]              | 9:14 | in case 2 of the sweep: at.t = 5
          b = sqrt(2)                          | 8:5  | in quotation marks: "sqrt(2)"
          b = 1/2                              | 8:6  | in quotation marks: "1/2"
          b = .5                               | 8:5  | 0.5
          b = 1,5                              | 8:6  | decimal point
          b = −1                               | 8:5  | minus sign
          b = “2”                              | 8:5  | straight quotation marks
          b = "2                               | 8:7  | close the quotation mark
          b = { file = "C:\\Users" }           | 8:17 | write / in a path
          b = 2024-01-01                       | 8:5  | date
          λ = 1                                | 8:1  | "λ" = 1
          a = 1                                | 8:1  | keep one of the two
          % a remark                           | 8:1  | a comment starts with #
          """)
  void aMistakeGetsItsPlaceAndItsFix(String lines, String place, String fix) {
    assertThat(desk.refusal(BASE + lines.replace('~', '\n')))
        .startsWith("job.toml:" + place + ": ")
        .contains(fix);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "u + oops"                          | 4:10
          'u + oops'                          | 4:10
          "u\\t+ \\u0075 + oops"              | 4:20
          \"""~u +~  oops\"""                 | 6:3
          \"""u + \\~    u + \\~  oops\"""    | 6:3
          '''u +~oops'''                      | 5:1
          ["u + oops"]                        | 4:11
          """)
  void theCaretFindsAnErrorInsideAFormula(String formula, String place) {
    String message = desk.refusal(BASE.replace("\"-a * u\"", formula.replace('~', '\n')));
    assertThat(message).startsWith("job.toml:" + place + ": equation.f: ");
    String[] lines = message.split("\n");
    assertThat(lines[1].substring(lines[2].indexOf('^'))).startsWith("oops");
  }

  @Test
  void aSystemNamesTheFormulaAtFault() {
    String system = BASE.replace("\"-a * u\"", "[\"v\", \"w + oops\"]");
    assertThat(desk.refusal(system, "equation.unknowns=['v', 'w']", "equation.g=[1, 2]"))
        .startsWith("job.toml:4:16: equation.f[2]: ");
    assertThat(desk.refusal(system)).contains("equation.unknowns");
  }

  @Test
  void aMissingKeyIsShownAtItsSection() {
    assertThat(desk.refusal("\n" + BASE.replace("horizon = 2.0", "")))
        .startsWith("job.toml:2:1: equation.horizon: is missing");
    assertThat(desk.refusal("")).startsWith("job.toml:1:1: equation.dimension: is missing");
  }

  @Test
  void aNewerFormatIsNamedBeforeItsUnknownKeys() {
    assertThat(desk.refusal("novel = 1\nformat = 2\n" + BASE)).contains("reads format 1");
  }

  @Test
  void anOverrideIsBlamedInPlaceOfTheFile() {
    assertThat(desk.refusal(BASE, "equation.g=x[1] + oops"))
        .startsWith("--set 'equation.g=x[1] + oops': equation.g: ")
        .endsWith("\n    x[1] + oops\n           ^");
    assertThat(desk.refusal(BASE, "method.seed")).contains("section.key=value");
    assertThat(desk.refusal(BASE, "a=1")).contains("did you mean 'parameters.a'");
    assertThat(desk.refusal(BASE, "equation.horizon=2 * T")).contains("cannot depend on T");
  }

  @Test
  void everyLimitSaysItsValue() {
    assertThat(desk.refusal(BASE, "equation.dimension=1000001")).contains("limit of 1000000");
    assertThat(desk.refusal(BASE + "#".repeat(500_000))).contains("limit of 500000 bytes");
    assertThat(desk.refusal(BASE + "b = " + "[".repeat(100_000))).contains("limit of 16 levels");
    assertThat(desk.refusal(BASE, "equation.f=u" + "+u".repeat(10_000))).contains("limit of 20000");
    assertThat(desk.refusal(BASE, "sweep.at.t={from = 0, to = 1, step = 1e-300}"))
        .contains("limit of 1000000 results");
    String seeds = "sweep.method.seed={from = 1, to = 600000}";
    assertThat(desk.refusal(BASE, seeds, "sweep.at.t=[0, 1]")).contains("limit of 1000000 results");
    assertThat(desk.refusal(BASE, seeds, "at.points=[0, 1]")).contains("limit of 1000000 results");
  }
}
