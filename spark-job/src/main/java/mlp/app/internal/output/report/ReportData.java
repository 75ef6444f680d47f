package mlp.app.internal.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.format.BracketFormat;
import mlp.app.internal.output.format.EntryFormat;
import mlp.app.internal.output.format.Fields;
import mlp.app.internal.output.format.SensitivityFormat;
import mlp.app.internal.output.format.StudyFormat;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Header;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.output.statistics.Study;
import mlp.app.internal.output.statistics.StudyRow;
import mlp.app.internal.output.summary.Notices;
import mlp.app.internal.output.summary.SensitivityTables;
import mlp.app.internal.output.summary.Summary;
import mlp.app.internal.output.summary.Tables;
import mlp.app.internal.output.summary.TextTable;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/**
 * The data of the report's scripts. Text is formatted and rounded here, so that the page matches
 * the terminal. Its size is bounded, so the page opens quickly after any run.
 */
public final class ReportData {
  private static final int MAX_RESULTS = 50_000;
  private static final int MAX_COMPONENTS = 10_000;
  private static final int MAX_DETAIL_NUMBERS = 200_000;
  private static final int NUMBERS_PER_LEVEL = 12;
  private static final int NUMBERS_PER_SENSITIVITY = 8;
  private static final int MAX_SWEPT_SENSITIVITIES = 100;
  private static final int MAX_SETTING_LENGTH = 20_000;

  private final Header header;
  private final Sequence<Entry> entries;
  private final Outline outline;

  public ReportData(Header header, Sequence<Entry> entries, Outline outline) {
    this.header = header;
    this.entries = entries;
    this.outline = outline;
  }

  public Fields toFields(@Nullable Study study) {
    Sequence<Entry> shown = entries.takeWithin(MAX_RESULTS, entry -> 1);
    TextTable<Entry> table = Tables.results(shown, outline);
    List<String> swept = sweptSensitivities();
    List<List<String>> settings = new ArrayList<>();
    flatten("", header.job(), settings);
    return new Fields()
        .with("version", header.version())
        .with("streamVersion", header.streamVersion())
        .with("description", header.description())
        .with("settings", settings)
        .with("keys", outline.keys())
        .with("count", outline.count())
        .with("notOk", outline.notOk())
        .with("single", outline.isSingle())
        .with("caveat", outline.lacksBounds() ? Summary.NO_BOUND : null)
        .with("cost", Summary.cost(outline))
        .with("notices", Notices.of(entries, outline, Notices.VERBOSE_LIMIT).lines())
        .with("titles", table.titles())
        .with("sensitivityCount", outline.sensitivities().size())
        .with(
            "sensitivities",
            swept.stream().map(by -> SensitivityTables.title(by, outline)).toList())
        .with("results", shown.map(entry -> result(entry, table, swept)))
        .with("details", shown.takeWithin(MAX_DETAIL_NUMBERS, ReportData::size).map(this::detail))
        .with("study", study == null || outline.isSingle() ? null : study(study));
  }

  /** Those that the figures of a sweep offer. Every result holds a value and a bound of each. */
  private List<String> sweptSensitivities() {
    long room = MAX_DETAIL_NUMBERS / (2 * Math.max(1, Math.min(outline.count(), MAX_RESULTS)));
    return SensitivityTables.foremost(
        outline.sensitivities(), (int) Math.min(room, MAX_SWEPT_SENSITIVITIES));
  }

