package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;

/** The f and g that a job states. What happens at T itself is part of this g. */
public record JobFormulas(EquationSpec equation, ProcessSpec process, Operator operator)
    implements Formulas {
  private static final String NOT_NONLOCAL =
      "add a section [nonlocal] that says where the second point y lies";

  @Override
  public List<Node> g(Graph graph, Node x) {
    Dates dates = operator.dates();
    Node t = graph.constant(dates.horizon());
    Dates.Outcome events =
        operator.onDate(graph, dates.calendar().getOrDefault(dates.horizon(), List.of()), t, x);
    List<Node> values = new ArrayList<>(stated(graph, events.x()));
    Exercise exercise = dates.exercise();
    for (int k = 0; k < values.size(); k++) {
      Node value = values.get(k);
      if (exercise != null && exercise.isAllowedAt(dates.horizon())) {
        Node payoff = exercise.payoffs().get(k).at(graph, t, events.x());
        value = payoff.equals(value) ? value : exercise.better(graph, value, payoff);
      }
      values.set(k, graph.add(events.gains().get(k), graph.multiply(events.keep(), value)));
    }
    return values;
  }

  private List<Node> stated(Graph graph, Node x) {
    Scope scope = Names.constants(equation, graph);
    scope
        .bind("x", () -> x)
        .bind("t", () -> graph.constant(equation.forward() ? 0 : equation.horizon()));
    return parse(scope, Key.G, equation.g());
  }

  @Override
  public List<Node> f(Graph graph, Inputs inputs) {
    Sde sde = operator.sde();
    Scope scope =
        Names.constants(equation, graph)
            .bind("x", inputs::x)
            .bind("t", inputs::t)
            .searchTablesBy("t");
    secondName(scope, "y", inputs.y());
    for (int k = 0; k < inputs.u().size(); k++) {
      String name = equation.unknowns().get(k);
      Node u = inputs.u().get(k);
      Node du = inputs.du().get(k);
      scope.bind(name, () -> u).bind("d" + name, () -> du);
      scope.bind(
          Names.z(equation, name),
          () ->
              du.isConstant() && IntStream.range(0, du.rows()).allMatch(i -> du.value(i) == 0)
                  ? graph.vector(new double[sde.factors()])
                  : sde.z(graph, inputs.t(), inputs.x(), du));
      secondName(scope, name + "y", inputs.uy().get(k));
    }
    List<Node> results = parse(scope, Key.F, equation.f());
    // A mistake is reported even in a parameter or a definition that nothing uses.
    equation
        .parameters()
        .forEach(
            (name, value) -> {
              if (!(value instanceof Input.Matrix)) {
                scope.parse("parameters." + name, name);
              }
            });
    Stream.of("normal", "uniform", "exponential").forEach(mark -> scope.offer(mark, inputs::x));
    equation.definitions().keySet().forEach(name -> scope.parse("definitions." + name, name));
    return results;
  }

  /** A job without a second point may use these names for itself. */
  private void secondName(Scope scope, String name, Node value) {
    if (!process.has(Key.SECOND_POINT)) {
      scope.explain(name, NOT_NONLOCAL);
      return;
    }
    scope.requireFree(Key.SECOND_POINT.path(), name);
    scope.bind(name, () -> value);
  }

  private List<Node> parse(Scope scope, Key key, List<String> formulas) {
    int unknowns = equation.unknowns().size();
    if (formulas.size() != unknowns) {
      throw key.error(
          "needs one formula for each unknown, " + unknowns + ", not " + formulas.size());
    }
    return IntStream.range(0, unknowns)
        .mapToObj(k -> scope.number(Names.key(equation, key.path(), k), formulas.get(k)))
        .toList();
  }
}
