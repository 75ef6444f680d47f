package mlp.app.internal.table;

import java.util.List;

/** The trimmed cells of one record, up to the last that is not empty, and its line from 1. */
public record Row(long line, List<String> cells) {
  /** Empty beyond the end of the row. */
  public String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  int width() {
    return cells.size();
  }

  List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }
}
