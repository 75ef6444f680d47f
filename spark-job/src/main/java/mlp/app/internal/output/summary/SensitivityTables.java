package mlp.app.internal.output.summary;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** Sensitivities as people read them, each rounded to match its bound. */
public final class SensitivityTables {
  private static final String NO_VALUE = "n/a";
  private static final int LONGEST_LABEL = 24;

  private SensitivityTables() {}

  /** A row for each of some sensitivities of one result. */
  public static TextTable<Answer.Sensitivity> ofResult(
      Entry entry, List<Answer.Sensitivity> shown) {
    return new TextTable<Answer.Sensitivity>(shown::forEach)
        .column("by", Answer.Sensitivity::by)
        .columnIf(
            shown.stream().anyMatch(each -> entry.labelOf(each) != null),
            "label",
            each -> Text.of(entry.labelOf(each)))
        .column("value", SensitivityTables::value)
        .column("error bound", SensitivityTables::bound);
  }

  /** A row for each result, and a column for each of some sensitivities. */
  public static TextTable<Entry> ofSweep(
      Sequence<Entry> entries, Outline outline, List<String> names) {
    TextTable<Entry> table = Tables.identity(entries, outline);
    names.forEach(by -> table.column(title(by, outline), entry -> inFull(entry.sensitivity(by))));
    return table;
  }

  /** Such as "vol[2] (Zinc)". */
  public static String title(String by, Outline outline) {
    String label = outline.sharedLabel(by);
    return label.isEmpty() ? by : by + " (" + Text.brief(label, LONGEST_LABEL) + ")";
  }

  /**
   * At most so many of the names, in their order. Each parameter and the Hessian get an entry
   * before any gets another, so a long vector hides nothing that comes after it.
   */
  public static List<String> foremost(List<String> names, int most) {
    Map<String, Integer> seen = new HashMap<>();
    Map<String, Integer> turns = new HashMap<>();
    names.forEach(by -> turns.put(by, seen.merge(by.split("\\[", 2)[0], 1, Integer::sum)));
    Set<String> chosen =
        names.stream()
            .sorted(Comparator.comparingInt(by -> turns.getOrDefault(by, 0)))
            .limit(most)
            .collect(Collectors.toSet());
    return names.stream().filter(chosen::contains).toList();
  }

  private static String inFull(Answer.@Nullable Sensitivity each) {
    if (each == null) {
      return Digits.UNKNOWN;
    } else if (!Double.isFinite(each.value())) {
      return NO_VALUE;
    }
    return value(each) + (Double.isFinite(each.errorBound()) ? " " : " +/- ") + bound(each);
  }

  private static String value(Answer.Sensitivity each) {
    if (!Double.isFinite(each.value())) {
      return NO_VALUE;
    }
    return Double.isFinite(each.errorBound())
        ? Digits.value(each.value(), each.errorBound())
        : Digits.significant(each.value(), Entry.DOUBTFUL_DIGITS);
  }

  private static String bound(Answer.Sensitivity each) {
    if (!Double.isFinite(each.value())) {
      return NO_VALUE;
    }
    return Double.isFinite(each.errorBound())
        ? "+/- " + Digits.error(each.errorBound())
        : "unknown";
  }
}
