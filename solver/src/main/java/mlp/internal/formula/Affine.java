package mlp.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * A single number as constant + Σ coefficient·part. A part is one of some variables, or a function
 * of them that is not affine; the constant and the coefficients read none of them.
 */
public record Affine(Node constant, Map<Node, Node> coefficients) {

  public static Affine of(Graph graph, Node result, List<Node> variables) {
    BitSet varies = graph.dependents(variables);
    Map<Node, Node> standIns = new LinkedHashMap<>();
    for (Node node : graph.neededBy(List.of(result))) {
      if (varies.get(node.id) && (node.isVariable() || !Analysis.isLinearStep(node, varies))) {
        standIns.put(node, graph.variable(node.length()));
      }
    }
    Node flat = new Rewriter(graph, standIns).copy(result);
    Set<Node> read = new HashSet<>(graph.neededBy(List.of(flat)));
    Map<Node, Node> coefficients = new LinkedHashMap<>();
    standIns.forEach(
        (part, standIn) -> {
          if (read.contains(standIn)) {
            coefficients.put(part, Derivatives.of(graph, flat, standIn));
          }
        });
    return new Affine(atZero(graph, flat, standIns.values()), coefficients);
  }

  /** A formula that is affine in some variables, where they are 0. */
  public static Node atZero(Graph graph, Node formula, Collection<Node> variables) {
    Node zero = graph.constant(0);
    Map<Node, Node> zeros = new HashMap<>();
    variables.forEach(variable -> zeros.put(variable, zero));
    Rewriter.Rule vanishing =
        (node, arguments) -> {
          boolean product = node.is(Op.MULTIPLY) || node.is(Reduction.DOT);
          boolean vanishes =
              (product && arguments.stream().anyMatch(Affine::isZero))
                  || (node.is(Op.DIVIDE) && isZero(arguments.get(0)))
                  || (node.is(Op.SELECT) && isZero(arguments.get(1)) && isZero(arguments.get(2)));
          return vanishes ? zero : null;
        };
    Node value = new Rewriter(graph, zeros, vanishing).copy(formula);
    return isZero(value) ? zero : value;
  }

  public static boolean isZero(Node node) {
    return node.isConstant()
        && IntStream.range(0, node.rows()).allMatch(row -> node.value(row) == 0);
  }

  /** 0 for a part that it lacks. */
  public Node coefficient(Graph graph, Node part) {
    return coefficients.getOrDefault(part, graph.constant(0));
  }

  /** The terms whose sum a single number is, with constant factors multiplied out. */
  public static List<Node> summands(Graph graph, Node sum) {
    List<Node> terms = new ArrayList<>();
    Deque<Map.Entry<Node, Double>> open = new ArrayDeque<>(List.of(Map.entry(sum, 1.0)));
    int most = graph.size();
    while (!open.isEmpty()) {
      Node node = open.element().getKey();
      double factor = open.pop().getValue();
      // Shared sums could multiply out without end.
      boolean opens = terms.size() + open.size() < most;
      if (opens && (node.is(Op.ADD) || node.is(Op.SUBTRACT))) {
        open.push(Map.entry(node.argument(1), node.is(Op.ADD) ? factor : -factor));
        open.push(Map.entry(node.argument(0), factor));
      } else if (node.is(Op.MULTIPLY) && node.argument(0).isConstant()) {
        open.push(Map.entry(node.argument(1), factor * node.argument(0).value(0)));
      } else if (!node.is(0)) {
        terms.add(graph.multiply(factor, node));
      }
    }
    return terms;
  }
}
