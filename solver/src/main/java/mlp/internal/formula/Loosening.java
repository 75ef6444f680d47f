package mlp.internal.formula;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * Gives a formula parameters, which leave it as it is while they are 0. Each term of a sum gains a
 * factor e^θ, and the argument of each smooth function a factor and, if any number suits it, a
 * shift. A vector of unequal weights may bend.
 */
public final class Loosening {
  private static final Set<Op> TOTAL =
      Set.of(Op.EXP, Op.SIN, Op.COS, Op.ATAN, Op.SINH, Op.COSH, Op.TANH, Op.NORMCDF);

  private Loosening() {}

  /**
   * Loosens what depends on x, and the whole.
   *
   * @param parameters gives a new one each time; it is asked in the same order for equal formulas
   */
  public static Node of(Graph graph, Node formula, Node x, Supplier<Node> parameters) {
    BitSet varies = graph.dependents(List.of(x));
    UnaryOperator<Node> scaled = node -> graph.multiply(graph.map(Op.EXP, parameters.get()), node);
    UnaryOperator<Node> moved = node -> graph.add(scaled.apply(node), parameters.get());
    Rewriter.Rule rule =
        (node, arguments) -> {
          boolean product = node.is(Op.MULTIPLY) || node.is(Reduction.DOT);
          int weights =
              !product ? -1 : isUneven(arguments.get(0)) ? 0 : isUneven(arguments.get(1)) ? 1 : -1;
          if (varies.get(node.id) && weights >= 0) {
            Node bent = bent(graph, arguments.get(weights), parameters);
            Node other = arguments.get(1 - weights);
            return node.isScalar() ? graph.dot(bent, other) : graph.multiply(bent, other);
          }
          if (!varies.get(node.id) || !(node.kind instanceof Node.Mapped mapped)) {
            return null;
          } else if (node.is(Op.ADD) || node.is(Op.SUBTRACT)) {
            return graph.map(
                mapped.op(), scaled.apply(arguments.get(0)), scaled.apply(arguments.get(1)));
          }
          return TOTAL.contains(mapped.op())
              ? graph.map(mapped.op(), moved.apply(arguments.get(0)))
              : null;
        };
    return moved.apply(new Rewriter(graph, Map.of(), rule).copy(formula));
  }

  private static boolean isUneven(Node node) {
    return node.isConstant()
        && IntStream.range(0, node.rows()).anyMatch(row -> node.value(row) != node.value(0));
  }

  /** w·exp(θ₁z + θ₂z²), where z is w over its largest entry. */
  private static Node bent(Graph graph, Node weights, Supplier<Node> parameters) {
    Node z = graph.divide(weights, graph.reduce(Reduction.MAX, graph.map(Op.ABS, weights)));
    Node exponent =
        graph.multiply(z, graph.add(parameters.get(), graph.multiply(parameters.get(), z)));
    return graph.multiply(weights, graph.map(Op.EXP, exponent));
  }
}
