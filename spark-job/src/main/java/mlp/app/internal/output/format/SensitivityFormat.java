package mlp.app.internal.output.format;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.app.internal.output.result.Entry;
import mlp.internal.answer.Answer;

/** The field that {@code [sensitivities]} adds to an entry of results.json. */
public final class SensitivityFormat {
  private static final String FIELD = "sensitivities";

  private SensitivityFormat() {}

  public static List<Fields> write(Entry entry) {
    return entry.answer().sensitivities().stream()
        .map(
            each ->
                new Fields()
                    .with("by", each.by())
                    .with("label", entry.labelOf(each))
                    .with("value", each.value())
                    .with("standard_error", each.standardError())
                    .with("error_bound", each.errorBound()))
        .toList();
  }

  static List<Answer.Sensitivity> read(Fields entry) {
    return items(entry).stream()
        .map(
            item ->
                new Answer.Sensitivity(
                    item.text("by"),
                    item.number("value"),
                    item.number("standard_error"),
                    item.number("error_bound")))
        .toList();
  }

  static Map<String, String> labels(Fields entry) {
    Map<String, String> labels = new HashMap<>();
    for (Fields item : items(entry)) {
      if (item.has("label")) {
        labels.put(item.text("by"), item.text("label"));
      }
    }
    return labels;
  }

  /** Older files lack the field. */
  private static List<Fields> items(Fields entry) {
    return entry.has(FIELD) ? entry.objects(FIELD) : List.of();
  }
}
