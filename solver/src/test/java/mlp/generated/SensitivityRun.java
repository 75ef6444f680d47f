package mlp.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import mlp.Runs;
import mlp.internal.answer.Answer;

/** One problem with sensitivities, solved by itself so that its time is its own. */
record SensitivityRun(Sensitive problem, List<Answer> answers, double seconds) {
  static SensitivityRun of(Sensitive problem) {
    List<Answer> answers = new ArrayList<>();
    long start = System.nanoTime();
    try {
      Runs.runner().solve(List.of(problem.spec()), (index, found) -> answers.addAll(found));
    } catch (RuntimeException refusal) {
      throw new AssertionError(JobLine.of(problem.spec()), refusal);
    }
    return new SensitivityRun(problem, answers, (System.nanoTime() - start) / 1e9);
  }

  /** Every figure beside its truth, and the job that repeats them. */
  String account() {
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT, "draws %.2g | %.2f s", (double) answers.get(0).draws(), seconds));
    for (int k = 0; k < answers.size(); k++) {
      Answer answer = answers.get(k);
      Sensitive.Truth truth = problem.truths().get(k);
      lines.add(
          answer.status()
              + " "
              + answer.methods()
              + " | "
              + (answer.message() == null ? "-" : answer.message()));
      lines.addAll(answer.warnings());
      lines.add(line(answer.unknown(), answer.value(), answer.errorBound(), truth.value()));
      for (Answer.Sensitivity found : answer.sensitivities()) {
        double exact = truth.sensitivities().getOrDefault(found.by(), Double.NaN);
        lines.add(line("d(" + found.by() + ")", found.value(), found.errorBound(), exact));
      }
    }
    lines.add(JobLine.of(problem.spec()));
    return String.join("\n  ", lines);
  }

  private static String line(String name, double found, double bound, double truth) {
    return String.format(
        Locale.ROOT,
        "%s = %.7g | truth %.7g | bound %.3g | error/bound %.2f",
        name,
        found,
        truth,
        bound,
        Math.abs(found - truth) / bound);
  }
}
