package mlp.app.internal.table;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one walk over a table shows: its heading, and what each column of its body holds. */
final class Survey {
  /** The header or, without one, the last title. */
  final @Nullable Row caption;

  final Row first;
  final List<String> warnings;

  /** Whether rows between the caption and the body were skipped. */
  final boolean skipsRows;

  /** The columns in which some cell of the body is not empty. */
  final BitSet used = new BitSet();

  /** The columns in which some cell of the body is a number or stands in for one. */
  final BitSet numeric = new BitSet();

  /** The columns that hold a whole number without a decimal mark, below the first row. */
  final BitSet integral = new BitSet();

  int rows;
  @Nullable Row second;
  Row last;

  /** Whether the first cells of the rows count up from 0 or 1; and of the rows below the first. */
  boolean counted = true;

  boolean countedBelowFirst = true;

  Survey(DelimitedFile table) {
    Heading heading = new Heading(table);
    caption = heading.caption();
    first = heading.firstOfBody();
    warnings = heading.warnings();
    skipsRows = heading.skipsRows();
    last = first;
    table.walk(first.line(), this::add);
  }

  private boolean add(Row row) {
    if (rows == 1) {
      second = row;
    }
    for (int column = 0; column < row.width(); column++) {
      String cell = row.cell(column);
      if (cell.isEmpty()) {
        continue;
      }
      used.set(column);
      if (!numeric.get(column) && Cells.isValue(cell)) {
        numeric.set(column);
      }
      if (rows > 0
          && !integral.get(column)
          && cell.chars().noneMatch(c -> ".,eE".indexOf(c) >= 0)) {
        integral.set(column);
      }
    }
    counted &= continues(first, row, rows);
    countedBelowFirst &= second == null || continues(second, row, rows - 1);
    last = row;
    rows++;
    return true;
  }

  private static boolean continues(Row start, Row row, int distance) {
    int origin = start.cell(0).equals("1") ? 1 : 0;
    return row.cell(0).equals(Integer.toString(origin + distance));
  }

  /** Whether the cells are 0, 1, 2 and so on, from the given number. */
  static boolean countFrom(int origin, List<String> cells) {
    return IntStream.range(0, cells.size())
        .allMatch(i -> cells.get(i).equals(Integer.toString(origin + i)));
  }
}
