package mlp.app.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.app.internal.store.UserException;
import mlp.internal.spec.Spelling;
import org.jspecify.annotations.Nullable;

/** One column of a table, found by its name. The others may hold anything, and may be longer. */
public final class NamedColumn {
  private static final int HEAD_ROWS = 50;
  private static final int LISTED_NAMES = 12;

  private final DelimitedFile table;
  private final Row header;
  private final int column;

  private NamedColumn(DelimitedFile table, Row header, int column) {
    this.table = table;
    this.header = header;
    this.column = column;
  }

  /** A vector. If it has d numbers, a column of words beside it labels the coordinates. */
  public static NumberTable read(TextFile file, String name, int d) {
    List<String> sample = Delimiters.sample(file);
    // A short column leaves the last line without a delimiter, so those above have a say too.
    List<Character> delimiters =
        Stream.of(
                Stream.of(Delimiters.of(sample)),
                sample.stream().map(Delimiters::ofLine),
                Stream.of(Delimiters.NONE))
            .flatMap(Function.identity())
            .distinct()
            .toList();
    for (char delimiter : delimiters) {
      NamedColumn found = find(new DelimitedFile(file, delimiter), name);
      if (found != null) {
        return Numerals.readAll(found.table, numerals -> found.numbers(numerals, d));
      }
    }
    throw missing(new DelimitedFile(file, delimiters.get(0)), name);
  }

  private static @Nullable NamedColumn find(DelimitedFile table, String name) {
    List<Row> head = table.head(1, HEAD_ROWS);
    for (int index = 0; index + 1 < head.size(); index++) {
      Row header = head.get(index);
      int[] exact = columns(header, name::equals);
      int[] matches = exact.length > 0 ? exact : columns(header, name::equalsIgnoreCase);
      List<Row> below = head.subList(index + 1, head.size());
      boolean unnamedRows = KeyedTable.hasUnnamedRowNames(table, header, below);
      if (matches.length > 1) {
        throw table.error(header.line(), "two columns are named " + Cells.quote(name));
      } else if (matches.length == 1 && (unnamedRows || below.get(0).width() <= header.width())) {
        List<String> names = new ArrayList<>(unnamedRows ? List.of("") : List.of());
        names.addAll(header.cells());
        return new NamedColumn(
            table, new Row(header.line(), names), matches[0] + (unnamedRows ? 1 : 0));
      }
    }
    return null;
  }

  private static int[] columns(Row row, Predicate<String> wanted) {
    return IntStream.range(0, row.width()).filter(c -> wanted.test(row.cell(c))).toArray();
  }

  private static UserException missing(DelimitedFile table, String name) {
    Row caption = new Heading(table).caption();
    String start = "there is no column " + Cells.quote(name);
    if (caption == null) {
      return table.error(1, start + ", since the table has no header");
    } else if (caption.cells().stream().anyMatch(name::equalsIgnoreCase)) {
      return table.error(caption.line(), "the rows have more cells than this header has names");
    }
    String near = Spelling.suggest(name, caption.filled());
    List<String> names = caption.filled().stream().limit(LISTED_NAMES).map(Cells::brief).toList();
    return table.error(
        caption.line(),
        start + (near.isEmpty() ? "; the columns are " + String.join(", ", names) : near));
  }

  private NumberTable numbers(Numerals numerals, int d) {
    DoubleStream.Builder values = DoubleStream.builder();
    List<String> labels = new ArrayList<>();
    List<String> firstCells = new ArrayList<>();
    List<Row> gaps = new ArrayList<>();
    Row[] last = {header};
    table.walk(
        header.line() + 1,
        row -> {
          if (row.width() > header.width()) {
            throw table.error(
                row.line(),
                "this row has " + row.width() + " cells, but the header has " + header.width());
          } else if (labels.isEmpty() && gaps.isEmpty() && isUnits(row)) {
            table.warn(row.line(), Units.WARNING);
          } else if (!row.cell(column).isEmpty()) {
            values.add(numerals.read(gaps.isEmpty() ? row : gaps.get(0), column));
            labels.add(row.filled().stream().filter(Cells::isWord).findFirst().orElse(""));
            firstCells.add(row.cell(0));
            last[0] = row;
          } else if (gaps.isEmpty()) {
            gaps.add(row);
          }
          return true;
        });
    if (labels.isEmpty()) {
      throw table.error(
          header.line(), "the column " + Cells.quote(header.cell(column)) + " holds no numbers");
    }
    table.refuseTotal(last[0], labels.get(labels.size() - 1));
    boolean named = labels.size() == d && !labels.contains("") && Set.copyOf(labels).size() == d;
    return new NumberTable(
        new double[][] {values.build().toArray()},
        List.of(),
        named ? List.of(labels) : List.of(),
        entryNames(labels, firstCells, d));
  }

  /**
   * The words beside the numbers, or else the knots in the first column, as in "year = 5". Beside d
   * numbers, that column is more likely another property of the coordinates.
   */
  private EntryNames entryNames(List<String> words, List<String> firstCells, int d) {
    // A word that several rows share, such as a currency, tells no entry from another.
    if (!words.contains("") && Set.copyOf(words).size() == words.size()) {
      return EntryNames.telling(words, List.of());
    }
    boolean knots =
        column > 0
            && firstCells.size() != d
            && !header.cell(0).isEmpty()
            && firstCells.stream().allMatch(Cells::isValue)
            && Set.copyOf(firstCells).size() == firstCells.size();
    return knots
        ? EntryNames.ofVector(
            firstCells.stream().map(cell -> header.cell(0) + " = " + cell).toList())
        : EntryNames.NONE;
  }

  private static boolean isUnits(Row row) {
    return row.filled().stream().noneMatch(Cells::isValue)
        && row.filled().stream().anyMatch(Units::isCertain)
        && !Units.isLabelAndDashes(row);
  }
}
