package mlp.app.internal.output.summary;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Outline;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** One result in words, rounded to its significant digits. */
public final class Summary {
  public static final String NO_BOUND =
      "The standard error leaves out the bias of stopping at level n.";
  private static final int LISTED_COMPONENTS = 4;
  private static final int LONGEST_NAME = 24;

  private Summary() {}

  /** Such as "u = 4.59031 +/- 0.00082". */
  public static String headline(Entry entry) {
    Answer answer = entry.answer();
    if (!Double.isFinite(answer.value())) {
      return answer.unknown() + " has no value";
    }
    String value = answer.unknown() + " = " + entry.valueText();
    return Double.isFinite(entry.error()) ? value + " +/- " + Digits.error(entry.error()) : value;
  }

  /** What the error of the headline is; empty without a value. */
  public static String meaning(Entry entry) {
    Answer answer = entry.answer();
    if (!Double.isFinite(answer.value())) {
      return "";
    } else if (entry.hasUnknownError()) {
      return "the error is unknown";
    }
    return Double.isFinite(answer.errorBound())
        ? "95% error bound"
        : Double.isFinite(answer.standardError())
            ? "one standard error, which leaves out the bias"
            : "too few samples to estimate the error";
  }

  /** The figures behind the headline, by name. */
  public static Map<String, String> facts(Entry entry) {
    Answer answer = entry.answer();
    Map<String, String> facts = new LinkedHashMap<>();
    if (Double.isFinite(answer.lower())) {
      facts.put(
          "bracket",
          Digits.value(answer.lower(), entry.error())
              + " to "
              + Digits.value(answer.upper(), entry.error()));
    }
    Answer.Rule rule = answer.rule();
    if (rule != null) {
      facts.put(
          "rule",
          "fitted on "
              + Digits.count(rule.steps())
              + " steps, with a gap of "
              + Digits.error(rule.gap())
              + " between its bounds");
    }
    if (Double.isFinite(answer.errorBound())) {
      facts.put("standard error", Digits.error(answer.standardError()));
      facts.put("bias estimate", Digits.error(answer.biasEstimate()));
    }
    if (Double.isFinite(answer.timeStepBias()) && !entry.hasUnknownError()) {
      facts.put(
          "time-step bias",
          Digits.error(answer.timeStepBias())
              + (answer.caveats().stepsOutsideBound()
                  ? ", outside the error above"
                  : ", part of the bias estimate"));
    }
    if (!answer.methods().isEmpty()) {
      facts.put("methods", MethodNames.sentence(answer.methods()));
    }
    Answer.Guided guide = answer.guide();
    if (guide != null) {
      facts.put(
          "guide",
          guide.features().isEmpty()
              ? "a guess without features"
              : "fitted along " + String.join("; ", guide.features()));
      String without =
          Double.isFinite(guide.spreadWithout())
              ? ", against " + Digits.error(guide.spreadWithout()) + " without it"
              : "";
      facts.put(
          "guided spread", Digits.error(guide.spreadWith()) + " for a terminal sample" + without);
    }
    double[] gradient = answer.gradient();
    if (gradient != null && gradient.length > 0) {
      addGradient(entry, gradient, facts);
    }
    double difference = answer.value() - entry.referenceValue();
    if (Double.isFinite(entry.referenceValue())) {
      facts.put(
          "reference",
          Digits.value(entry.referenceValue(), entry.error())
              + (Double.isFinite(difference)
                  ? ", difference " + Digits.significant(difference, 2)
                  : ""));
    }
    for (Answer.Norm norm : entry.norms()) {
      // Of one realisation, every L^p error is just the difference above.
      if (Double.isNaN(norm.gradient())
          && (Double.isNaN(norm.value()) || norm.value() == Math.abs(difference))) {
        continue;
      }
      String ofGradient =
          Double.isNaN(norm.gradient())
              ? ""
              : ", gradient " + Digits.significant(norm.gradient(), 3);
      facts.put(
          "L" + Digits.plain(norm.p()) + " error",
          Digits.significant(norm.value(), 3) + ofGradient);
    }
    return facts;
  }

  private static void addGradient(Entry entry, double[] gradient, Map<String, String> facts) {
    Answer answer = entry.answer();
    double bound = largest(answer.gradientErrorBound(), gradient);
    boolean bounded = Double.isFinite(bound);
    boolean unknown = !bounded && answer.status() != Status.OK;
    double[] errors = bounded ? answer.gradientErrorBound() : answer.gradientStandardError();
    double error = largest(errors, gradient);
    BiFunction<Double, Double, String> rounded =
        (figure, by) ->
            unknown ? Digits.significant(figure, Entry.DOUBTFUL_DIGITS) : Digits.value(figure, by);
    String listed =
        IntStream.range(0, Math.min(gradient.length, LISTED_COMPONENTS))
            .mapToObj(
                i ->
                    (i < entry.coordinates().size()
                            ? Text.brief(entry.coordinates().get(i), LONGEST_NAME) + ": "
                            : "")
                        + rounded.apply(gradient[i], Entry.component(errors, i)))
            .collect(joining(", "));
    if (gradient.length <= LISTED_COMPONENTS) {
      facts.put("gradient", "[" + listed + "]");
    } else {
      var all = Arrays.stream(gradient).filter(Double::isFinite).summaryStatistics();
      facts.put("gradient", "[" + listed + ", ...]");
      facts.put(
          "gradient range",
          rounded.apply(all.getMin(), error)
              + " to "
              + rounded.apply(all.getMax(), error)
              + " over "
              + Digits.count(gradient.length)
              + " components, mean "
              + rounded.apply(all.getAverage(), error));
    }
    if (unknown) {
      facts.put("gradient error", "unknown");
    } else if (Double.isFinite(error)) {
      String kind = bounded ? "largest error bound" : "largest standard error";
      facts.put(
          "gradient error",
          Digits.error(error) + " (" + kind + ", " + answer.gradientForm() + " form)");
    }
  }

  /** Of the components that there are. */
  private static double largest(double @Nullable [] errors, double[] gradient) {
    return IntStream.range(0, gradient.length)
        .filter(i -> !Double.isNaN(gradient[i]))
        .mapToDouble(i -> Entry.component(errors, i))
        .max()
        .orElse(Double.NaN);
  }

  /** What the whole run cost. */
  public static Map<String, String> cost(Outline outline) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("draws", Digits.count(outline.draws()));
    facts.put("time", Digits.duration(outline.seconds()));
    facts.put("kernel", outline.kernel());
    return facts;
  }
}
