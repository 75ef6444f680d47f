package mlp.internal.model;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.operator.Operator;
import mlp.internal.operator.RandomFormula;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Key;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The point y of a non-local term.
 *
 * @param placing takes a point and the formula's marks, and writes the point's second half
 */
public record SecondPoint(RandomFormula formula, Program placing) {
  /** Null if the equation is local. */
  static @Nullable SecondPoint of(CaseSpec spec, Operator operator) {
    if (!spec.process().has(Key.SECOND_POINT)) {
      return null;
    }
    EquationSpec equation = spec.equation();
    if (equation.code() != null) {
      throw Key.SECOND_POINT.error("Java code cannot read a second point; give f as a formula");
    }
    int d = equation.dimension();
    RandomFormula formula =
        new RandomFormula(
            Names.constants(equation), Key.SECOND_POINT, spec.process().input(Key.SECOND_POINT), d);
    int second = new TileLayout(Quantities.of(equation), false, true).secondPointRow();
    Graph graph = new Graph();
    Node root = graph.argument(0, Rows.ROOT, Node.SCALAR);
    Node y =
        formula.at(
            graph,
            operator.sde().timeline.sampledTime(graph, graph.multiply(root, root)),
            graph.argument(0, Rows.X, d),
            1,
            0);
    return new SecondPoint(
        formula,
        Program.of(graph)
            .set(graph.argument(0, second + Rows.ROOT, Node.SCALAR), root)
            .set(graph.argument(0, second + Rows.X, d), operator.admit(graph, graph.spread(y, d)))
            .compile());
  }
}
