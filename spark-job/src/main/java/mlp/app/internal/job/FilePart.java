package mlp.app.internal.job;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import mlp.app.internal.table.KnotTable;
import mlp.app.internal.table.NamedColumn;
import mlp.app.internal.table.NumberTable;
import mlp.app.internal.table.Shape;
import mlp.app.internal.table.TextFile;
import org.jspecify.annotations.Nullable;

/** What <code>{ file = "name", ... }</code> asks of its file: a column, a part, or else all. */
record FilePart(@Nullable String column, KnotTable.@Nullable Part part) {
  static final FilePart WHOLE = new FilePart(null, null);

  private static final List<String> KEYS = List.of("file", "column", "part");

  static FilePart of(String key, Value value) {
    Map<String, Value> entries = Objects.requireNonNull(value.entries());
    Keys.requireOnly(key, "a file", entries, KEYS);
    Value column = entries.get("column");
    Value part = entries.get("part");
    if (column != null && part != null) {
      throw value.error(key, "give column or part, not both");
    } else if (column != null) {
      return new FilePart(
          column.text(key, "the name of a column, in quotation marks").strip(), null);
    }
    return part == null ? WHOLE : new FilePart(null, part.choice(key, KnotTable.Part.values()));
  }

  /** A file that is read whole must have the shape. */
  NumberTable read(TextFile file, Shape shape, int d, Consumer<String> warnings) {
    return column != null
        ? NamedColumn.read(file, column, d)
        : part != null ? KnotTable.read(file, part) : NumberTable.read(file, shape, d, warnings);
  }
}
