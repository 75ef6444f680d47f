package mlp.app.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds what separates the cells of a file. */
final class Delimiters {
  /** For a single column: a character that is in no text. */
  static final char NONE = '\u001F';

  private static final int SAMPLE_LINES = 50;
  private static final int SAMPLE_CHARS = 2000;
  private static final Pattern DECLARATION = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\s]*+");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"?");
  private static final Pattern CONTENT = Pattern.compile("[\\p{L}\\d]");

  private Delimiters() {}

  /** Excel's first line "sep=;". */
  static boolean isDeclaration(String line) {
    return DECLARATION.matcher(line).matches();
  }

  static boolean isComment(String line) {
    String text = line.stripLeading();
    return text.startsWith("% ")
        || text.startsWith("```")
        || (text.startsWith("#") && !Cells.startsWithSpreadsheetError(text));
  }

  /** The starts of the first lines that hold cells. */
  static List<String> sample(TextFile file) {
    return file.lines()
        .filter(line -> !isComment(line) && CONTENT.matcher(line).find())
        .limit(SAMPLE_LINES)
        .map(line -> line.substring(0, Math.min(line.length(), SAMPLE_CHARS)))
        .toList();
  }

  /** Goes by the last line of the sample, which is neither a title nor a header. */
  static char of(List<String> sample) {
    if (sample.isEmpty()) {
      return NONE;
    }
    Matcher declared = DECLARATION.matcher(sample.get(0));
    return declared.matches() && declared.group(1).matches("[,;\t |:]")
        ? declared.group(1).charAt(0)
        : ofLine(sample.get(sample.size() - 1));
  }

  static char ofLine(String line) {
    String bare = Cells.trim(QUOTED.matcher(line).replaceAll("0"));
    if (bare.replaceAll("[,;] *+\t++", "").contains("\t")) {
      return '\t';
    }
    if (bare.contains(";")) {
      return ';';
    }
    if (bare.contains("|")) {
      return '|';
    }
    if (bare.contains(",") && !hasDecimalCommasBetweenSpaces(bare)) {
      return ',';
    }
    return bare.replaceAll(" %", "").contains(" ") ? ' ' : NONE;
  }

  private static boolean hasDecimalCommasBetweenSpaces(String line) {
    String[] words = line.split(" +", -1);
    // The first may be a label, as in "Asset 1,5", and the sample may have cut the last short.
    int from = words.length > 2 && !words[0].contains(",") ? 1 : 0;
    int to = words.length > 2 && line.length() > SAMPLE_CHARS / 2 ? words.length - 1 : words.length;
    return words.length > 1
        && Arrays.stream(words, from, to).allMatch(w -> Numerals.isNumber(w) && !w.endsWith(","));
  }
}
