package mlp.app.internal.output.result;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import mlp.Status;
import mlp.app.internal.output.text.Text;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** What must be known about all the entries before the first is written: columns and totals. */
public final class Outline {
  private final Set<String> keys = new LinkedHashSet<>();
  private final Set<String> unknowns = new LinkedHashSet<>();
  private final Set<String> kernels = new LinkedHashSet<>();
  private final Set<Double> norms = new TreeSet<>();
  private final Map<String, String> sensitivities = new LinkedHashMap<>();
  private @Nullable Entry first;
  private @Nullable String kernelReason;
  private long count;
  private long notOk;
  private int points;
  private double draws;
  private double seconds;
  private boolean hasLabels;
  private boolean hasCoordinateNames;
  private boolean hasSensitivityLabels;
  private boolean hasBrackets;
  private boolean hasReference;
  private boolean hasGradientErrors;
  private boolean hasBounds;
  private boolean lacksBounds;
  private boolean hasUnknownErrors;
  private boolean hasTimeStepBias;
  private boolean hasNonAsciiText;

  public void add(Entry entry) {
    Answer answer = entry.answer();
    if (first == null) {
      first = entry;
    }
    count++;
    notOk += answer.status() == Status.OK ? 0 : 1;
    points = Math.max(points, entry.point());
    keys.addAll(entry.caseKeys().keySet());
    unknowns.add(answer.unknown());
    kernels.add(answer.kernel());
    kernelReason = kernelReason == null ? answer.kernelReason() : kernelReason;
    entry.norms().forEach(norm -> norms.add(norm.p()));
    hasLabels |= entry.label() != null;
    hasCoordinateNames |= !entry.coordinates().isEmpty();
    hasBrackets |= answer.bracket() != null;
    hasReference |= answer.accuracy() != null;
    hasGradientErrors |= entry.norms().stream().anyMatch(norm -> !Double.isNaN(norm.gradient()));
    hasBounds |= Double.isFinite(answer.errorBound());
    lacksBounds |=
        answer.status() == Status.OK
            && Double.isFinite(answer.value())
            && !Double.isFinite(answer.errorBound());
    hasUnknownErrors |= entry.hasUnknownError();
    hasTimeStepBias |= Double.isFinite(answer.timeStepBias());
    hasNonAsciiText |=
        isNonAscii(entry.caseKeys())
            || isNonAscii(entry.label() + answer.unknown() + entry.coordinates());
    for (Answer.Sensitivity each : answer.sensitivities()) {
      String label = Text.of(entry.labelOf(each));
      sensitivities.merge(each.by(), label, (old, other) -> old.equals(other) ? old : "");
      hasSensitivityLabels |= !label.isEmpty();
      hasNonAsciiText |= isNonAscii(each.by() + label);
    }
    if (isFirstUnknown(answer.unknown())) {
      draws += (double) answer.draws();
      seconds += answer.seconds();
    }
  }

  private static boolean isNonAscii(Map<String, Object> caseKeys) {
    return caseKeys.entrySet().stream().anyMatch(key -> isNonAscii(key.toString()));
  }

  private static boolean isNonAscii(String text) {
    return text.chars().anyMatch(c -> c > 127);
  }

  /** Each unknown of a system reports the whole system's cost, so totals count only the first. */
  public boolean isFirstUnknown(String unknown) {
    return first != null && first.answer().unknown().equals(unknown);
  }

  public List<String> keys() {
    return List.copyOf(keys);
  }

  /** The p of each L^p error. */
  public List<Double> norms() {
    return List.copyOf(norms);
  }

  public long count() {
    return count;
  }

  public long notOk() {
    return notOk;
  }

  public int points() {
    return points;
  }

  public boolean isSystem() {
    return unknowns.size() > 1;
  }

  /** Whether the run is one case at one point. */
  public boolean isSingle() {
    return count == unknowns.size();
  }

  public double draws() {
    return draws;
  }

  public double seconds() {
    return seconds;
  }

  /** The kernel, with the reason if it is not the fast one. */
  public String kernel() {
    String kernel = kernels.size() == 1 ? kernels.iterator().next() : "mixed";
    return kernelReason == null ? kernel : kernel + " (" + kernelReason + ")";
  }

  public boolean hasCoordinateNames() {
    return hasCoordinateNames;
  }

  /** The names of all the sensitivities that any result has. */
  public List<String> sensitivities() {
    return List.copyOf(sensitivities.keySet());
  }

  public boolean hasSensitivityLabels() {
    return hasSensitivityLabels;
  }

  /** The label that all results give a sensitivity; empty if they have none, or differ. */
  public String sharedLabel(String by) {
    return sensitivities.getOrDefault(by, "");
  }

  public boolean hasBrackets() {
    return hasBrackets;
  }

  public boolean hasLabels() {
    return hasLabels;
  }

  public boolean hasReference() {
    return hasReference;
  }

  public boolean hasGradientErrors() {
    return hasGradientErrors;
  }

  public boolean hasBounds() {
    return hasBounds;
  }

  /** Whether some value that is ok has no error bound, as under the classic scheme. */
  public boolean lacksBounds() {
    return lacksBounds;
  }

  public boolean hasUnknownErrors() {
    return hasUnknownErrors;
  }

  public boolean hasTimeStepBias() {
    return hasTimeStepBias;
  }

  /** Whether the user's keys, labels or names go beyond ASCII. */
  public boolean hasNonAsciiText() {
    return hasNonAsciiText;
  }
}
