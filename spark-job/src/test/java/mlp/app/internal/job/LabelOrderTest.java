package mlp.app.internal.job;

import static mlp.app.internal.job.Desk.BASE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LabelOrderTest {
  private static final String JOB = BASE + "w = { file = 'w.csv' }\n";

  private final Desk desk;

  LabelOrderTest(@TempDir Path folder) {
    desk = new Desk(folder);
    desk.write("w.csv", "Metal,Weight\nTin,0.5\nZinc,0.3\nIron,0.2");
  }

  /** The lines of the file are parted by ~, and %1$s and %2$s are its last two labels. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          process.sigma={file='v.csv'}       | Metal,Vol~TIN,0.1~%1$s,0.2~%2$s,0.3
          process.drift={file='v.csv'}       | Tin,%1$s,%2$s~0.1,0.2,0.3
          process.correlation={file='v.csv'} | ,Tin,Zinc,Iron~Tin,1,0,0~%1$s,0,1,0~%2$s,0,0,1
          process.sigma={file='v.csv'}       | Tin,%1$s,%2$s~1,0,0~0,1,0~0,0,1
          at.x={file='v.csv'}                | Tin,0.1~%1$s,0.2~%2$s,0.3
          at.points=v.csv                    | name,Tin,%1$s,%2$s~p,4,5,7~q,7,8,3
          at.points=[1, {file='v.csv'}]      | Tin,0.1~%1$s,0.2~%2$s,0.3
          sweep.at.x=[1, {file='v.csv'}]     | Tin,0.1~%1$s,0.2~%2$s,0.3
          reference.gradient={file='v.csv'}  | Tin,0.1~%1$s,0.2~%2$s,0.3
          """)
  void theSameLabelsMustComeInTheSameOrder(String assignment, String lines) {
    desk.write("v.csv", lines.replace('~', '\n').formatted("Zinc", "Iron"));
    assertThat(desk.read(JOB, assignment).cases()).isNotEmpty();
    desk.write("v.csv", lines.replace('~', '\n').formatted("Iron", "Zinc"));
    assertThat(desk.refusal(JOB, assignment))
        .contains("label 2 is 'Iron' in v.csv but 'Zinc' in w.csv");
  }

  @Test
  void otherLabelsTheNamesOfPointsAndOtherCasesAreNotCompared() {
    desk.write("other.csv", "Zinc,0.1\nTin,0.2\nLead,0.3");
    assertThat(desk.read(JOB, "at.x={file='other.csv'}").cases()).hasSize(1);
    desk.write("points.csv", "name,x1,x2,x3\nIron,4,5,7\nTin,7,8,3\nZinc,1,1,1");
    assertThat(desk.read(JOB, "at.points=points.csv").cases()).hasSize(3);
    desk.write("v.csv", "Iron,0.1\nTin,0.2\nZinc,0.3");
    assertThat(desk.read(JOB, "sweep.parameters.w=[{file='w.csv'}, {file='v.csv'}]").cases())
        .hasSize(2);
  }
}
