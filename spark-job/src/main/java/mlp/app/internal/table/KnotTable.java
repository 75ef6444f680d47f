package mlp.app.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A surface as spreadsheets save it, with its knots in the first row and the first column. */
public final class KnotTable {
  private static final int HEAD_ROWS = 50;

  /** The values of {@code part}. */
  public enum Part {
    /** The first column, which has a knot for each row. */
    ROWS,
    COLUMNS,
    VALUES
  }

  private final DelimitedFile table;

  /** The column of the rows' knots; a sheet may have empty ones before it. */
  private final int first;

  private final int width;
  private final Row knots;

  private KnotTable(DelimitedFile table) {
    this.table = table;
    List<Row> head = table.head(1, HEAD_ROWS);
    List<Row> numeric =
        head.stream().filter(row -> row.cells().stream().anyMatch(Cells::isValue)).toList();
    if (numeric.size() < 2) {
      throw table.error(1, "part needs knots in the first row and column, and values beside them");
    }
    this.width = numeric.stream().mapToInt(Row::width).max().orElseThrow();
    Row last = numeric.get(numeric.size() - 1);
    this.first = last.cells().indexOf(last.filled().get(0));
    // The row above the values has no corner, or a word there; a title has fewer numbers.
    this.knots =
        numeric.stream()
            .filter(row -> row.width() == width || lacksCorner(row))
            .findFirst()
            .orElseThrow();
    int corner = knots.cells().indexOf(knots.filled().get(0));
    if (corner < first) {
      // The column under the corner is that of the knots, though it is empty.
      throw Numerals.notANumber(table, last, corner);
    }
    int above = head.indexOf(knots) - 1;
    if (above >= 0
        && knots.width() == width
        && Cells.isValue(knots.cell(first))
        && head.get(above).filled().size() >= Math.max(2, width - first - 1)) {
      // These are values already, under knots such as "1Y".
      throw Numerals.notANumber(table, head.get(above), head.get(above).width() - 1);
    }
  }

  private boolean lacksCorner(Row row) {
    return row.width() == width - 1 && Cells.isValue(row.cell(first));
  }

  /** Knots are one row of numbers. */
  public static NumberTable read(TextFile file, Part part) {
    DelimitedFile table = new DelimitedFile(file, Delimiters.of(Delimiters.sample(file)));
    KnotTable surface = new KnotTable(table);
    return Numerals.readAll(table, numerals -> surface.numbers(numerals, part));
  }

  private NumberTable numbers(Numerals numerals, Part part) {
    int shift = lacksCorner(knots) ? 1 : 0;
    double[] across = cells(numerals, knots, first + 1 - shift, width - shift);
    DoubleStream.Builder down = DoubleStream.builder();
    List<String> ofRows = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    table.walk(
        knots.line() + 1,
        row -> {
          down.add(numerals.read(row, first));
          ofRows.add(row.cell(first));
          return values.add(cells(numerals, row, first + 1, Math.max(width, row.width())));
        });
    if (values.isEmpty()
        || across.length == 0
        || values.stream().anyMatch(row -> row.length != across.length)) {
      throw table.error(knots.line(), "each row below these knots needs a value for each of them");
    }
    List<String> ofColumns =
        IntStream.range(first + 1 - shift, width - shift).mapToObj(knots::cell).toList();
    return switch (part) {
      case ROWS -> named(EntryNames.ofVector(ofRows), down.build().toArray());
      case COLUMNS -> named(EntryNames.ofVector(ofColumns), across);
      case VALUES -> named(new EntryNames(ofRows, ofColumns), values.toArray(double[][]::new));
    };
  }

  private static NumberTable named(EntryNames names, double[]... rows) {
    return new NumberTable(rows, List.of(), List.of(), names);
  }

  private static double[] cells(Numerals numerals, Row row, int from, int to) {
    return IntStream.range(from, to).mapToDouble(c -> numerals.read(row, c)).toArray();
  }
}
