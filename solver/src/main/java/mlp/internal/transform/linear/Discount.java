package mlp.internal.transform.linear;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Timeline;

/**
 * The equation for v = e^A u, where A(t) integrates a slope of f from the point to t. That slope
 * has left f, and v is u at the point.
 *
 * @param inputs the variables that the exponents and the rests are written in
 * @param exponents A, for each unknown
 * @param rests what is left of f, as a function of u
 */
record Discount(
    Formulas original, Inputs inputs, List<Node> exponents, List<Node> rests, Timeline timeline)
    implements Formulas {

  private Node factor(Graph graph, int unknown, Node t, double sign) {
    Node exponent = new Expression(exponents.get(unknown), List.of(inputs.t())).at(graph, t);
    return graph.rounded(graph.map(Op.EXP, graph.multiply(sign, exponent)));
  }

  private List<Node> discounted(Graph graph, Node t, List<Node> values) {
    return IntStream.range(0, values.size())
        .mapToObj(k -> graph.times(factor(graph, k, t, 1), values.get(k)))
        .toList();
  }

  @Override
  public List<Node> f(Graph graph, Inputs at) {
    Map<Node, Node> values =
        new HashMap<>(Map.of(inputs.t(), at.t(), inputs.x(), at.x(), inputs.y(), at.y()));
    for (int k = 0; k < rests.size(); k++) {
      Node back = factor(graph, k, at.t(), -1);
      values.put(inputs.u().get(k), graph.times(back, at.u().get(k)));
      values.put(inputs.du().get(k), graph.times(back, at.du().get(k)));
      values.put(inputs.uy().get(k), graph.times(back, at.uy().get(k)));
    }
    return discounted(
        graph, at.t(), rests.stream().map(new Rewriter(graph, values)::copy).toList());
  }

  @Override
  public List<Node> g(Graph graph, Node x) {
    return discounted(graph, graph.constant(timeline.convert(0)), original.g(graph, x));
  }

  /** The operator with the values of v on its walls and its dates. */
  Operator values(Operator operator) {
    Boundary walls = operator.boundary();
    Operator.Values change = (graph, t, x, values) -> discounted(graph, t, values);
    Operator dated = operator.withDatedValues(change);
    return walls == null || walls.values().isEmpty()
        ? dated
        : dated.withWallValues(rests.size(), change);
  }

  /** Of v, given those of u. */
  LinearTerms terms(List<Node> potentials, List<Node> sources) {
    return (graph, t, x) -> {
      Rewriter at = new Rewriter(graph, Map.of(inputs.t(), t, inputs.x(), x));
      return new LinearTerms.Values(
          graph.constant(0),
          potentials.stream().map(at::copy).toList(),
          discounted(graph, t, sources.stream().map(at::copy).toList()));
    };
  }
}
