package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import mlp.internal.difference.Wanted;
import mlp.internal.run.Cases;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SensitivityLabelsTest {
  private static final String JOB =
      Desk.BASE + "w = { file = 'w.csv' }\n[sensitivities]\nparameters = ['w']\n";
  private static final String SPOTS = "at.x={ file = 'spots.csv' }";

  private final Desk desk;

  SensitivityLabelsTest(@TempDir Path folder) {
    desk = new Desk(folder);
    desk.write("spots.csv", "asset,spot\nSteel,1.0\nZinc,2.0\nTin,3.0\n");
  }

  /** In the order of a result, with a dash for none. */
  private static String labels(Workload work, int index) {
    List<String> names = Wanted.of(work.cases().get(index)).names();
    Map<String, String> labels = work.labels(index, names);
    return names.stream().map(by -> labels.getOrDefault(by, "-")).collect(Collectors.joining("; "));
  }

  /** The lines of w.csv are parted by ~. The coordinates are Steel, Zinc and Tin. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          name,w~short,0.1~long,0.2             |                  | short; long
          short,long~0.1,0.2                    |                  | short; long
          name,w~a,0.1~b,0.2~c,0.3              |                  | a; b; c
          0.1~0.2                               |                  | -; -
          weight~0.1~0.2~0.3                    |                  | Steel; Zinc; Tin
          x1,x2,x3~0.1,0.2,0.3                  |                  | Steel; Zinc; Tin
          ,w~0,0.1~1,0.2                        |                  | -; -
          ,up,down~calm,1,2~wild,3,4            |                  | calm, up; calm, down; wild, up; wild, down
          up,down~1.5,2~3,4                     |                  | row 1, up; row 1, down; row 2, up; row 2, down
          1.5,2,3~4,5,6                         |                  | row 1, Steel; row 1, Zinc; row 1, Tin; row 2, Steel; row 2, Zinc; row 2, Tin
          tenor,rate,w~1Y,0.01,5~5Y,0.02,6      | column = 'w'     | 1Y; 5Y
          year,w~0.5,5~2,6                      | column = 'w'     | year = 0.5; year = 2
          year,unit,w~0.5,EUR,5~2,EUR,6         | column = 'w'     | year = 0.5; year = 2
          spot,w~90,5~100,6~110,7               | column = 'w'     | Steel; Zinc; Tin
          t,90,110~0.5,0.2,0.3~1,0.4,0.5        | part = 'values'  | 0.5, 90; 0.5, 110; 1, 90; 1, 110
          t,90,110~0.5,0.2,0.3~1,0.4,0.5        | part = 'columns' | 90; 110
          """)
  void anEntryIsCalledWhatItsFileCallsIt(String lines, String part, String expected) {
    desk.write("w.csv", lines.replace('~', '\n') + "\n");
    String job = part == null ? JOB : JOB.replace("'w.csv'", "'w.csv', " + part);
    assertThat(labels(desk.read(job, SPOTS), 0)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [1, 2, 3] | Steel; Zinc; Tin
          a * i     | Steel; Zinc; Tin
          [1, 2]    | -; -
          7         | -
          """)
  void withoutAFileOnlyAVectorOfLengthDHasLabels(String value, String expected) {
    assertThat(labels(desk.read(JOB, SPOTS, "parameters.w=" + value), 0)).isEqualTo(expected);
  }

  @Test
  void theHessianNamesBothCoordinatesIfTheyHaveNames() {
    String job = Desk.BASE + "[sensitivities]\nparameters = ['T']\ntime = true\nhessian = 'full'\n";
    assertThat(labels(desk.read(job, SPOTS), 0))
        .isEqualTo("-; -; Steel, Steel; Steel, Zinc; Steel, Tin; Zinc, Zinc; Zinc, Tin; Tin, Tin");
    assertThat(labels(desk.read(job), 0)).isEqualTo("-; -; -; -; -; -; -; -");
  }

  @Test
  void aCorrelationMatrixNamesThePairsAboveItsDiagonal() {
    desk.write("w.csv", ",c,a,b\na,0.2,1,0.1\nb,0.3,0.1,1\nc,1,0.2,0.3\n");
    assertThat(labels(desk.read(JOB, "process.correlation=w"), 0)).isEqualTo("a, b; a, c; b, c");
  }

  @Test
  void eachCaseOfASweepHasThoseOfItsOwnFile() {
    desk.write("w.csv", "a,b\n1,2\n");
    desk.write("v.csv", "c,d\n1,2\n");
    Workload work = desk.read(JOB, "sweep.parameters.w=[{ file = 'w.csv' }, { file = 'v.csv' }]");
    assertThat(List.of(labels(work, 1), labels(work, 0))).containsExactly("c; d", "a; b");
  }

  @Test
  void labelsChangeNoNameOfACheckpoint() {
    desk.write("w.csv", "a,b\n1,2\n");
    Workload first = desk.read(JOB);
    desk.write("w.csv", "c,d\n1,2\n");
    Workload second = desk.read(JOB);
    assertThat(labels(second, 0)).isNotEqualTo(labels(first, 0));
    assertThat(Cases.fingerprint(second.cases().get(0)))
        .isEqualTo(Cases.fingerprint(first.cases().get(0)));
    assertThat(second.namingSettings()).isEqualTo(first.namingSettings());
    assertThat(second.name(0).inCheckpoint()).isEqualTo("Name[keys={}, point=1, label=null]");
  }
}
