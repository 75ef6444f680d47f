package mlp.app.internal.output.summary;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.statistics.LogLogFit;
import mlp.app.internal.output.statistics.Study;
import mlp.app.internal.output.statistics.StudyRow;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;

/** The tables that people read. A column that does not apply to the run is left out. */
public final class Tables {
  private Tables() {}

  /** The columns that tell the results apart. */
  static TextTable<Entry> identity(Sequence<Entry> entries, Outline outline) {
    return keyed(entries, outline.keys(), Entry::caseKeys)
        .columnIf(outline.points() > 1, "point", entry -> String.valueOf(entry.point()))
        .columnIf(outline.hasLabels(), "label", entry -> Text.of(entry.label()))
        .columnIf(outline.isSystem(), "unknown", entry -> entry.answer().unknown());
  }

  public static TextTable<Entry> results(Sequence<Entry> entries, Outline outline) {
    return identity(entries, outline)
        .column("value", Entry::valueText)
        .columnIf(
            outline.hasBounds() || outline.hasUnknownErrors(),
            "error bound",
            entry ->
                entry.hasUnknownError() ? "unknown" : Digits.error(entry.answer().errorBound()))
        .columnIf(
            outline.lacksBounds(),
            "standard error",
            entry -> Digits.error(entry.answer().standardError()))
        .columnIf(
            outline.hasTimeStepBias(),
            "time-step bias",
            entry -> Digits.error(entry.answer().timeStepBias()))
        .columnIf(
            outline.hasReference(),
            "reference",
            entry -> Digits.value(entry.referenceValue(), entry.error()))
        .column("draws", entry -> Digits.count((double) entry.answer().draws()))
        .column("seconds", entry -> Digits.significant(entry.answer().seconds(), 2))
        .columnIf(outline.notOk() > 0, "status", entry -> entry.answer().status().toString());
  }

  public static TextTable<Answer.Level> levels(List<Answer.Level> levels) {
    return new TextTable<Answer.Level>(levels::forEach)
        .column("level", Answer.Level::level)
        .column("samples", level -> Digits.count((double) level.samples()))
        .column("mean", level -> Digits.value(level.mean(), standardError(level)))
        .column("standard error", level -> Digits.error(standardError(level)))
        .column("variance", level -> Digits.significant(level.variance(), 3))
        .column("draws", level -> Digits.count((double) level.draws()));
  }

  private static double standardError(Answer.Level level) {
    return Math.sqrt(level.variance() / (double) level.samples());
  }

  public static TextTable<StudyRow> study(Sequence<StudyRow> rows, Outline outline) {
    TextTable<StudyRow> table =
        keyed(rows, outline.keys(), StudyRow::caseKeys)
            .columnIf(outline.isSystem(), "unknown", StudyRow::unknown);
    List<Double> norms = outline.norms();
    for (int i = 0; i < norms.size(); i++) {
      int index = i;
      String norm = "L" + Digits.plain(norms.get(i));
      table
          .column(norm + " error", row -> Digits.significant(row.errors().get(index).value(), 3))
          .columnIf(
              outline.hasGradientErrors(),
              norm + " gradient error",
              row -> Digits.significant(row.errors().get(index).gradient(), 3));
    }
    return table
        .column("seconds", row -> Digits.significant(row.seconds(), 3))
        .column("draws", row -> Digits.count(row.draws()))
        .columnIf(outline.notOk() > 0, "status", row -> row.status().toString());
  }

  public static TextTable<Study.Rate> rates(Study study, Outline outline) {
    return keyed(study.rates()::forEach, keysExcept(outline, study.along()), Tables::groupOf)
        .columnIf(outline.isSystem(), "unknown", rate -> rate.curve().unknown())
        .column(
            "error", rate -> "L" + Digits.plain(rate.curve().p()) + " " + rate.curve().quantity())
        .column("against draws", rate -> slope(rate.draws()))
        .column("against seconds", rate -> slope(rate.seconds()))
        .column("cases", rate -> Digits.count(rate.draws().count()));
  }

  private static Map<String, Object> groupOf(Study.Rate rate) {
    return rate.curve().group();
  }

  public static TextTable<Study.Growth> growth(Study study, Outline outline) {
    List<String> keys = keysExcept(outline, List.of(Study.DIMENSION));
    return keyed(study.growth()::forEach, keys, Study.Growth::group)
        .column("draws against d", growth -> slope(growth.draws()))
        .column("seconds against d", growth -> slope(growth.seconds()))
        .column("cases", growth -> Digits.count(growth.draws().count()));
  }

  /** Such as "-0.48 +/- 0.03". */
  private static String slope(LogLogFit fit) {
    if (Double.isNaN(fit.slope())) {
      return Digits.UNKNOWN;
    }
    // Two decimals: Digits.value stops at the second digit of the error that it is given.
    String slope = Digits.value(fit.slope(), 0.1);
    return fit.count() < 3 ? slope : slope + " +/- " + Digits.value(fit.standardError(), 0.1);
  }

  private static List<String> keysExcept(Outline outline, List<String> along) {
    return outline.keys().stream().filter(key -> !along.contains(key)).toList();
  }

  private static <T> TextTable<T> keyed(
      Sequence<T> items, List<String> keys, Function<T, Map<String, Object>> caseKeys) {
    TextTable<T> table = new TextTable<>(items);
    keys.forEach(key -> table.column(key, item -> Text.ofSwept(caseKeys.apply(item).get(key))));
    return table;
  }
}
