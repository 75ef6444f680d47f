package mlp.app.internal.output.summary;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.text.Text;

/** A table of text, defined by its columns. The terminal, the report and CSV files use it. */
public final class TextTable<T> {
  private static final int WIDEST_CELL = 60;

  private final Sequence<T> items;
  private final List<String> titles = new ArrayList<>();
  private final List<Function<T, String>> columns = new ArrayList<>();

  public TextTable(Sequence<T> items) {
    this.items = items;
  }

  public TextTable<T> column(String title, Function<T, String> cell) {
    return columnIf(true, title, cell);
  }

  public TextTable<T> columnIf(boolean wanted, String title, Function<T, String> cell) {
    if (wanted) {
      titles.add(title);
      columns.add(cell);
    }
    return this;
  }

  public List<String> titles() {
    return titles;
  }

  public List<String> cells(T item) {
    return columns.stream().map(column -> column.apply(item)).toList();
  }

  public Sequence<List<String>> rows() {
    return items.map(this::cells);
  }

  /** Makes two passes, the first for the widths. */
  public void print(PrintStream out) {
    int[] widths = new int[titles.size()];
    Sequence<List<String>> lines =
        action -> {
          action.accept(titles);
          rows().forEach(action);
        };
    Sequence<List<String>> shortened =
        lines.map(cells -> cells.stream().map(cell -> Text.brief(cell, WIDEST_CELL)).toList());
    shortened.forEach(
        cells -> {
          for (int i = 0; i < widths.length; i++) {
            widths[i] = Math.max(widths[i], cells.get(i).length());
          }
        });
    shortened.forEach(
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
