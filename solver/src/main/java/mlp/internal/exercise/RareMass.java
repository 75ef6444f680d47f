package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Exercise;
import mlp.internal.probe.Surveyor;
import mlp.internal.probe.TailCurve;
import mlp.internal.probe.TailSurvey;
import mlp.internal.series.Problem;
import mlp.internal.spec.Limits;

/**
 * What paths too rare to be sampled may add to each unknown. A fit covers the ordinary tails, and
 * the bounds measure its error there. But where rare paths carry the variance, neither may have
 * seen them, so their mass is charged as the stopping rule does. Once paths have met such events,
 * it is charged only as far as the fit has missed those, and not at all once they have met many.
 */
final class RareMass {
  /** Tuned: paths have met the events once they vary by this part of the survey's high estimate. */
  private static final double MET = 1.0 / 8;

  /** Tuned: further out, the fit may be so many times as poor. */
  private static final double FURTHER_OUT = 3;

  /** Tuned: payments with such a kurtosis are rare themselves, and so many of them are enough. */
  private static final double RARE = 50;

  private static final double ENOUGH_EVENTS = 25;

  private record Tail(int unknown, TailCurve curve, double spread, double scale) {}

  /** The standard deviations of a path's bounds, and of its payments without the martingale. */
  record Spreads(double left, double plain, double kurtosisOfPlain) {}

  private final List<Tail> tails = new ArrayList<>();

  RareMass(Problem problem) {
    Model model = problem.model();
    add(problem.survey(), model);
    Exercise exercise = model.operator().dates().exercise();
    NavigableSet<Double> times = exercise == null ? null : exercise.times();
    if (exercise != null
        && times != null
        && !times.isEmpty()
        && !exercise.isAllowedAt(model.timeline().horizon())) {
      Formulas formulas = new WithPayoff(model.equation().formulas(), exercise, times.last());
      Model late =
          model.rewritten(new Semilinear(model.operator(), formulas, Set.of()), WayBack.NONE);
      add(Surveyor.survey(late), late);
    }
  }

  /** As if the last date were T. */
  private record WithPayoff(Formulas own, Exercise exercise, double date) implements Formulas {
    @Override
    public List<Node> f(Graph graph, Inputs inputs) {
      return own.f(graph, inputs);
    }

    @Override
    public List<Node> g(Graph graph, Node x) {
      List<Node> g = own.g(graph, x);
      return IntStream.range(0, g.size())
          .mapToObj(
              k ->
                  exercise.better(
                      graph,
                      g.get(k),
                      exercise.payoffs().get(k).at(graph, graph.constant(date), x)))
          .toList();
    }
  }

  private void add(TailSurvey survey, Model model) {
    for (int k = 0; k < model.unknowns(); k++) {
      if (survey.rareSpreads()[k] > 0) {
        tails.add(
            new Tail(
                k, survey.curve(0, k), survey.rareSpreads()[k] / model.scale(), model.scale()));
      }
    }
  }

  double missedBy(int unknown, double paths, Spreads seen) {
    if (seen.kurtosisOfPlain() > RARE && paths > ENOUGH_EVENTS * seen.kurtosisOfPlain()) {
      return 0;
    }
    return tails.stream()
        .filter(tail -> tail.unknown() == unknown)
        .mapToDouble(
            tail ->
                tail.curve().missedBy(paths)
                    / tail.scale()
                    * (seen.plain() > MET * tail.spread()
                        ? Math.min(1, FURTHER_OUT * seen.left() / seen.plain())
                        : 1))
        .max()
        .orElse(0);
  }

  /** The paths, to within a factor of 2, that miss no more than this. */
  double pathsFor(int unknown, double allowed, Spreads seen) {
    double paths = 1;
    while (paths < Limits.DRAWS && missedBy(unknown, paths, seen) > allowed) {
      paths *= 2;
    }
    return paths;
  }
}
