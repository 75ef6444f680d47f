package mlp.app.internal.table;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.UserException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one file. "1,234" and "1.234" each have two meanings, so the file as a whole
 * must show one decimal mark: {@link #confirm} refuses it if it does not.
 */
final class Numerals {
  private static final int LONGEST = 400;
  private static final Pattern PLAIN =
      Pattern.compile("[-+−–]?(?:\\d++[.,]?\\d*+|[.,]\\d++)(?:[eEdD][-+−]?\\d{1,4})?(?:\\h?%)?");

  /** Thousands marked in a way that cannot be a decimal mark. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+−–]?[1-9]\\d{0,2}(?:([.,])\\d{3}(?:\\1\\d{3})*+(?!\\1)[.,]\\d++"
              + "|([.,])\\d{3}(?:\\2\\d{3})++"
              + "|(['’\u00A0\u202F\u2009])\\d{3}(?:\\3\\d{3})*+(?:[.,]\\d++)?)");

  private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[-+−–]?[1-9]\\d{0,2},\\d{3}");

  private final DelimitedFile table;
  private @Nullable Sighting point;
  private @Nullable Sighting comma;
  private boolean commaIsDecimal;

  private record Sighting(long line, String cell) {}

  Numerals(DelimitedFile table) {
    this.table = table;
    this.commaIsDecimal = table.delimiter() == ';';
  }

  static boolean isNumber(String cell) {
    return cell.length() <= LONGEST
        && (PLAIN.matcher(cell).matches() || GROUPED.matcher(cell).matches());
  }

  double read(Row row, int column) {
    String cell = row.cell(column);
    if (!isNumber(cell)) {
      throw notANumber(table, row, column);
    }
    double value = Double.parseDouble(canonical(row.line(), cell));
    if (Double.isInfinite(value)) {
      throw table.error(row.line(), Cells.quote(cell) + " is too large a number");
    }
    return value;
  }

  static UserException notANumber(DelimitedFile table, Row row, int column) {
    String cell = row.cell(column);
    String fault = cell.isEmpty() ? " is empty" : " holds " + Cells.quote(cell);
    String fix =
        cell.startsWith("(") || cell.matches(".*\\d-") ? "; put a minus sign in front" : "";
    return table.error(
        row.line(), "column " + (column + 1) + fault + ", which is not a number" + fix);
  }

  /** The spelling that Java and TOML read, of a cell that is a number. */
  String canonical(long line, String cell) {
    String digits = cell;
    if (!PLAIN.matcher(cell).matches()) {
      Matcher mark = Pattern.compile("(?<=\\d)\\D").matcher(cell);
      digits = mark.find() ? cell.replace(mark.group(), "") : cell;
    }
    if (digits.indexOf(',') >= 0) {
      comma = comma == null ? new Sighting(line, cell) : comma;
      commaIsDecimal |= !MAYBE_THOUSANDS.matcher(cell).matches();
    } else if (point == null && digits.indexOf('.') >= 0) {
      point = new Sighting(line, cell);
    }
    digits = digits.replace(',', '.').replace('−', '-').replace('–', '-');
    digits = digits.replace('d', 'e').replace('D', 'e');
    return digits.endsWith("%")
        ? new BigDecimal(Cells.trim(digits.replace("%", ""))).scaleByPowerOfTen(-2).toString()
        : digits;
  }

  void confirm() {
    if (comma != null && point != null) {
      throw table.error(
          comma.line(),
          Cells.quote(comma.cell())
              + " has a comma, but "
              + Cells.quote(point.cell())
              + " in line "
              + point.line()
              + " has a point; use one decimal mark, and no thousands separator");
    }
    if (comma != null && !commaIsDecimal) {
      throw table.error(
          comma.line(),
          Cells.quote(comma.cell())
              + " is ambiguous: the comma may mark decimals or thousands;"
              + " use a decimal point, and no thousands separator");
    }
  }
}
