package mlp.app.internal.table;

import java.util.Currency;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Recognises a row of units, such as "EUR, %, -", under a header. */
final class Units {
  static final String WARNING =
      "this row has no numbers and was skipped as a row of units; the numbers below are read as"
          + " written, so 5 under % is 5, and 5% is 0.05";

  private static final int MAX_LENGTH = 24;
  private static final Pattern DASH = Pattern.compile(":?[-–—−]++:?");
  private static final Pattern ROW_NAME = Pattern.compile("(?iu)\\W?(?:unit[sé]?|einheit)\\W?");

  /** No formula looks like these, and a column name seldom does. */
  private static final Pattern CERTAIN =
      Pattern.compile(
          "(?:in |[(\\[]|\\p{L}{1,3})?[%‰°\\p{Sc}]\\D*|\\[(?:-|(?:1/)?\\p{L}[^,'\"\\]]*+)]"
              + "|(?i:bps?|pct|percent|p\\.a\\.|(?:year|yr|month|week|day|hour|second)s?)");

  private static final String SYMBOL =
      "(?:[kcmµμ]?[msg]|[hydKNJW]|min|mol|Pa|Hz)(?:\\^?-?\\d|[²³])?";
  private static final Pattern POSSIBLE =
      Pattern.compile(
          "\\(\\D++\\)|(?:1|\\p{L}++)/\\p{L}++(?:\\^?\\d|[²³])?|"
              + SYMBOL
              + "(?:[*· ]"
              + SYMBOL
              + ")*");

  private static final Set<String> CURRENCIES =
      Currency.getAvailableCurrencies().stream()
          .map(Currency::getCurrencyCode)
          .collect(Collectors.toUnmodifiableSet());

  private Units() {}

  static boolean isCertain(String cell) {
    return cell.length() <= MAX_LENGTH
        && (DASH.matcher(cell).matches()
            || CERTAIN.matcher(cell).matches()
            || ROW_NAME.matcher(cell).matches()
            || CURRENCIES.contains(cell.replaceAll("[()]|^in ", "")));
  }

  /** Also true of "m/s", which could be a formula, and of "K", which could name a column. */
  static boolean isPossible(String cell) {
    return isCertain(cell) || (cell.length() <= MAX_LENGTH && POSSIBLE.matcher(cell).matches());
  }

  /** Such as "low, -, -": accountants write a dash for zero. */
  static boolean isLabelAndDashes(Row row) {
    List<String> cells = row.filled();
    return cells.size() > 1
        && Cells.isWord(row.cell(0))
        && !isPossible(row.cell(0))
        && cells.stream().skip(1).allMatch(cell -> DASH.matcher(cell).matches());
  }
}
