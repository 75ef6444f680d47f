package mlp.app.internal.job;

import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.internal.spec.Input;
import mlp.internal.spec.MethodSpec.Scheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private static final String TABLE = BASE + "[sweep]\ncases = 'cases.csv'\n";

  private final Desk desk;

  SweepTest(@TempDir Path folder) {
    desk = new Desk(folder);
  }

  private static List<Workload.Name> names(Workload work) {
    return IntStream.range(0, work.cases().size()).mapToObj(work::name).toList();
  }

  @Test
  void wallsOfBothKindsAreReadAndNameTheirCase() {
    String walls = BASE + "[domain]\nlower = -1\nupper = 1\n";
    String sides = "{ lower = 'absorbing', upper = ['reflecting', 'absorbing', 'reflecting'] }";
    Workload work = desk.read(walls + "[sweep]\n'domain.boundary' = ['absorbing', " + sides + "]");
    assertThat(names(work))
        .extracting(name -> name.keys().get("domain.boundary"))
        .containsExactly(
            "absorbing", "{lower=absorbing, upper=[reflecting, absorbing, reflecting]}");
    assertThat(work.cases().get(1).process().boundary().upper()).hasSize(3);
    assertThat(desk.refusal(walls + "boundary = { lower = 'absorbing' }"))
        .contains("needs lower and upper");
    assertThat(desk.refusal(walls + "boundary = ['absorbing']"))
        .contains("one word, or a list of 3");
  }

  @Test
  void theLastLineVariesFastestAndThePointsFasterStill() {
    Workload work =
        desk.read(
            BASE + "[at]\npoints = [0, 1]\n[sweep]\n'method.seed' = [7, 8]\nparameters.a = [1, 2]");
    assertThat(names(work))
        .extracting(name -> name.keys().values() + "" + name.point())
        .containsExactly(
            "[7, 1]1", "[7, 1]2", "[7, 2]1", "[7, 2]2", "[8, 1]1", "[8, 1]2", "[8, 2]1", "[8, 2]2");
    assertThat(work.cases().get(5).method().seed()).isEqualTo(8);
    assertThat(work.cases().get(5).x()).isEqualTo(new Input.Scalar(1));
    assertThat(work.settings()).doesNotContainKey("parameters").containsKey("sweep");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          parameters.a       | from = 0.1, to = 0.4, count = 4                  | [0.1, 0.2, 0.3, 0.4]
          parameters.a       | from = 0.1, to = 0.35, step = 0.1                | [0.1, 0.2, 0.3]
          parameters.a       | from = 1, to = -1, step = -1                     | [1.0, 0.0, -1.0]
          parameters.a       | from = 1, to = 8, count = 4, scale = "log"       | [1.0, 2.0, 4.0, 8.0]
          method.tolerance   | from = 0.1, to = 0.001, count = 3, scale = "log" | [0.1, 0.01, 0.001]
          equation.dimension | from = 10, to = 1000, count = 3, scale = "log"   | [10, 100, 1000]
          equation.dimension | from = 1, to = 4, count = 9, scale = "log"       | [1, 2, 3, 4]
          method.seed        | from = 3, to = 5                                 | [3, 4, 5]
          """)
  void aRangeGivesTheNumbersThatOneWouldType(String key, String range, String values) {
    Workload work = desk.read(BASE + "[sweep]\n'" + key + "' = { " + range + " }");
    assertThat(names(work).stream().map(name -> name.keys().get(key)).toList()).hasToString(values);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parameters.a,equation.g\n1.5,x[1]\n2,\"max(x[1], 0)\"",
        "\uFEFFPARAMETERS.A;EQUATION.G\r\n1,5;x[1]\r\n\r\n2;max(x[1], 0)\r\n;\r\n",
        "Cases for March\na\tg\n1.5\tx[1]\n2\tmax(x[1], 0)",
        ",parameters.a,equation.g\n0,1.5,x[1]\n1,2.0,\"max(x[1], 0)\"",
        "\"a\" \"g\"\n\"1\" 1.5 \"x[1]\"\n\"2\" 2 \"max(x[1], 0)\"",
        "a,g,Remarks\n1.5,x[1],checked\n2,\"max(x[1], 0)\",",
        "# a,g\n1.5e+00,x[1]\n2e+00,\"max(x[1], 0)\""
      })
  void aTableGivesTheSameCasesHoweverSaved(String table) {
    desk.write("cases.csv", table);
    assertThat(desk.read(TABLE).cases())
        .extracting(
            spec -> List.of(spec.equation().parameters().get("a"), spec.equation().g().get(0)))
        .containsExactly(
            List.of(new Input.Scalar(1.5), "x[1]"), List.of(new Input.Scalar(2), "max(x[1], 0)"));
  }

  @Test
  void anEmptyCellKeepsTheJobsValueAndALabelNamesTheRow() {
    desk.write("cases.csv", "label,a,seed\nbase,,\nsteep,3,4");
    assertThat(names(desk.read(TABLE)))
        .containsExactly(
            new Workload.Name(Map.of("parameters.a", 0.5, "method.seed", 1L), 1, "base", List.of()),
            new Workload.Name(
                Map.of("parameters.a", 3L, "method.seed", 4L), 1, "steep", List.of()));
    assertThat(desk.read(TABLE, "method.seed=9").cases()).allMatch(c -> c.method().seed() == 9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,method.sed~1,2       | cases.csv:1: unknown key 'method.sed'; did you mean 'seed'?
          a,T~1,2                | cases.csv:1: unknown key 'T'; did you mean 'equation.horizon'
          a,parameters.a~1,2     | cases.csv:1: two columns name parameters.a
          a,dimension~1,2~1,2.5  | cases.csv:3: equation.dimension: must be a whole number
          a,seed~1,2~1,2,3       | cases.csv:3: this row has 3 cells
          a,seed~1,2~NA,3        | cases.csv:3: column 1 holds 'NA'
          a,seed~(2.5),3         | cases.csv:2: column 1 holds '(2.5)'
          id,a~p,1~q,2~Total,3   | cases.csv:4: 'Total' looks like a sum
          1,2~3,4                | cases.csv:1: no header names a key
          """)
  void aBadTableNamesItsLine(String table, String message) {
    desk.write("cases.csv", table.replace('~', '\n'));
    assertThat(desk.refusal(TABLE)).startsWith(message);
  }

  @Test
  void aKeyIsSweptOnlyOnce() {
    desk.write("cases.csv", "a\n1");
    assertThat(desk.refusal(TABLE + "'parameters.a' = [2]"))
        .contains("already swept at cases.csv:1");
  }

  @Test
  void eachSchemeOfASweepTakesItsOwnKeys() {
    String job = BASE + "[method]\nlevels = 2\ntolerance = 0.1\n[sweep]\n";
    assertThat(desk.read(job + "'method.scheme' = ['classic', 'coupled']").cases())
        .extracting(spec -> spec.method().scheme())
        .containsExactly(Scheme.CLASSIC, Scheme.COUPLED);
  }

  @Test
  void casesMayDifferInTheirPoints() {
    Path two = desk.write("two.csv", "1,1,1\n2,2,2");
    Path one = desk.write("one.csv", "3,3,3");
    Workload work = desk.read(BASE + "[sweep]\n'at.points' = ['two.csv', { file = 'one.csv' }]");
    assertThat(names(work))
        .extracting(name -> name.keys().get("at.points") + " " + name.point())
        .containsExactly("two.csv 1", "two.csv 2", "one.csv 1");
    assertThat(desk.open("job.toml").localFiles()).contains(one, two);
  }
}
