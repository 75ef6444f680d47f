package mlp.app.internal.output;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A table of text, defined by its columns. The terminal and the report show the same ones. */
final class Table<T> {
  private static final int WIDEST_CELL = 60;

  private final Sequence<T> items;
  private final List<String> titles = new ArrayList<>();
  private final List<Function<T, String>> columns = new ArrayList<>();

  Table(Sequence<T> items) {
    this.items = items;
  }

  Table<T> column(String title, Function<T, String> cell) {
    return columnIf(true, title, cell);
  }

  Table<T> columnIf(boolean wanted, String title, Function<T, String> cell) {
    if (wanted) {
      titles.add(title);
      columns.add(cell);
    }
    return this;
  }

  List<String> titles() {
    return titles;
  }

  List<String> cells(T item) {
    return columns.stream().map(column -> column.apply(item)).toList();
  }

  Fields toFields() {
    return new Fields().with("titles", titles).with("rows", items.map(this::cells));
  }

  /** Makes two passes, the first for the widths. */
  void print(PrintStream out) {
    int[] widths = new int[titles.size()];
    Sequence<List<String>> lines =
        action -> {
          action.accept(titles);
          items.map(this::cells).forEach(action);
        };
    Sequence<List<String>> brief =
        lines.map(cells -> cells.stream().map(cell -> Text.brief(cell, WIDEST_CELL)).toList());
    brief.forEach(
        cells -> {
          for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], cells.get(i).length());
          }
        });
    brief.forEach(
        cells -> {
          StringBuilder line = new StringBuilder();
          for (int i = 0; i < widths.length; i++) {
            int gap = (i == 0 ? 0 : 2) + widths[i] - cells.get(i).length();
            line.append(" ".repeat(gap)).append(cells.get(i));
          }
          out.println(line);
        });
  }
}
