package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import mlp.internal.spec.Input;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFilesTest {
  @TempDir Path folder;

  private Desk desk(String text) {
    Desk desk = new Desk(folder);
    desk.write("t.csv", text);
    return desk;
  }

  private Input read(String text, String more, String... assignments) {
    String job = Desk.BASE + "p = { file = \"t.csv\"" + more + " }\n";
    return desk(text).first(job, assignments).equation().parameters().get("p");
  }

  private static double[] vector(Input input) {
    return ((Input.Vector) input).values();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "years,rate\n1,0.02\n2,0.035\n",
        "Curve of 2024\n\nTenor;Years;Rate\n1Y;1;2%\n2Y;2;3,5%\n",
        "rate\n0,02\n0,035\n",
        "rate,years,date\n0.02,1,2024-01-02\n0.035,NaN,2025-01-02\n,3,\n,4,\n",
        "years,rate\n1,0.02\n2,0.035\n3\n",
        "years\trate\nyears\tp.a.\n1\t0.02\n2\t0.035\n",
        "\"years\" \"rate\"\n\"1\" 1 0.02\n\"2\" 2 0.035\n",
        ",rate\r\n0,0.02\r\n1,0.035\r\n"
      })
  void aColumnIsFoundHoweverSaved(String text) {
    assertThat(vector(read(text, ", column = \"rate\""))).containsExactly(0.02, 0.035);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",80,100,120\n0.5,0.3,0.2,0.25\n1,0.28,0.21,0.22\n",
        "Local volatility 2024\nT \\ K;80;100;120\n0,5;30%;20%;25%\n1;28%;21%;22%\n",
        "0,80,100,120\n0.5,0.3,0.2,0.25\n1,0.28,0.21,0.22\n",
        "80 100 120\n0.5 0.3 0.2 0.25\n1 0.28 0.21 0.22\n",
        ",,,,\n,,80,100,120\n,0.5,0.3,0.2,0.25\n,1,0.28,0.21,0.22\n",
        "\t80\t100\t120\r\n0.5\t0.3\t0.2\t0.25\r\n1\t0.28\t0.21\t0.22\r\n"
      })
  void aSurfaceHasItsKnotsInTheFirstRowAndColumn(String text) {
    assertThat(vector(read(text, ", part = \"rows\""))).containsExactly(0.5, 1);
    assertThat(vector(read(text, ", part = \"columns\""))).containsExactly(80, 100, 120);
    assertThat(((Input.Matrix) read(text, ", part = \"values\"")).rows())
        .isDeepEqualTo(new double[][] {{0.3, 0.2, 0.25}, {0.28, 0.21, 0.22}});
  }

  @Test
  void aParameterHasAnyShapeUnlessItReadsAsAVectorOfD() {
    assertThat(vector(read("pillar\n1\n2\n3\n5\n7\n", ""))).containsExactly(1, 2, 3, 5, 7);
    assertThat(((Input.Matrix) read("0,0.5\n1,0.25\n", "")).rows())
        .isDeepEqualTo(new double[][] {{0, 0.5}, {1, 0.25}});
    assertThat(vector(read("0,0.5\n1,0.25\n2,2.5", ""))).containsExactly(0.5, 0.25, 2.5);
  }

  @Test
  void anOverrideOfOneEntryKeepsTheOthers() {
    assertThat(vector(read("a,b\n1.0,2.0\n", ", column = \"a\"", "parameters.p.column=b")))
        .containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          years,rate/1,0.02        | , column = "rte"   | t.csv:1: there is no column 'rte'; did you mean
          years,rate/1,0.02        | , column = "vol"   | the columns are years, rate
          years,rate/1,2/2,/3,4    | , column = "rate"  | t.csv:3: column 2 is empty
          rate,rate/1,2            | , column = "rate"  | two columns are named 'rate'
          a,rate/A,1/B,2/Total,3   | , column = "rate"  | looks like a sum
          a,rate/1,0,02            | , column = "rate"  | more cells than this header
          ,80,100/1,0.2/2,0.2,0.3  | , part = "values"  | t.csv:2: column 3 is empty
          ,ATM,OTM/1,0.2,0.3/2,1,1 | , part = "values"  | t.csv:1: column 3 holds 'OTM'
          T,80,90/,0.2,0.3/,0.4,1  | , part = "rows"    | t.csv:3: column 1 is empty
          1,2/3,4                  | , part = "row"     | did you mean 'rows'
          1,2/3,4                  | , colum = "a"      | a file has the keys file, column, part
          1,5/2,5                  | ''                 | is ambiguous
          """)
  void aMistakeHasItsPlaceAndCause(String text, String more, String message) {
    String job = Desk.BASE + "p = { file = \"t.csv\"" + more + " }\n";
    assertThat(desk(text.replace('/', '\n')).refusal(job)).contains(message);
  }

  @Test
  void aColumnThatEndsInIdLabelsTheCases() {
    Workload work =
        desk("book_id,trade_id,a\nrates,1,0.1\nrates,2,0.2\n").read(Desk.BASE, "sweep.cases=t.csv");
    assertThat(work.name(1).label()).isEqualTo("rates, 2");
    assertThat(work.name(1).keys()).containsOnlyKeys("parameters.a");
  }

  @Test
  void aColumnThatNamesAParameterIsNoLabel() {
    Workload work = desk("leg_id\n3\n").read(Desk.BASE + "leg_id = 1\n", "sweep.cases=t.csv");
    assertThat(work.name(0).keys()).containsEntry("parameters.leg_id", 3L);
  }
}
