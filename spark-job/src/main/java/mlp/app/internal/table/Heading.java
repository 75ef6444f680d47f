package mlp.app.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mlp.app.internal.store.UserException;
import org.jspecify.annotations.Nullable;

/**
 * The rows above a table's numbers: titles, a header and units. A row that could be a mistyped row
 * of numbers is either left to the body, which refuses it, or skipped with a warning.
 */
final class Heading {
  private static final int HEAD_ROWS = 20;

  /** A decimal fraction among other text, or a number in other digits, such as full-width ones. */
  private static final Pattern STRAY_NUMBER = Pattern.compile("\\d[.,]\\d|^[\\p{Nd}．]++$");

  /** Column names that start with a digit, such as 10Y and 2nd. */
  private static final Pattern TENOR_OR_ORDINAL =
      Pattern.compile("(?i)\\d++(?:[ymwd]|st|nd|rd|th)");

  private final DelimitedFile table;
  private final List<Row> head;
  private final Row typical;

  /** Indices into {@code head}; the caption is −1 if there is none. */
  private int body;

  private int caption;
  private boolean captionIsDoubtful;

  Heading(DelimitedFile table) {
    this.table = table;
    head = table.head(1, HEAD_ROWS);
    if (head.isEmpty()) {
      throw new UserException(table.file().name() + ": the file holds no numbers");
    }
    typical = head.get(head.size() - 1);
    while (body < head.size() && isText(head.get(body))) {
      body++;
    }
    if (body == head.size()) {
      throw table.error(typical.line(), "there is only text, and no row of numbers");
    }
    if (body + 1 < head.size() && isNumberedHeader(head.get(body))) {
      caption = body++;
    } else {
      chooseCaption();
    }
    // Units without a letter, such as "-, %", were not taken for text.
    if (caption >= 0 && body + 1 < head.size() && isUnits(head.get(body))) {
      body++;
    }
  }

  /** The header or, without one, the last title. */
  @Nullable Row caption() {
    return caption < 0 ? null : head.get(caption);
  }

  Row firstOfBody() {
    return head.get(body);
  }

  boolean skipsRows() {
    return body > caption + 1;
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (captionIsDoubtful) {
      warnings.add(
          table.at(head.get(caption).line())
              + "this row has no numbers and was read as the header; correct it if it is data");
    }
    head.subList(caption + 1, body)
        .forEach(row -> warnings.add(table.at(row.line()) + Units.WARNING));
    return warnings;
  }

  /** Of several rows that could be the header, the last wins unless it holds units or data. */
  private void chooseCaption() {
    int first =
        IntStream.range(0, body)
            .filter(i -> isFullWidthText(head.get(i)))
            .findFirst()
            .orElse(body - 1);
    caption = first;
    for (int i = first + 1; i < body; i++) {
      if (replacesCaption(head.get(i))) {
        caption = i;
      }
    }
    if (caption < 0) {
      return;
    }
    // R leaves the corner out of its header, so that the units are the first row of full width.
    if (caption > 0 && isUnits(head.get(caption)) && mayBeHeader(head.get(caption - 1))) {
      caption--;
    }
    body =
        IntStream.range(caption + 1, body)
            .filter(i -> mayBeData(head.get(i)))
            .findFirst()
            .orElse(body);
    Row row = head.get(caption);
    captionIsDoubtful =
        row.width() == typical.width()
            && !hasKnownNames(row)
            && (caption > first || mayBeData(row));
  }

  private boolean replacesCaption(Row row) {
    return mayBeHeader(row)
        && !isUnits(row)
        && (hasKnownNames(row) || !hasKnownNames(head.get(caption)));
  }

  private boolean isFullWidthText(Row row) {
    return row.width() == typical.width() && !mayBeData(row);
  }

  private boolean mayBeHeader(Row row) {
    return isFullWidthText(row)
        || (row.width() == typical.width() - 1 && row.filled().size() > 1 && !mayBeData(row));
  }

  /** A coordinate, an index, or the label of a row, as in a matrix of currencies. */
  private boolean hasKnownNames(Row row) {
    return row.filled().stream()
        .anyMatch(
            name ->
                Layout.COORDINATE.matcher(name).matches()
                    || Cells.namesAnIndex(name)
                    || (Cells.isWord(name) && name.equals(typical.cell(0))));
  }

  private boolean isUnits(Row row) {
    List<String> cells = row.filled();
    return !mayBeData(row)
        && !hasKnownNames(row)
        && (cells.stream().anyMatch(Units::isCertain)
            || cells.stream().allMatch(Units::isPossible));
  }

  private static boolean mayBeData(Row row) {
    return Units.isLabelAndDashes(row) || row.filled().stream().anyMatch(Heading::mayBeANumber);
  }

  private static boolean mayBeANumber(String cell) {
    return Cells.isValue(cell)
        || STRAY_NUMBER.matcher(cell).find()
        || (Cells.looksMistyped(cell)
            && !TENOR_OR_ORDINAL.matcher(cell).matches()
            && !Units.isPossible(cell));
  }

  /** Such as ",0,1,2" from pandas: the corner shows that the numbers name columns. */
  private static boolean isNumberedHeader(Row row) {
    List<String> names = row.cells().subList(1, row.width());
    return !names.isEmpty()
        && Cells.namesAnIndex(row.cell(0))
        && (Survey.countFrom(0, names) || Survey.countFrom(1, names));
  }

  /** A row with one number in it counts as data, so that a typing slip is reported, not skipped. */
  private boolean isText(Row row) {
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
