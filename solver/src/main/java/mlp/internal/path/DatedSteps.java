package mlp.internal.path;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Operator;
import mlp.internal.operator.PartialWeight;
import mlp.internal.step.DatedGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * The programs of a chain that meets dates. A step that ends on one goes on to its events.
 *
 * <p>Where nothing may be differentiated, the whole gradient weight is taken before a path's first
 * date. It then multiplies all that comes later, payments included, so a jump in x does no harm.
 *
 * @param kinds the plain step first, and then one for each set of events that share a date
 * @param kindOfDate an index into those
 * @param weighsGains whether the weight is taken so
 */
record DatedSteps(DatedGrid grid, List<StepPrograms> kinds, int[] kindOfDate, boolean weighsGains) {
  static DatedSteps of(
      Operator operator,
      Transition.Recipe recipe,
      DatedGrid grid,
      Weighting weighting,
      @Nullable PartialWeight partial) {
    List<List<Integer>> sets = new ArrayList<>(List.of(List.of()));
    operator.dates().beforeHorizon().values().stream().distinct().forEach(sets::add);
    List<StepPrograms> kinds = new ArrayList<>();
    for (List<Integer> events : sets) {
      StepWriter writer = new StepWriter(recipe, grid);
      Graph graph = writer.graph;
      DatedGrid.Standing standing = grid.standing(graph, Transition.CLOCK);
      Transition plain = writer.transition;
      Dates.Outcome outcome = ifReached(graph, operator, events, standing, plain.end());
      Transition whole = plain.then(graph, outcome);
      kinds.add(
          weighting == Weighting.ALONE
              ? writer.programs(
                  whole,
                  k ->
                      writer.pullback(plain, k, graph.subtract(graph.constant(1), standing.late())),
                  k -> writer.earlyWeight(outcome, k, standing, partial))
              : writer.programs(whole, weighting));
    }
    int[] kindOfDate =
        operator.dates().beforeHorizon().values().stream().mapToInt(sets::indexOf).toArray();
    return new DatedSteps(grid, kinds, kindOfDate, weighting == Weighting.ALONE);
  }

  private static Dates.Outcome ifReached(
      Graph graph, Operator operator, List<Integer> events, DatedGrid.Standing standing, Node x) {
    Dates.Outcome outcome = operator.onDate(graph, events, standing.date(), x);
    BinaryOperator<Node> either =
        (then, otherwise) ->
            then.equals(otherwise)
                ? then
                : graph.map(Op.SELECT, standing.reached(), then, otherwise);
    return new Dates.Outcome(
        either.apply(outcome.x(), x),
        outcome.gains().stream().map(gain -> either.apply(gain, graph.constant(0))).toList(),
        either.apply(outcome.keep(), graph.constant(1)));
  }

  int kindOf(int step) {
    int date = grid.dateAfter(step);
    return date < 0 ? 0 : kindOfDate[date];
  }
}
