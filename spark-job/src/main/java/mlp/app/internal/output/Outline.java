package mlp.app.internal.output;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import mlp.Status;
import mlp.internal.answer.Answer;
import org.jspecify.annotations.Nullable;

/** What must be known about all the entries before the first is written: columns and totals. */
final class Outline {
  private final Set<String> keys = new LinkedHashSet<>();
  private final Set<String> unknowns = new LinkedHashSet<>();
  private final Set<String> kernels = new LinkedHashSet<>();
  private final Set<Double> norms = new TreeSet<>();
  private @Nullable Entry first;
  private @Nullable String kernelReason;
  private long count;
  private long notOk;
  private int points;
  private double draws;
  private double seconds;
  private boolean hasLabels;
  private boolean hasReference;
  private boolean hasGradientErrors;
  private boolean hasBounds;
  private boolean lacksBounds;
  private boolean hasTimeStepBias;
  private boolean hasWideText;

  void add(Entry entry) {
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
    hasReference |= answer.accuracy() != null;
    hasGradientErrors |= entry.norms().stream().anyMatch(norm -> !Double.isNaN(norm.gradient()));
    hasBounds |= Double.isFinite(answer.errorBound());
    lacksBounds |= Double.isFinite(answer.value()) && !Double.isFinite(answer.errorBound());
    hasTimeStepBias |= Double.isFinite(answer.timeStepBias());
    hasWideText |= isWide(entry.caseKeys()) || isWide(entry.label() + answer.unknown());
    if (isFirstUnknown(answer.unknown())) {
      draws += (double) answer.draws();
      seconds += answer.seconds();
    }
  }

  private static boolean isWide(Map<String, Object> caseKeys) {
    return caseKeys.entrySet().stream().anyMatch(key -> isWide(key.toString()));
  }

  private static boolean isWide(String text) {
    return text.chars().anyMatch(c -> c > 127);
  }

  /** The unknowns of a system all repeat its cost, which must count once. */
  boolean isFirstUnknown(String unknown) {
    return first != null && first.answer().unknown().equals(unknown);
  }

  List<String> keys() {
    return List.copyOf(keys);
  }

  /** The p of each L^p error. */
  List<Double> norms() {
    return List.copyOf(norms);
  }

  long count() {
    return count;
  }

  long notOk() {
    return notOk;
  }

  int points() {
    return points;
  }

  boolean isSystem() {
    return unknowns.size() > 1;
  }

  /** Whether the run is one case at one point. */
  boolean isSingle() {
    return count == unknowns.size();
  }

  double draws() {
    return draws;
  }

  double seconds() {
    return seconds;
  }

  /** The kernel, with the reason if it is not the fast one. */
  String kernel() {
    String kernel = kernels.size() == 1 ? kernels.iterator().next() : "mixed";
    return kernelReason == null ? kernel : kernel + " (" + kernelReason + ")";
  }

  boolean hasLabels() {
    return hasLabels;
  }

  boolean hasReference() {
    return hasReference;
  }

  boolean hasGradientErrors() {
    return hasGradientErrors;
  }

  boolean hasBounds() {
    return hasBounds;
  }

  /** Whether some value has no error bound, as under the classic scheme. */
  boolean lacksBounds() {
    return lacksBounds;
  }

  boolean hasTimeStepBias() {
    return hasTimeStepBias;
  }

  /** Whether the user's keys, labels or names go beyond ASCII. */
  boolean hasWideText() {
    return hasWideText;
  }
}
