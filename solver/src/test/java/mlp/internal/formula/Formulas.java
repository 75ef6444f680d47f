package mlp.internal.formula;

import java.util.List;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Input;

/** A formula of x in three dimensions, with the parameters lambda, w and A. */
final class Formulas {
  private final Graph graph = new Graph();
  private final Node x = graph.argument(0, 0, 3);
  private final Node result;

  Formulas(String text) {
    Scope scope = new Scope(graph).bind("x", () -> x).bind("d", () -> graph.constant(3));
    scope.bind("pi", () -> graph.constant(Math.PI));
    scope.declare("parameters.lambda", "lambda", new Input.Scalar(2));
    scope.declare("parameters.w", "w", new Input.Vector(new double[] {0.5, -1, 2}));
    scope.declare(
        "parameters.A", "A", new Input.Matrix(new double[][] {{1, 2, 0}, {0, 1, 3}, {-1, 0, 1}}));
    scope.declare("definitions.loop", "loop", new Input.Formula("1 + loop"));
    result = scope.parse("f", text);
  }

  double at(double... point) {
    return evaluate(result, result.rows(), point)[0];
  }

  double[] gradient(double... point) {
    Node scalar = result.isScalar() ? result : graph.sum(result);
    return evaluate(Derivatives.pullBack(graph, scalar, graph.constant(1), x), 3, point);
  }

  /** μ·∇ + ½ tr(C∇²), applied to the formula, for a constant μ and C. */
  double generator(double[] drift, double[][] covariance, double... point) {
    Ito ito =
        new Ito(
            graph,
            graph.variable(Node.SCALAR),
            1,
            x,
            graph.vector(drift),
            List.of(new Ito.Part(graph.constant(1), (i, j) -> covariance[i][j], false)),
            v -> graph.product(covariance, v));
    return evaluate(ito.generator(result), 1, point)[0];
  }

  Analysis analysis() {
    return new Analysis(graph, List.of(result), List.of(x), Interval.ANY);
  }

  private double[] evaluate(Node node, int rows, double[] point) {
    Workspace tiles = new Workspace(ScalarKernel.INSTANCE, 16);
    Routine routine = Program.of(graph).set(graph.argument(1, 0, rows), node).compile().bind(tiles);
    int in = tiles.push(3);
    int out = tiles.push(rows);
    for (int i = 0; i < 3; i++) {
      tiles.fill(tiles.row(in, i), 1, point[i]);
    }
    routine.run(in, out, 0);
    return tiles.readLane(out, 5, new double[rows]);
  }
}
