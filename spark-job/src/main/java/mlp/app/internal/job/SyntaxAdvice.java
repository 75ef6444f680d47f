package mlp.app.internal.job;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.table.FileLimits;

/** Adds the likely fix to the TOML parser's complaints. */
final class SyntaxAdvice {
  private static final Pattern ESCAPED = Pattern.compile("'\\\\u(\\p{XDigit}{4})'");
  private static final int LONGEST_EXAMPLE = 60;

  private SyntaxAdvice() {}

  static String explain(String complaint, Place place) {
    if (complaint.startsWith("Nesting is too deep")) {
      return "the nesting is " + FileLimits.exceeded(FileLimits.JOB_NESTING, "levels");
    }
    String readable =
        ESCAPED
            .matcher(complaint.replaceFirst("^Unexpected", "unexpected"))
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        "'" + Character.toString(Integer.parseInt(code.group(1), 16)) + "'"));
    String advice = advice(complaint, place.before(), place.after());
    return advice.isEmpty() ? readable : readable + "; " + advice;
  }

  private static String advice(String complaint, String before, String after) {
    char found = after.isEmpty() ? '\n' : after.charAt(0);
    if (complaint.contains("previously defined")) {
      return "keep one of the two";
    }
    if (complaint.contains("escape sequence")) {
      return "write / in a path, and formulas without LaTeX's backslashes";
    }
    if ("“”„‘’«»".indexOf(found) >= 0) {
      return "write straight quotation marks: \"";
    }
    if (found > 127 && (Character.isSpaceChar(found) || found == '\u200B')) {
      return String.format(Locale.ROOT, "replace this U+%04X with an ordinary space", (int) found);
    }
    if (complaint.contains(", expected \"") || complaint.contains(", expected '")) {
      return "close the quotation mark on this line, or use \"\"\" around several lines";
    }
    if (before.isBlank() && (found == '%' || found == ';' || after.startsWith("//"))) {
      return "a comment starts with #";
    }
    int equals = before.indexOf('=');
    if (equals >= 0) {
      return adviceOnValue((before.substring(equals + 1) + after).split("#", 2)[0].strip(), found);
    }
    if (found > 127 && Character.isLetter(found)) {
      return "put a name with such letters in quotation marks, as in \"λ\" = 1";
    }
    return complaint.contains("expected ] or a comma")
        ? "a list above may lack its ] or a comma"
        : "a job is TOML: [section] lines, and key = value lines below them";
  }

  private static String adviceOnValue(String value, char found) {
    if (value.isEmpty()) {
      return "give the key a value, or remove the line";
    }
    if (found == '−' || found == '–') {
      return "write the minus sign as -";
    }
    if (value.matches("[-+]?\\d++,\\d\\S*+")) {
      return "write a decimal point and no thousands separator, or [ ] around a list";
    }
    if (value.matches("[-+]?(?:\\.\\d++|\\d++\\.)(?:[eE]\\S++)?")) {
      return "write a digit on both sides of the point, as in 0.5 or 1.0";
    }
    if (found == ';' && value.endsWith(";")) {
      return "remove the semicolon";
    }
    if (value.startsWith("[")) {
      return "write a list as [0.5, 1.0] and a matrix as [[1, 0], [0, 1]]";
    }
    if (value.startsWith("{")) {
      return "write a table as { name = 1, other = \"text\" }";
    }
    if (value.startsWith("\"") || value.startsWith("'") || Value.parseNumber(value) != null) {
      return "";
    }
    return "put a formula or a word in quotation marks"
        + (value.length() <= LONGEST_EXAMPLE ? ": \"" + value + "\"" : "");
  }
}
