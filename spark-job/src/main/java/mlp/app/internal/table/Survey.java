package mlp.app.internal.table;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import mlp.app.internal.store.UserException;
import org.jspecify.annotations.Nullable;

/** What one walk over a table shows: where its body starts, and what each column of it holds. */
final class Survey {
  private static final int HEAD_ROWS = 20;

  /** The last row above the body: a header, or a title. */
  final @Nullable Row caption;

  final Row first;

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
    List<Row> head = table.head(1, HEAD_ROWS);
    int start = 0;
    while (start < head.size() && isCaption(head.get(start), head.get(head.size() - 1))) {
      start++;
    }
    if (start == head.size()) {
      throw head.isEmpty()
          ? new UserException(table.file().name() + ": the file holds no numbers")
          : table.error(head.get(start - 1).line(), "there is only text, and no row of numbers");
    }
    if (start + 1 < head.size() && isNumberedHeader(head.get(start))) {
      start++;
    }
    caption = start == 0 ? null : head.get(start - 1);
    first = head.get(start);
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

  /** Such as ",0,1,2" from pandas: the corner shows that the numbers name columns. */
  private static boolean isNumberedHeader(Row row) {
    List<String> names = row.cells().subList(1, row.width());
    return !names.isEmpty()
        && Cells.namesAnIndex(row.cell(0))
        && (countFrom(0, names) || countFrom(1, names));
  }

  /** A row with one number in it counts as data, so that a typing slip is reported, not skipped. */
  private static boolean isCaption(Row row, Row typical) {
    List<String> cells = row.filled();
    if (cells.size() == 1) {
      return Cells.isWord(cells.get(0)) && !Cells.looksMistyped(cells.get(0));
    }
    if (cells.stream().noneMatch(Cells::isValue)) {
      return cells.stream().anyMatch(Cells::isWord);
    }
    // A title that the delimiter splits, as "Weights for 2024".
    long words = cells.stream().filter(c -> Cells.isWord(c) && !Cells.looksMistyped(c)).count();
    long labels = typical.filled().stream().filter(cell -> !Cells.isValue(cell)).count();
    return Cells.isWord(cells.get(0)) && words > labels && cells.size() != typical.filled().size();
  }
}
