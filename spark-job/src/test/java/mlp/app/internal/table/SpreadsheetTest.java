package mlp.app.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import mlp.app.internal.store.UserException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Thousands separators and rows of units. In the tables below, ~ is a line break. */
class SpreadsheetTest {
  private final List<String> warnings = new ArrayList<>();

  private TextFile file(String lines) throws IOException {
    byte[] bytes = lines.replace('~', '\n').getBytes(UTF_8);
    return TextFile.read("f", new ByteArrayInputStream(bytes), 1 << 20, warnings::add);
  }

  private double[][] read(String lines, Shape shape) throws IOException {
    return NumberTable.read(file(lines), shape, 2, warnings::add).rows();
  }

  private KeyedTable cases(String lines) throws IOException {
    return KeyedTable.read(file(lines), name -> name.matches("a|b"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"4,000\",\"2,500.25\"~0.5,\"-1,250\"",
        "4.000;2.500,25~0,5;-1.250",
        "4,000;2,500.25~0.5;-1,250",
        "4,000\t2,500.25~0.5\t-1,250",
        "4.000\t2.500,25~0,5\t−1.250",
        "4,000 2,500.25~0.5 -1,250",
        "4'000;2'500.25~0.5;-1'250",
        "4\u202F000;2\u202F500,25~0,5;-1\u202F250"
      })
  void oneGroupedNumberSettlesTheOthers(String lines) throws IOException {
    assertThat(read(lines, Shape.POINTS))
        .isDeepEqualTo(new double[][] {{4000, 2500.25}, {0.5, -1250}});
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,234;1,234,567 | 1234  |
          1.234;1.234.567 | 1234  |
          1,234;1.000,5   | 1.234 |
          1.234;1,000.5   | 1.234 |
          1,234;7         | 1.234 |
          1.234,7         | 1.234 |
          1.234;0,5       | 1234  | f:1: '1.234' was read as 1234, because '0,5' in line 1
          "1,234",0.5     | 1234  | f:1: '1,234' was read as 1234, because '0.5' in line 1
          1.234;7         | 1.234 | f:1: '1.234' was read with a decimal point
          """)
  void aNumberWithTwoMeaningsFollowsItsFile(String line, double value, String warning)
      throws IOException {
    assertThat(read(line, Shape.POINTS)[0][0]).isEqualTo(value);
    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(one -> one.startsWith(warning));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x2,x1~EUR,%~2,1~4,3",
        "x2,x1~-,-~2,1~4,3",
        "x2,x1~,%~2,1~4,3",
        "x2;x1~[m/s];1/s~2;1~4;3",
        "x2,x1~furlongs,barrels~2,1~4,3",
        "Points~~id,x2,x1~,€,(years)~7,2,1~9,4,3",
        "name,x2,x1~unit,-,-~low,2,1~high,4,3",
        "x2 x1~unit EUR EUR~low 2 1~high 4 3",
        "id,spot,rate~-,USD,% p.a.~7,1,2~9,3,4"
      })
  void unitsAreSkippedAndTheHeaderStillCounts(String lines) throws IOException {
    assertThat(read(lines, Shape.POINTS)).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
    assertThat(warnings).singleElement().asString().contains("row of units", "5 under % is 5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",B,A~,%,%~A,2,1~B,4,3",
        "-,B,A~-,-,-~A,2,1~B,4,3",
        ",Currency,Currency~,USD,EUR~EUR,2,1~USD,4,3"
      })
  void aMatrixKeepsTheOrderOfItsLabels(String lines) throws IOException {
    assertThat(read(lines, Shape.MATRIX)).isDeepEqualTo(new double[][] {{1, 2}, {3, 4}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "1,234",7                       | f:1: '1,234' is ambiguous: the comma | no other number
          1,234;1.234                     | f:1: '1,234' is ambiguous            | no other number
          0,5;1,234,567~1,234;7           | f:2: '1,234' is ambiguous            | disagree
          2.500,25;1~2,500.25;1           | f:1: '2.500,25' has a decimal comma  | line 2
          "12,34.5",1~1,2                 | f:1: column 1 holds '12,34.5'        | not a number
          x1,x2~1.O,2.O~1,2               | f:2: column 1 holds '1.O'            | not a number
          x1,x2~EUR,2~1,2                 | f:2: column 1 holds 'EUR'            | not a number
          x1,x2~5 %,-~1,2                 | f:2: column 2 holds '-'              | not a number
          name,a,b~low,$5,$6~high,1,2     | f:2: column 2 holds '$5'             | not a number
          name,a,b~low,-,-~high,1,2       | f:2: column 2 holds '-'              | not a number
          a,b~about 1.5,about 2.5~1,2     | f:2: column 1 holds 'about 1.5'      | not a number
          name,a,b~low,１．５,２~high,1,2    | f:2: column 2 holds '１．５'            | not a number
          x1,x2~1,2~EUR,%~3,4             | f:3: column 1 holds 'EUR'            | not a number
          -,-~1,2                         | f:1: column 1 holds '-'              | not a number
          """)
  void whatIsAmbiguousOrMistypedIsRefused(String lines, String place, String cause) {
    assertThatThrownBy(() -> read(lines, Shape.POINTS))
        .isInstanceOf(UserException.class)
        .hasMessageStartingWith(place)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1.O,2.O~1,2 | 1", "a,b~tbd,tbd~1,2 | 2", "name,a,b~low,,~high,1,2 | 2"})
  void aSkippedRowThatCouldBeAPointIsNamed(String lines, int line) throws IOException {
    assertThat(read(lines, Shape.POINTS)).isDeepEqualTo(new double[][] {{1, 2}});
    assertThat(warnings).singleElement().asString().startsWith("f:" + line + ": this row has no");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1Y,10Y~1,2", "EUR,USD~1,2", "Spot,Spot~x1,x2~1,2", "Title~a,b~1,2"})
  void aPlainHeaderGetsNoWarning(String lines) throws IOException {
    assertThat(read(lines, Shape.POINTS)).isDeepEqualTo(new double[][] {{1, 2}});
    assertThat(warnings).isEmpty();
  }

  @Test
  void aTableOfCasesTakesUnitsAndThousands() throws IOException {
    KeyedTable table = cases("name;a;b~;EUR;1/s~low;4.000;0,5~high;2.500,25;2 * a");
    assertThat(table.labels()).containsExactly("low", "high");
    assertThat(table.rows())
        .extracting(Row::cells)
        .containsExactly(List.of("4000", "0.5"), List.of("2500.25", "2 * a"));
    assertThat(warnings).singleElement().asString().startsWith("f:2: this row has no numbers");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b~m/s,K~1,2", "a,b~-,2~1,2", "name,a,b~low,-,-~high,1,2"})
  void aCaseIsNotTakenForUnits(String lines) throws IOException {
    assertThat(cases(lines).rows()).hasSize(2);
  }
}
