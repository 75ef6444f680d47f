package mlp.app.internal.table;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import mlp.app.internal.store.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberTableTest {
  private final List<String> warnings = new ArrayList<>();

  private NumberTable read(byte[] bytes, Shape shape, int d) throws IOException {
    TextFile file = TextFile.read("f.csv", new ByteArrayInputStream(bytes), 1 << 20, warnings::add);
    return NumberTable.read(file, shape, d, warnings::add);
  }

  private NumberTable read(String text, Shape shape, int d) throws IOException {
    return read(text.getBytes(UTF_8), shape, d);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5,-2,0.25\n4,5.5,600",
        "\uFEFFx1,x2,x3\r\n1.5,-2,0.25\r\n4,5.5,600\r\n",
        "X1;X2;X3\n1,5;-2;0,25\n4;5,5;600\n;;\n",
        "sep=;\n1,5;-2;25%\n4;5,5;600",
        "1.5\t−2\t.25\r4\t5.5\t6E2\r",
        "# saved by NumPy\n1.5e+00 -2.0e+00 2.5e-01\n4.0e+00 5.5e+00 6.0e+02\n",
        "   1.5000000e+00  -2.0000000e+00   2.5000000e-01\n   4.0000000e+00   5.5   600\n",
        ",0,1,2\n0,1.5,-2.0,0.25\n1,4.0,5.5,600.0\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0.25\n\"2\",4,5.5,600\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 -2 0.25\n\"2\" 4 5.5 600\n",
        "Points for 2024\n\nname,a,b,c\nlow,1.5,-2,0.25\n\nhigh,4,5.5,600\n",
        "ID,x1,x2,x3\n17,1.5,-2,0.25\n4,4,5.5,600\n",
        "x3,x1,x2\n0.25,1.5,-2\n600,4,5.5\n",
        " 1.5 , -2 , 0.25 ,\n 4 , 5.5 , 600 ,\n"
      })
  void pointsAreTheSameHoweverSaved(String text) throws IOException {
    assertThat(read(text, Shape.POINTS, 3).rows())
        .isDeepEqualTo(new double[][] {{1.5, -2, 0.25}, {4, 5.5, 600}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5,0.25,2.5",
        "0.5\n0.25\n2.5\n",
        "weight\n0,5\n0,25\n2,5\n",
        "0,5;0,25;2,5",
        "0,5 0,25 2,5",
        "Asset,Weight\nA,0.5\nB,0.25\nC,2.5",
        "0,0.5\n1,0.25\n2,2.5",
        ",0\n0,0.5\n1,0.25\n2,2.5",
        "0\n0.5\n0.25\n2.5",
        "A,B,C\n50%,25%,250%"
      })
  void aVectorIsARowOrAColumn(String text) throws IOException {
    assertThat(read(text, Shape.VECTOR, 3).rows()).isDeepEqualTo(new double[][] {{0.5, 0.25, 2.5}});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,0.3\n0.7,2",
        ",A,B\nA,1,0.3\nB,0.7,2",
        ",B,A\nA,0.3,1\nB,2,0.7",
        "B,A,\n0.3,1,A\n2,0.7,B",
        "```csv\n1,0.3\n0.7,2\n```",
        "0,1\n1.0,0.3\n0.7,2.0",
        "Correlation\n;A;B\nA;1;0,3\nB;0,7;2"
      })
  void aMatrixKeepsItsRows(String text) throws IOException {
    assertThat(read(text, Shape.MATRIX, 2).rows())
        .isDeepEqualTo(new double[][] {{1, 0.3}, {0.7, 2}});
  }

  @Test
  void labelsSurviveEveryEncoding() throws IOException {
    String text = "name;x1;x2\nZürich €;1,5;2\n";
    for (Charset charset :
        List.of(UTF_8, UTF_16, UTF_16LE, UTF_16BE, Charset.forName("windows-1252"))) {
      NumberTable table = read(text.getBytes(charset), Shape.POINTS, 2);
      assertThat(table.labels()).containsExactly("Zürich €");
      assertThat(table.rows()).isDeepEqualTo(new double[][] {{1.5, 2}});
    }
    assertThat(warnings).singleElement().asString().contains("Windows-1252");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,2,3/4,5               | f.csv:2: column 3 is empty
          1,2,3/4,NaN,6           | f.csv:2: column 2 holds 'NaN'
          1,2,3/#DIV~0!,5,6       | f.csv:2: column 1 holds '#DIV/0!'
          1,2,3/4,5,6,7           | f.csv:2: this row has 4 cells
          1.O,2,3/4,5,6           | f.csv:1: column 1 holds '1.O'
          1.5,2/3,4/5,6           | transpose the table
          1,2/3,4/5,6             | one number with a decimal comma, or two
          1,5;2.5;3               | use one decimal mark
          "1,234",2,3             | may mark decimals or thousands
          0,1,2/3,4,5             | a point or a header
          1,2,1e999               | too large
          1,2,3/"4,5,6            | f.csv:2: a quotation mark
          A,1,2,3/Total,1,2,3     | f.csv:2: 'Total' looks like a sum
          t,x1,x2/0,1,2           | f.csv:1: a point has no time
          A,1,2/B,3,4             | 2 rows of 2 numbers
          1,(2.5),3/1,2,3         | put a minus sign in front
          1,2027-03-31,3/1,2,3    | write a time as a number
          a,b,c                   | only text
          /                       | holds no numbers
          """)
  void whatIsWrongOrAmbiguousIsRefusedWithItsLine(String lines, String message) {
    String text = lines.replace('/', '\n').replace('~', '/');
    assertThatThrownBy(() -> read(text, Shape.POINTS, 3))
        .isInstanceOf(UserException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anotherCodePageSpoilsOnlyTheLabels() throws IOException {
    byte[] czech = "Ťava;1,5;2".getBytes(Charset.forName("windows-1250"));
    assertThat(read(czech, Shape.POINTS, 2).rows()).isDeepEqualTo(new double[][] {{1.5, 2}});
  }

  @Test
  void aWorkbookIsNamedAsSuch() {
    assertThatThrownBy(() -> read("PK\3\4 and more", Shape.VECTOR, 3))
        .hasMessageContaining("save the sheet as CSV");
  }

  @Test
  void randomTablesInRandomDressReadBackExactly() throws IOException {
    Random random = new Random(8);
    for (int trial = 0; trial < 400; trial++) {
      int d = 2 + random.nextInt(4);
      double[][] points = new double[1 + random.nextInt(5)][];
      String separator = List.of(",", ";", "\t", " ").get(random.nextInt(4));
      boolean decimalComma = separator.equals(";") && random.nextBoolean();
      boolean header = random.nextBoolean();
      boolean index = header && random.nextBoolean();
      List<String> lines = new ArrayList<>(random.nextBoolean() ? List.of("Scenarios") : List.of());
      if (header) {
        List<String> names = IntStream.rangeClosed(1, d).mapToObj(i -> "x" + i).toList();
        lines.add((index ? "id" + separator : "") + String.join(separator, names));
      }
      for (int row = 0; row < points.length; row++) {
        points[row] = random.doubles(d, -5, 5).map(x -> x * Math.pow(10, 2 * x)).toArray();
        List<String> cells = new ArrayList<>(index ? List.of("" + row) : List.of());
        for (double x : points[row]) {
          cells.add(Double.toString(x).replace('.', decimalComma ? ',' : '.'));
        }
        lines.add(String.join(separator, cells) + (random.nextInt(5) == 0 ? "\n" : ""));
      }
      String text = String.join(random.nextBoolean() ? "\n" : "\r\n", lines);
      byte[] bytes = text.getBytes(random.nextBoolean() ? UTF_8 : UTF_16);
      assertThat(read(bytes, Shape.POINTS, d).rows()).as(text).isDeepEqualTo(points);
    }
  }
}
