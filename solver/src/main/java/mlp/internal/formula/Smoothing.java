package mlp.internal.formula;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Rounds off the kinks and jumps of a formula, for uses in which any smooth function near it will
 * do. Each |y| becomes √(y² + δ²), and the other operations follow from that.
 */
public final class Smoothing {
  private final Graph graph;
  private final ToDoubleFunction<Node> width;

  private Smoothing(Graph graph, ToDoubleFunction<Node> width) {
    this.graph = graph;
    this.width = width;
  }

  /**
   * Smooths what depends on the variables. A floor is left out of the derivative, as it is flat.
   *
   * @param width gives the δ for a y; it is asked in the same order each time
   */
  public static Node of(
      Graph graph, Node formula, List<Node> variables, ToDoubleFunction<Node> width) {
    BitSet varies = graph.dependents(variables);
    Smoothing smoothing = new Smoothing(graph, width);
    Rewriter.Rule rule =
        (node, arguments) -> varies.get(node.id) ? smoothing.smooth(node, arguments, varies) : null;
    return new Rewriter(graph, Map.of(), rule).copy(formula);
  }

  private @Nullable Node smooth(Node node, List<Node> arguments, BitSet varies) {
    if (node.is(Reduction.MAX) || node.is(Reduction.MIN)) {
      return logSumExp(arguments.get(0), node.is(Reduction.MAX) ? 1 : -1);
    }
    if (!(node.kind instanceof Node.Mapped mapped)) {
      return null;
    }
    Node a = arguments.get(0);
    Node b = arguments.get(arguments.size() - 1);
    return switch (mapped.op()) {
      case ABS -> size(a);
      case SIGN -> graph.divide(a, size(a));
      case MAX -> graph.multiply(0.5, graph.add(graph.add(a, b), size(graph.subtract(a, b))));
      case MIN -> graph.multiply(0.5, graph.subtract(graph.add(a, b), size(graph.subtract(a, b))));
      case LESS, LESS_OR_EQUAL -> step(graph.subtract(b, a));
      case EQUAL -> graph.constant(0);
      case FLOOR -> graph.subtract(a, graph.constant(0.5));
      case SELECT ->
          varies.get(node.argument(0).id)
              ? graph.add(b, graph.multiply(a, graph.subtract(arguments.get(1), b)))
              : null;
      case SQRT -> {
        double delta = width.applyAsDouble(graph.map(Op.SQRT, a));
        yield graph.map(Op.SQRT, graph.add(a, graph.constant(delta * delta)));
      }
      default -> null;
    };
  }

  private Node size(Node y) {
    double delta = width.applyAsDouble(y);
    return graph.map(Op.SQRT, graph.add(graph.multiply(y, y), graph.constant(delta * delta)));
  }

  private Node step(Node y) {
    return graph.add(graph.constant(0.5), graph.multiply(0.5, graph.divide(y, size(y))));
  }

  /** The shift by the largest entry changes nothing but the range of the exponentials. */
  private Node logSumExp(Node vector, int sign) {
    Node signed = graph.multiply(sign, vector);
    Node top = graph.reduce(Reduction.MAX, signed);
    Node below = graph.subtract(signed, top);
    double temperature = width.applyAsDouble(below);
    Node terms =
        graph.map(
            Op.EXP,
            graph.map(
                Op.MAX,
                graph.multiply(1 / temperature, below),
                graph.constant(-Elementary.EXP_RANGE + 1)));
    return graph.multiply(
        sign, graph.add(top, graph.multiply(temperature, graph.map(Op.LOG, graph.sum(terms)))));
  }
}
