package mlp.app.internal.output.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** An entry of results.json, in both directions. */
public final class EntryFormat {
  private EntryFormat() {}

  public static Fields toFields(Entry entry) {
    Answer answer = entry.answer();
    return new Fields()
        .with("case", entry.caseKeys())
        .with("point", entry.point())
        .with("label", entry.label())
        .with("unknown", answer.unknown())
        .with("status", answer.status())
        .with("message", answer.message())
        .with("value", answer.value())
        .with("standard_error", answer.standardError())
        .with("bias_estimate", answer.biasEstimate())
        .with("error_bound", answer.errorBound())
        .with("lower", answer.lower())
        .with("upper", answer.upper())
        .with("time_step_bias", answer.timeStepBias())
        .with("gradient", answer.gradient())
        .with("gradient_standard_error", answer.gradientStandardError())
        .with("gradient_error_bound", answer.gradientErrorBound())
        .with("gradient_labels", entry.coordinates().isEmpty() ? null : entry.coordinates())
        .with("gradient_form", answer.gradientForm())
        .with("sensitivities", SensitivityFormat.write(entry))
        .with("samples", answer.samples())
        .with("draws", answer.draws())
        .with("seconds", answer.seconds())
        .with("kernel", answer.kernel())
        .with("kernel_reason", answer.kernelReason())
        .with("levels", levels(answer.levels()))
        .with("methods", answer.methods())
        .with("guide", guide(answer.guide()))
        .with("exercise", BracketFormat.rule(answer))
        .with("reference", reference(answer.accuracy()))
        .with("warnings", answer.warnings());
  }

  public static List<Fields> levels(List<Answer.Level> levels) {
    return levels.stream()
        .map(
            level ->
                new Fields()
                    .with("level", level.level())
                    .with("samples", level.samples())
                    .with("mean", level.mean())
                    .with("variance", level.variance())
                    .with("draws", level.draws()))
        .toList();
  }

  static List<Fields> errors(List<Answer.Norm> norms) {
    return norms.stream()
        .map(
            norm ->
                new Fields()
                    .with("p", norm.p())
                    .with("value", norm.value())
                    .with("gradient", norm.gradient()))
        .toList();
  }

  public static @Nullable Fields guide(Answer.@Nullable Guided guide) {
    if (guide == null) {
      return null;
    }

    return new Fields()
        .with("features", guide.features())
        .with("guess", guide.guess())
        .with("spread_without", guide.spreadWithout())
        .with("spread_with", guide.spreadWith())
        .with("curves", Curves.write(guide.curves()));
  }

  private static Answer.Guided guide(Fields guide) {
    return new Answer.Guided(
        guide.texts("features"),
        guide.number("guess"),
        guide.number("spread_without"),
        guide.number("spread_with"),
        Curves.read(guide, "curves", "guide"));
  }

  private static @Nullable Fields reference(Answer.@Nullable Accuracy accuracy) {
    return accuracy == null
        ? null
        : new Fields()
            .with("value", accuracy.referenceValue())
            .with("errors", errors(accuracy.norms()));
  }

  /** Throws {@link Fields.Mismatch} for a tree that is no entry. */
  public static Entry fromTree(@Nullable Object tree) {
    Fields fields = Fields.of(tree, "it");
    double[] gradient = fields.numbersOrNull("gradient");
    List<Answer.Report> reports =
        fields.has("guide") ? List.of(guide(fields.object("guide"))) : List.of();
    Answer answer =
        new Answer(
            fields.text("unknown"),
            status(fields.text("status")),
            fields.textOrNull("message"),
            fields.number("value"),
            fields.number("standard_error"),
            fields.number("bias_estimate"),
            fields.number("error_bound"),
            fields.number("time_step_bias"),
            gradient,
            errorsOf(gradient, fields, "gradient_standard_error"),
            errorsOf(gradient, fields, "gradient_error_bound"),
            fields.text("gradient_form"),
            fields.smallCount("samples"),
            fields.count("draws"),
            fields.number("seconds"),
            fields.text("kernel"),
            fields.textOrNull("kernel_reason"),
            fields.objects("levels").stream().map(EntryFormat::level).toList(),
            Answer.Caveats.stored(fields.texts("warnings")),
            fields.has("reference") ? accuracy(fields.object("reference")) : null,
            reports,
            fields.has("methods") ? fields.texts("methods") : Answer.methodsShownBy(reports),
            BracketFormat.read(fields),
            SensitivityFormat.read(fields));
    Map<String, Object> caseKeys = new LinkedHashMap<>();
    fields
        .object("case")
        .asMap()
        .forEach((key, value) -> caseKeys.put(key, value == null ? Double.NaN : value));
    return new Entry(
        caseKeys,
        fields.smallCount("point"),
        fields.textOrNull("label"),
        fields.has("gradient_labels") ? fields.texts("gradient_labels") : List.of(),
        SensitivityFormat.labels(fields),
        answer);
  }

  private static double @Nullable [] errorsOf(
      double @Nullable [] gradient, Fields fields, String name) {
    double[] errors = fields.numbersOrNull(name);
    if (errors != null && gradient != null && errors.length != gradient.length) {
      throw new Fields.Mismatch("\"" + name + "\" and \"gradient\" differ in length");
    }
    return errors;
  }

  private static Status status(String spelling) {
    for (Status status : Status.values()) {
      if (status.toString().equals(spelling)) {
        return status;
      }
    }
    throw new Fields.Mismatch("\"" + Text.brief(spelling, 40) + "\" is not a status");
  }

  private static Answer.Level level(Fields level) {
    return new Answer.Level(
        level.text("level"),
        level.count("samples"),
        level.number("mean"),
        level.number("variance"),
        level.count("draws"));
  }

  private static Answer.Accuracy accuracy(Fields reference) {
    return new Answer.Accuracy(
        reference.number("value"),
        reference.objects("errors").stream()
            .map(
                norm ->
                    new Answer.Norm(
                        norm.number("p"), norm.number("value"), norm.number("gradient")))
            .toList());
  }
}