  private static void flatten(String prefix, Map<?, ?> section, List<List<String>> settings) {
    section.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> inner && prefix.isEmpty()) {
            flatten(String.valueOf(key), inner, settings);
          } else {
            String text =
                value == null ? "not set" : Text.brief(Text.of(value), MAX_SETTING_LENGTH);
            settings.add(List.of(prefix, String.valueOf(key), text));
          }
        });
  }

  private List<String> keyValues(Map<String, Object> caseKeys) {
    return outline.keys().stream().map(key -> Text.of(caseKeys.get(key))).toList();
  }

  private Fields result(Entry entry, TextTable<Entry> table, List<String> swept) {
    Answer answer = entry.answer();
    return new Fields()
        .with("keys", keyValues(entry.caseKeys()))
        .with("point", entry.point())
        .with("label", entry.label())
        .with("unknown", answer.unknown())
        .with("status", answer.status())
        .with("value", answer.value())
        .with("bound", answer.errorBound())
        .with("se", answer.standardError())
        .with("reference", entry.referenceValue())
        .with("du", Entry.component(answer.gradient(), 0))
        .with("duBound", Entry.component(answer.gradientErrorBound(), 0))
        .with("duSe", Entry.component(answer.gradientStandardError(), 0))
        .with("sensitivities", swept.stream().map(by -> valueAndBound(entry, by)).toList())
        .with("draws", answer.draws())
        .with("seconds", answer.seconds())
        .with("cells", table.cells(entry));
  }

  private static double[] valueAndBound(Entry entry, String by) {
    Answer.Sensitivity found = entry.sensitivity(by);
    return found == null ? new double[0] : new double[] {found.value(), found.errorBound()};
  }

  private static long size(Entry entry) {
    double[] gradient = entry.answer().gradient();
    Answer.Guided guide = entry.answer().guide();
    Answer.Rule rule = entry.answer().rule();
    List<Answer.Curve> curves =
        guide != null ? guide.curves() : rule != null ? rule.region() : List.of();
    return curves.stream().mapToLong(curve -> 2L * curve.values().length).sum()
        + Math.min(entry.coordinates().size(), MAX_COMPONENTS)
        + 2L * (gradient == null ? 0 : Math.min(gradient.length, MAX_COMPONENTS))
        + (long) NUMBERS_PER_SENSITIVITY * entry.answer().sensitivities().size()
        + NUMBERS_PER_LEVEL * (entry.answer().levels().size() + 2L);
  }

  private Fields detail(Entry entry) {
    Answer answer = entry.answer();
    boolean bounded = Double.isFinite(Entry.component(answer.gradientErrorBound(), 0));
    double[] gradient = answer.gradient();
    return new Fields()
        .with("name", entry.name(outline))
        .with("headline", Summary.headline(entry))
        .with("meaning", Summary.meaning(entry))
        .with("message", answer.message())
        .with("facts", Summary.facts(entry))
        .with("samples", answer.samples())
        .with("guide", EntryFormat.guide(answer.guide()))
        .with("exercise", BracketFormat.rule(answer))
        .with("sensitivities", SensitivityFormat.write(entry))
        .with("sensitivityTable", table(SensitivityTables.ofResult(entry, answer.sensitivities())))
        .with("coordinates", entry.coordinates().stream().limit(MAX_COMPONENTS).toList())
        .with("levels", EntryFormat.levels(answer.levels()))
        .with("levelTable", table(Tables.levels(answer.levels())))
        .with("dimension", gradient == null ? 0 : gradient.length)
        .with("gradient", leading(gradient))
        .with("gradientBound", bounded ? leading(answer.gradientErrorBound()) : null)
        .with(
            "gradientSe",
            bounded || answer.status() != Status.OK
                ? null
                : leading(answer.gradientStandardError()));
  }

  private static double @Nullable [] leading(double @Nullable [] array) {
    return array == null ? null : Arrays.copyOf(array, Math.min(array.length, MAX_COMPONENTS));
  }

  private Fields study(Study study) {
    Sequence<StudyRow> rows = study.rows().takeWithin(MAX_RESULTS, row -> 1);
    return new Fields()
        .with("along", study.along())
        .with("norms", outline.norms())
        .with(
            "cases", rows.map(row -> StudyFormat.row(row).with("case", keyValues(row.caseKeys()))))
        .with("table", outline.hasReference() ? table(Tables.study(rows, outline)) : null)
        .with("rates", study.rates().isEmpty() ? null : table(Tables.rates(study, outline)))
        .with("growth", study.growth().isEmpty() ? null : table(Tables.growth(study, outline)));
  }

  private static Fields table(TextTable<?> table) {
    return new Fields().with("titles", table.titles()).with("rows", table.rows());
  }
}
