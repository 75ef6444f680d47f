package mlp.internal.formula;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * Finds the bounded terms of a sum that switch with x: by a jump, a kink or a function that
 * saturates. Such a term may be at its height on a thin set alone, which no sample has met.
 */
public final class Switches {
  private static final Set<Op> SWITCHING =
      EnumSet.of(
          Op.LESS,
          Op.LESS_OR_EQUAL,
          Op.FLOOR,
          Op.SIGN,
          Op.MIN,
          Op.MAX,
          Op.ABS,
          Op.TANH,
          Op.ATAN,
          Op.NORMCDF);

  private Switches() {}

  /** The largest range of such a term, or 0. Each variable takes its values in its domain. */
  public static double height(Graph graph, Node formula, Node x, Map<Node, Interval> domains) {
    Analysis shape = new Analysis(graph, List.of(formula), domains);
    BitSet moves = new BitSet();
    BitSet switches = new BitSet();
    double[] heights = new double[graph.size()];
    for (Node node : graph.neededBy(List.of(formula))) {
      moves.set(
          node.id, node.sameAs(x) || node.arguments.stream().anyMatch(each -> moves.get(each.id)));
      boolean own = node.kind instanceof Node.Mapped mapped && SWITCHING.contains(mapped.op());
      switches.set(
          node.id,
          (own && moves.get(node.id))
              || node.arguments.stream().anyMatch(each -> switches.get(each.id)));
      double range = shape.interval(node).high() - shape.interval(node).low();
      heights[node.id] =
          !switches.get(node.id)
              ? 0
              : ofTerms(node, heights).orElse(Double.isFinite(range) ? range : 0);
    }
    return heights[formula.id];
  }

  /** Empty unless the node is a sum of its arguments, or a multiple of one. */
  private static OptionalDouble ofTerms(Node node, double[] heights) {
    double highest = node.arguments.stream().mapToDouble(each -> heights[each.id]).max().orElse(0);
    Optional<Node> constant = node.arguments.stream().filter(Node::isConstant).findFirst();
    if (node.is(Op.ADD) || node.is(Op.SUBTRACT) || node.is(Reduction.SUM)) {
      return OptionalDouble.of(highest);
    } else if ((node.is(Op.MULTIPLY) || node.is(Reduction.DOT)) && constant.isPresent()) {
      return sizes(constant.get()).map(size -> highest * size).max();
    } else if (node.is(Op.DIVIDE) && node.argument(1).isConstant()) {
      return sizes(node.argument(1)).map(size -> highest / size).max();
    }
    return OptionalDouble.empty();
  }

  private static DoubleStream sizes(Node constant) {
    return IntStream.range(0, constant.rows()).mapToDouble(row -> Math.abs(constant.value(row)));
  }
}
