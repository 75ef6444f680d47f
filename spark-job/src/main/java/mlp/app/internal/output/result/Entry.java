package mlp.app.internal.output.result;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import mlp.Status;
import mlp.app.internal.output.text.Digits;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/**
 * One result: one unknown of one case at one point.
 *
 * @param caseKeys the swept keys; a value is a Long, Double, String or Boolean, or a List of them
 * @param point counted from 1
 * @param label from the table of cases, the file of points, or both
 * @param coordinates their names in the input files, or none
 * @param sensitivityLabels by the name of each sensitivity that the input files label
 */
public record Entry(
    Map<String, Object> caseKeys,
    int point,
    @Nullable String label,
    List<String> coordinates,
    Map<String, String> sensitivityLabels,
    Answer answer) {

  /** More would suggest an accuracy that is not known. */
  public static final int DOUBTFUL_DIGITS = 3;

  public Entry(Map<String, Object> caseKeys, int point, @Nullable String label, Answer answer) {
    this(caseKeys, point, label, List.of(), Map.of(), answer);
  }

  public @Nullable String labelOf(Answer.Sensitivity sensitivity) {
    return sensitivityLabels.get(sensitivity.by());
  }

  /** Null if this result does not list it, as may happen in a sweep. */
  public Answer.@Nullable Sensitivity sensitivity(String by) {
    return answer.sensitivities().stream()
        .filter(each -> each.by().equals(by))
        .findFirst()
        .orElse(null);
  }

  /** The L^p errors against the reference; none without one. */
  public List<Answer.Norm> norms() {
    Answer.Accuracy accuracy = answer.accuracy();
    return accuracy == null ? List.of() : accuracy.norms();
  }

  /** The L^p errors for one p; NaN where this result has none. */
  public Answer.Norm norm(double p) {
    return norms().stream()
        .filter(norm -> norm.p() == p)
        .findFirst()
        .orElseGet(() -> new Answer.Norm(p, Double.NaN, Double.NaN));
  }

  /** NaN without a reference. */
  public double referenceValue() {
    Answer.Accuracy accuracy = answer.accuracy();
    return accuracy == null ? Double.NaN : accuracy.referenceValue();
  }

  /** Says which result this is, leaving out what all the results of the run share. */
  public String name(Outline outline) {
    List<String> parts = new ArrayList<>();
    if (label != null) {
      parts.add(label);
    }
    if (!caseKeys.isEmpty()) {
      parts.add(Text.ofCase(caseKeys));
    }
    if (outline.points() > 1) {
      parts.add("point " + point);
    }
    if (outline.isSystem()) {
      parts.add(answer.unknown());
    }
    return String.join(", ", parts);
  }

  /** Says whether it has a value that may be off by any amount, whatever its standard error. */
  public boolean hasUnknownError() {
    return answer.status() != Status.OK
        && Double.isFinite(answer.value())
        && !Double.isFinite(answer.errorBound());
  }

  /** The error bound, or else the standard error; NaN if the error is unknown. */
  public double error() {
    return Double.isFinite(answer.errorBound()) || hasUnknownError()
        ? answer.errorBound()
        : answer.standardError();
  }

  /** Rounded to match its error. */
  public String valueText() {
    return hasUnknownError()
        ? Digits.significant(answer.value(), DOUBTFUL_DIGITS)
        : Digits.value(answer.value(), error());
  }

  /** A component of an array that may not be known. */
  public static double component(double @Nullable [] array, int index) {
    return array == null || index >= array.length ? Double.NaN : array[index];
  }
}
