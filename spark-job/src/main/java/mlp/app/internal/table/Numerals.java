package mlp.app.internal.table;

import java.math.BigDecimal;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.store.UserException;

/** Reads the numbers of one file, with either decimal mark and with thousands separators. */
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

  private static final Pattern AMBIGUOUS = Pattern.compile("[-+−–]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern CALENDAR =
      Pattern.compile("(?i)\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}|\\d{1,3}[dwmy]");
  private static final Pattern SEPARATOR = Pattern.compile("(?<=\\d)\\D");

  private final DelimitedFile table;
  private final DecimalMark marks;

  /** The mark that separates thousands in a number such as "1,234". */
  private final char thousands;

  private Numerals(DelimitedFile table, char thousands) {
    this.table = table;
    this.marks = new DecimalMark(table);
    this.thousands = thousands;
  }

  /** Runs a pass over all of a file's numbers; and again if they show that "1,234" is 1234. */
  static <T> T readAll(DelimitedFile table, Function<Numerals, T> pass) {
    Numerals numerals = new Numerals(table, DecimalMark.NONE);
    T result = pass.apply(numerals);
    char thousands = numerals.marks.thousandsSeparator();
    return thousands == DecimalMark.NONE ? result : pass.apply(new Numerals(table, thousands));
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
        cell.startsWith("(") || cell.matches(".*\\d-")
            ? "; put a minus sign in front"
            : CALENDAR.matcher(cell).matches()
                ? "; write a time as a number, in the units of equation.horizon"
                : "";
    return table.error(
        row.line(), "column " + (column + 1) + fault + ", which is not a number" + fix);
  }

  /** The spelling that Java and TOML read, of a cell that is a number. */
  String canonical(long line, String cell) {
    String digits = withoutThousandsSeparators(line, cell);
    digits = digits.replace(',', '.').replace('−', '-').replace('–', '-');
    digits = digits.replace('d', 'e').replace('D', 'e');
    return digits.endsWith("%")
        ? new BigDecimal(Cells.trim(digits.replace("%", ""))).scaleByPowerOfTen(-2).toString()
        : digits;
  }

  private String withoutThousandsSeparators(long line, String cell) {
    if (AMBIGUOUS.matcher(cell).matches()) {
      char mark = cell.charAt(cell.length() - 4);
      marks.sawAmbiguous(mark, line, cell);
      return mark == thousands ? cell.replace(String.valueOf(mark), "") : cell;
    }
    String digits = cell;
    Matcher separator = SEPARATOR.matcher(cell);
    if (!PLAIN.matcher(cell).matches() && separator.find()) {
      marks.sawThousands(separator.group().charAt(0), line, cell);
      digits = cell.replace(separator.group(), "");
    }
    int mark = Math.max(digits.indexOf(','), digits.indexOf('.'));
    if (mark >= 0) {
      marks.sawDecimal(digits.charAt(mark), line, cell);
    }
    return digits;
  }
}
