package mlp.internal.exercise;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;

/** The part of f that the paths do not carry, as programs of (x, t, an estimate). */
final class Driver {
  private static final int OUT = 4;

  /** Gives f for each unknown. */
  final Program values;

  /** Gives the same, and then for each unknown the slopes of its f by every row of the estimate. */
  final Program withSlopes;

  /** Of an estimate: u for each unknown, and ∇u for each if f reads that. */
  final int rows;

  Driver(Model model) {
    int d = model.dimension();
    int unknowns = model.unknowns();
    boolean gradient = model.traits().readsGradient();
    this.rows = unknowns * (gradient ? 1 + d : 1);
    Graph graph = new Graph();
    List<Node> u =
        IntStream.range(0, unknowns).mapToObj(k -> graph.argument(2, k, Node.SCALAR)).toList();
    List<Node> du =
        IntStream.range(0, unknowns).mapToObj(k -> graph.argument(2, unknowns + k * d, d)).toList();
    Formulas.Inputs inputs =
        Formulas.Inputs.local(graph.argument(1, 0, Node.SCALAR), graph.argument(0, 0, d), u, du);
    List<Node> f = model.equation().formulas().f(graph, inputs);
    List<Node> variables = gradient ? Stream.concat(u.stream(), du.stream()).toList() : u;
    Program.Builder plain = Program.of(graph);
    Program.Builder sloped = Program.of(graph);
    int row = unknowns;
    for (int k = 0; k < unknowns; k++) {
      plain.set(graph.argument(OUT, k, Node.SCALAR), f.get(k));
      sloped.set(graph.argument(OUT, k, Node.SCALAR), f.get(k));
      List<Node> slopes = Derivatives.of(graph, f.get(k), variables);
      for (int j = 0; j < slopes.size(); j++) {
        sloped.set(graph.argument(OUT, row, variables.get(j).length()), slopes.get(j));
        row += variables.get(j).rows();
      }
    }
    this.values = plain.compile();
    this.withSlopes = sloped.compile();
  }

  /** f as formulas whose first variable is t, for their break points. */
  static List<Expression> formulasOfTime(Model model) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());
    Node u = graph.variable(Node.SCALAR);
    Node du = graph.variable(model.dimension());
    Formulas.Inputs inputs =
        Formulas.Inputs.local(
            t,
            x,
            Collections.nCopies(model.unknowns(), u),
            Collections.nCopies(model.unknowns(), du));
    return model.equation().formulas().f(graph, inputs).stream()
        .map(f -> new Expression(f, List.of(t, x, u, du)))
        .toList();
  }
}
