package mlp.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.answer.Answer;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;

/** The errors of some sensitivities, each in units of its bound. */
final class SensitivityTally {
  /** A truth is a difference, so its error is a part of the size of u and not of itself. */
  private static final double SLACK = 1e-6;

  int problems;
  int solved;

  /** Of the runs that ended ok. */
  final List<Double> values = new ArrayList<>();

  final List<Double> sensitivities = new ArrayList<>();

  /**
   * Each bound without a goal over its truth, unless that is 0. Nothing else keeps those bounds
   * from holding by being useless.
   */
  final List<Double> widths = new ArrayList<>();

  /** What no run may have: a gross miss, a missing sensitivity, or an ok short of the goal. */
  final List<String> faults = new ArrayList<>();

  void add(String label, Sensitive problem, List<Answer> answers) {
    problems++;
    solved += answers.stream().allMatch(answer -> answer.status() == Status.OK) ? 1 : 0;
    for (int k = 0; k < answers.size(); k++) {
      add(
          label + " | " + answers.get(k).unknown(),
          problem,
          problem.truths().get(k),
          answers.get(k));
    }
  }

  private void add(String label, Sensitive problem, Sensitive.Truth truth, Answer answer) {
    boolean ok = answer.status() == Status.OK;
    double slack = SLACK * problem.unit();
    if (ok || Double.isFinite(answer.errorBound())) {
      note(values, ok, label, answer.value(), answer.errorBound() + slack, truth.value());
    }
    List<String> names = answer.sensitivities().stream().map(Answer.Sensitivity::by).toList();
    if (!names.equals(List.copyOf(truth.sensitivities().keySet()))) {
      faults.add(label + ": has " + names + ", not " + truth.sensitivities().keySet());
      return;
    }
    for (Answer.Sensitivity found : answer.sensitivities()) {
      String name = label + ", d(" + found.by() + ")";
      double exact = truth.sensitivities().get(found.by());
      if (!Double.isFinite(found.errorBound())) {
        faults.add(name + ": missing");
        continue;
      }
      note(sensitivities, ok, name, found.value(), found.errorBound() + slack, exact);
      double goal = goal(problem.spec().method().values(), answer, found.by());
      if (goal == 0 && Math.abs(exact) > slack) {
        widths.add(found.errorBound() / Math.abs(exact));
      } else if (goal > 0 && ok && found.errorBound() > goal) {
        faults.add(name + ": ok with the bound " + found.errorBound() + " and the goal " + goal);
      }
    }
  }

  private void note(
      List<Double> errors, boolean ok, String label, double found, double bound, double truth) {
    double error = Math.abs(found - truth) / bound;
    if (ok) {
      errors.add(error);
    }
    if (error >= Tally.GROSS || Double.isNaN(error)) {
      faults.add(String.format(Locale.ROOT, "%s: off by %.3g bounds", label, error));
    }
  }

  /**
   * 0 for none. A relative one refers to the largest entry of a vector, a matrix or the Hessian.
   */
  private static double goal(KeyValues keys, Answer answer, String by) {
    double largest =
        answer.sensitivities().stream()
            .filter(other -> group(other.by()).equals(group(by)))
            .mapToDouble(other -> Math.abs(other.value()))
            .max()
            .orElseThrow();
    return Math.max(
        orZero(keys, Key.SENSITIVITY_TOLERANCE),
        largest * orZero(keys, Key.SENSITIVITY_RELATIVE_TOLERANCE));
  }

  private static String group(String by) {
    return by.replaceFirst("\\[.*", "");
  }

  private static double orZero(KeyValues keys, Key key) {
    return Objects.requireNonNullElse(keys.optional(key, Double.class), 0.0);
  }

  /** It grows with each run that is worth a look. */
  int mishaps() {
    return problems - solved + faults.size();
  }

  /** Kind, problems, ended ok, values held, sensitivities, those held, and the worst error. */
  String row(String name) {
    return String.format(
        Locale.ROOT,
        "| %s | %d | %.0f%% | %s | %d | %s | %.1f |",
        name,
        problems,
        100.0 * solved / problems,
        Tally.percentHeld(values),
        sensitivities.size(),
        Tally.percentHeld(sensitivities),
        Stream.concat(values.stream(), sensitivities.stream()).max(Double::compare).orElse(0.0));
  }
}
