package mlp.app.internal.table;

import java.util.HashMap;
import java.util.Map;
import mlp.app.internal.store.UserException;

/**
 * Works out a file's decimal mark from its numbers. "1,234" and "1.234" each have two meanings, and
 * only the other numbers can say which is meant.
 */
final class DecimalMark {
  /** For {@link #thousandsSeparator}: "1,234" and "1.234" are decimals. */
  static final char NONE = 0;

  private record Example(long line, String cell) {
    String described() {
      return Cells.quote(cell) + " in line " + line;
    }
  }

  private final DelimitedFile table;

  // Each holds the first number that uses '.' or ',' in that way.
  private final Map<Character, Example> decimal = new HashMap<>();
  private final Map<Character, Example> thousands = new HashMap<>();
  private final Map<Character, Example> ambiguous = new HashMap<>();

  DecimalMark(DelimitedFile table) {
    this.table = table;
  }

  void sawDecimal(char mark, long line, String cell) {
    decimal.putIfAbsent(mark, new Example(line, cell));
  }

  void sawThousands(char mark, long line, String cell) {
    thousands.putIfAbsent(mark, new Example(line, cell));
  }

  void sawAmbiguous(char mark, long line, String cell) {
    ambiguous.putIfAbsent(mark, new Example(line, cell));
  }

  /** The mark that separates thousands in the ambiguous numbers; throws if the file cannot tell. */
  char thousandsSeparator() {
    Example comma = decimal.get(',');
    Example point = decimal.get('.');
    if (comma != null && point != null) {
      throw table.error(
          comma.line(),
          (Cells.quote(comma.cell()) + " has a decimal comma, but " + point.described())
              + " has a decimal point; use one decimal mark");
    }
    // Both must run, since each may refuse the file.
    boolean commas = separatesThousands(',', '.');
    boolean points = separatesThousands('.', ',');
    return commas ? ',' : points ? '.' : NONE;
  }

  private boolean separatesThousands(char mark, char other) {
    Example number = ambiguous.get(mark);
    if (number == null) {
      return false;
    }
    Example forThousands = thousands.getOrDefault(mark, decimal.get(other));
    Example forDecimal = decimal.getOrDefault(mark, thousands.get(other));
    if (forThousands != null && forDecimal != null) {
      throw refusal(
          number, mark, forThousands.described() + " and " + forDecimal.described() + " disagree");
    }
    if (forThousands == null && forDecimal == null) {
      assumeDecimal(number, mark, ambiguous.containsKey(other));
    } else if (forThousands != null && !thousands.containsKey(mark)) {
      // It could still be a decimal that was typed with the wrong mark.
      table.warn(
          number.line(),
          (Cells.quote(number.cell()) + " was read as " + number.cell().replace("" + mark, ""))
              + (", because " + forThousands.described() + " has a decimal " + name(other)));
    }
    return forThousands != null;
  }

  /** Programs write decimal points, and spreadsheets that use decimal commas write semicolons. */
  private void assumeDecimal(Example number, char mark, boolean bothMarks) {
    boolean semicolons = table.delimiter() == ';';
    if (bothMarks || (mark == ',' && !semicolons)) {
      throw refusal(number, mark, "no other number shows which");
    }
    if (mark == '.' && semicolons) {
      table.warn(
          number.line(),
          Cells.quote(number.cell())
              + " was read with a decimal point; if the point separates thousands, remove it");
    }
  }

  private UserException refusal(Example number, char mark, String cause) {
    return table.error(
        number.line(),
        (Cells.quote(number.cell()) + " is ambiguous: the " + name(mark))
            + (" may mark decimals or thousands, and " + cause)
            + "; use a decimal point, and no thousands separator");
  }

  private static String name(char mark) {
    return mark == ',' ? "comma" : "point";
  }
}
