package mlp.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.answer.Answer;

/** The errors of some answers, each in units of its bound. */
final class Tally {
  /** All truths are good to this part of themselves, beyond their own slack. */
  private static final double SLACK = 1e-6;

  /** No finite bound may be off by this factor, whatever the status. */
  static final double GROSS = 4;

  int problems;

  /** Of the runs that ended ok. */
  final List<Double> values = new ArrayList<>();

  final List<Double> slopes = new ArrayList<>();

  /** Of all runs. */
  final List<String> grossMisses = new ArrayList<>();

  void add(String label, Generated problem, Answer answer) {
    problems++;
    boolean ok = answer.status() == Status.OK;
    if (ok || Double.isFinite(answer.errorBound())) {
      note(values, ok, label, valueError(problem, answer));
    }
    double[] bounds = answer.gradientErrorBound();
    if (bounds != null && Double.isFinite(bounds[0]) && !Double.isNaN(problem.slope())) {
      note(slopes, ok, label + ", slope", error(answer.gradient()[0], bounds[0], problem.slope()));
    }
  }

  static double valueError(Generated problem, Answer answer) {
    return error(answer.value(), answer.errorBound() + problem.slack(), problem.value());
  }

  private static double error(double found, double bound, double truth) {
    return Math.abs(found - truth) / (bound + SLACK * Math.abs(truth));
  }

  private void note(List<Double> errors, boolean ok, String label, double error) {
    if (ok) {
      errors.add(error);
    }
    if (error >= GROSS || Double.isNaN(error)) {
      grossMisses.add(
          String.format(
              Locale.ROOT, "%s (%s): off by %.3g bounds", label, ok ? "ok" : "not ok", error));
    }
  }

  /** The share of the bounds that hold; NaN of none. */
  static double held(List<Double> errors) {
    return errors.stream().filter(error -> error <= 1).count() / (double) errors.size();
  }

  /** A row of the table in docs/accuracy.md. */
  String row(String name) {
    return String.format(
        Locale.ROOT,
        "| %s | %d | %.0f%% | %s | %s | %.1f |",
        name,
        problems,
        100.0 * values.size() / problems,
        percentHeld(values),
        percentHeld(slopes),
        Stream.concat(values.stream(), slopes.stream()).max(Double::compare).orElse(0.0));
  }

  static String percentHeld(List<Double> errors) {
    return errors.isEmpty() ? "" : String.format(Locale.ROOT, "%.1f%%", 100 * held(errors));
  }
}
