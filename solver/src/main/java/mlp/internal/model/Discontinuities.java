package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.operator.Operator;

/** Says from a job's formulas whether a small change of a path can change its sample by much. */
public final class Discontinuities {
  private Discontinuities() {}

  /** Walls alone do not count, since each path carries its chance of having stayed inside. */
  public static boolean exist(Model model) {
    Operator operator = model.operator();
    return model.spec().equation().code() != null
        || model.paths().differentiability().noPullback() != null
        || (operator.absorbingWalls() != null && operator.jumps() != null)
        || operator.roughnessOfEvents() != null
        || inFOrG(model);
  }

  private static boolean inFOrG(Model model) {
    Graph graph = new Graph();
    Node x = graph.variable(model.dimension());
    List<Node> u = variables(graph, model.unknowns(), Node.SCALAR);
    List<Node> du = variables(graph, model.unknowns(), model.dimension());
    Formulas own = model.own();
    List<Node> formulas = new ArrayList<>(own.g(graph, x));
    formulas.addAll(own.f(graph, Formulas.Inputs.local(graph.variable(Node.SCALAR), x, u, du)));
    List<Node> moving = new ArrayList<>(u);
    moving.add(x);
    return new Analysis(graph, formulas, moving, Interval.ANY).jump() != null;
  }

  private static List<Node> variables(Graph graph, int count, int length) {
    return IntStream.range(0, count).mapToObj(k -> graph.variable(length)).toList();
  }
}
