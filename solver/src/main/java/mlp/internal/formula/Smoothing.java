package mlp.internal.formula;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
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
  private final UnaryOperator<Node> width;

  /** Whether each kink becomes its mean under normal noise of the size δ. */
  private final boolean normal;

  private Smoothing(Graph graph, UnaryOperator<Node> width, boolean normal) {
    this.normal = normal;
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
    return by(graph, formula, variables, gap -> graph.constant(width.applyAsDouble(gap)));
  }

  /** The same with each δ as a formula. */
  public static Node by(
      Graph graph, Node formula, List<Node> variables, UnaryOperator<Node> width) {
    return new Smoothing(graph, width, false).apply(formula, variables);
  }

  /** The same as diffusion does it: |y| becomes E|y + δξ| for a standard normal ξ. */
  public static Node diffused(
      Graph graph, Node formula, List<Node> variables, UnaryOperator<Node> width) {
    return new Smoothing(graph, width, true).apply(formula, variables);
  }

  private Node apply(Node formula, List<Node> variables) {
    BitSet varies = graph.dependents(variables);
    Rewriter.Rule rule =
        (node, arguments) -> varies.get(node.id) ? smooth(node, arguments, varies) : null;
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
      case SIGN ->
          normal
              ? graph.subtract(graph.multiply(2, step(a)), graph.constant(1))
              : graph.divide(a, size(a));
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
        Node delta = width.apply(graph.map(Op.SQRT, a));
        yield graph.map(Op.SQRT, graph.add(a, graph.multiply(delta, delta)));
      }
      default -> null;
    };
  }

  private Node size(Node y) {
    Node delta = width.apply(y);
    if (normal) {
      Node z = graph.divide(y, delta);
      Node density = graph.map(Op.EXP, graph.multiply(-0.5, graph.multiply(z, z)));
      Node sign = graph.subtract(graph.multiply(2, graph.map(Op.NORMCDF, z)), graph.constant(1));
      return graph.add(
          graph.multiply(y, sign),
          graph.multiply(graph.multiply(Math.sqrt(2 / Math.PI), delta), density));
    }
    return graph.map(Op.SQRT, graph.add(graph.multiply(y, y), graph.multiply(delta, delta)));
  }

  private Node step(Node y) {
    return normal
        ? graph.map(Op.NORMCDF, graph.divide(y, width.apply(y)))
        : graph.add(graph.constant(0.5), graph.multiply(0.5, graph.divide(y, size(y))));
  }

  /** The shift by the largest entry changes nothing but the range of the exponentials. */
  private Node logSumExp(Node vector, int sign) {
    Node signed = graph.multiply(sign, vector);
    Node top = graph.reduce(Reduction.MAX, signed);
    Node below = graph.subtract(signed, top);
    Node temperature = width.apply(below);
    Node terms =
        graph.map(
            Op.EXP,
            graph.map(
                Op.MAX,
                graph.multiply(graph.divide(graph.constant(1), temperature), below),
                graph.constant(-Elementary.EXP_RANGE + 1)));
    return graph.multiply(
        sign, graph.add(top, graph.multiply(temperature, graph.map(Op.LOG, graph.sum(terms)))));
  }
}
