package mlp.app.internal.table;

import java.util.List;

/**
 * What a file calls its numbers, whether or not they run over the coordinates. Each list is in the
 * order of the numbers, or empty.
 *
 * @param rows of a matrix, or the entries of a vector, however that was saved
 */
public record EntryNames(List<String> rows, List<String> columns) {
  public static final EntryNames NONE = new EntryNames(List.of(), List.of());

  static EntryNames ofVector(List<String> names) {
    return new EntryNames(names, List.of());
  }

  /** Leaves out a side that only counts, as 0, 1, 2 or x1, x2 do. */
  static EntryNames telling(List<String> rows, List<String> columns) {
    return new EntryNames(unlessCounting(rows), unlessCounting(columns));
  }

  private static List<String> unlessCounting(List<String> names) {
    boolean counts =
        Survey.countFrom(0, names)
            || Survey.countFrom(1, names)
            || names.stream()
                .allMatch(name -> name.isEmpty() || Layout.COORDINATE.matcher(name).matches());
    return counts ? List.of() : names;
  }
}
