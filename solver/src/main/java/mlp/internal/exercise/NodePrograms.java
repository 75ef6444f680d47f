package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.RangeHazards;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.Operator;
import org.jspecify.annotations.Nullable;

/** What happens at a node, as programs of (x, t), for each set of events that share a date. */
final class NodePrograms {

  /**
   * The programs of one such set.
   *
   * @param parts gives the gains, what is kept, the payoffs and the features, all after the events
   * @param move gives the new x; null if it stays
   * @param jumps whether the value before them may jump in x
   */
  record Kind(Program parts, @Nullable Program move, boolean jumps) {}

  final int features;
  final Map<List<Integer>, Kind> kinds = new LinkedHashMap<>();

  /** Gives g, in the place of the gains. */
  final Kind horizon;

  /** For each unknown, whether going on is surely worth at least 0, so that 0 is never taken. */
  final boolean[] neverNegative;

  NodePrograms(Model model, List<Expression> inputs) {
    this.features = inputs.size();
    kinds.put(List.of(), kind(model, List.of(), inputs));
    model
        .operator()
        .dates()
        .beforeHorizon()
        .values()
        .forEach(events -> kinds.computeIfAbsent(events, own -> kind(model, own, inputs)));
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, model.dimension());
    List<Node> g = model.equation().formulas().g(graph, x);
    RangeHazards hazards =
        new RangeHazards(graph, g, new Analysis(graph, g, List.of(x), model.domain()));
    Program.Builder program = Program.of(graph);
    IntStream.range(0, g.size())
        .forEach(k -> program.set(graph.argument(2, k, Node.SCALAR), g.get(k)));
    this.horizon = new Kind(program.compile(hazards), null, model.traits().roughness() != null);
    this.neverNegative = new boolean[model.unknowns()];
    IntStream.range(0, g.size()).forEach(k -> neverNegative[k] = isNeverNegative(model, k));
  }

  private static Kind kind(Model model, List<Integer> events, List<Expression> inputs) {
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, model.dimension());
    Node t = graph.argument(1, 0, Node.SCALAR);
    Dates.Outcome outcome = model.operator().onDate(graph, events, t, x);
    Exercise exercise = model.operator().dates().exercise();
    List<Node> parts = new ArrayList<>(outcome.gains());
    parts.add(outcome.keep());
    for (int k = 0; k < model.unknowns(); k++) {
      parts.add(
          exercise == null
              ? graph.constant(0)
              : exercise.payoffs().get(k).at(graph, t, outcome.x()));
    }
    List<Node> all = Stream.concat(parts.stream(), Stream.of(outcome.x())).toList();
    Analysis shape = new Analysis(graph, all, List.of(x), model.domain());
    RangeHazards hazards = new RangeHazards(graph, parts, shape);
    inputs.forEach(input -> parts.add(input.at(graph, t, outcome.x())));
    Program.Builder program = Program.of(graph);
    IntStream.range(0, parts.size())
        .forEach(row -> program.set(graph.argument(2, row, Node.SCALAR), parts.get(row)));
    return new Kind(
        program.compile(hazards),
        outcome.x().equals(x)
            ? null
            : Program.of(graph).set(graph.argument(2, 0, x.length()), outcome.x()).compile(),
        shape.jump() != null);
  }

  /** By the comparison principle, which a system that is coupled by f need not obey. */
  private static boolean isNeverNegative(Model model, int k) {
    Operator operator = model.operator();
    Exercise exercise = operator.dates().exercise();
    if (exercise == null
        || !exercise.holder()
        || (model.unknowns() > 1 && model.traits().readsSolution())) {
      return false;
    }
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());
    List<Node> zeros = Collections.nCopies(model.unknowns(), graph.constant(0));
    List<Node> flat = Collections.nCopies(model.unknowns(), graph.vector(new double[x.length()]));
    List<Node> gains = new ArrayList<>(List.of(model.equation().formulas().g(graph, x).get(k)));
    gains.add(model.equation().lowerOrder(graph, Formulas.Inputs.local(t, x, zeros, flat)).get(k));
    operator.dates().onPaths().forEach(event -> gains.add(event.pay().get(k).at(graph, t, x)));
    if (operator.boundary() != null && !operator.boundary().values().isEmpty()) {
      gains.add(operator.boundary().values().get(k).at(graph, t, x));
    }
    Analysis shape =
        new Analysis(
            graph, gains, Map.of(t, Interval.of(0, model.timeline().horizon()), x, model.domain()));
    return gains.stream().allMatch(gain -> shape.interval(gain).low() >= 0);
  }

  double work() {
    return kinds.values().stream().mapToDouble(kind -> kind.parts().work()).max().orElseThrow();
  }
}
