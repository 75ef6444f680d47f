package mlp.internal.formula;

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

  /**
   * The most that such terms may do; 0 without any.
   *
   * @param height the largest range
   * @param slope the largest range over the width of its switch
   */
  public record Size(double height, double slope) {
    public static final Size NONE = new Size(0, 0);

    public Size orLarger(Size other) {
      return new Size(Math.max(height, other.height), Math.max(slope, other.slope));
    }

    public Size times(double factor) {
      return new Size(height * factor, slope * factor);
    }
  }

  /** Each variable takes its values in its domain. */
  public static Size of(Graph graph, Node formula, Node x, Map<Node, Interval> domains) {
    Analysis shape = new Analysis(graph, List.of(formula), domains);
    // The constant factors between x and a node, and between x and its steepest switch.
    double[] stretch = new double[graph.size()];
    double[] steepness = new double[graph.size()];
    Size[] sizes = new Size[graph.size()];
    for (Node node : graph.neededBy(List.of(formula))) {
      OptionalDouble factor = linearFactor(node);
      stretch[node.id] = node.sameAs(x) ? 1 : largest(node, stretch) * factor.orElse(1);
      boolean own = node.kind instanceof Node.Mapped mapped && SWITCHING.contains(mapped.op());
      steepness[node.id] = Math.max(own ? stretch[node.id] : 0, largest(node, steepness));
      double range = shape.interval(node).high() - shape.interval(node).low();
      if (steepness[node.id] == 0) {
        sizes[node.id] = Size.NONE;
      } else if (factor.isPresent()) {
        sizes[node.id] =
            node.arguments.stream()
                .map(each -> sizes[each.id])
                .reduce(Size.NONE, Size::orLarger)
                .times(factor.getAsDouble());
      } else {
        sizes[node.id] =
            Double.isFinite(range) ? new Size(range, range * steepness[node.id]) : Size.NONE;
      }
    }
    return sizes[formula.id];
  }

  private static double largest(Node node, double[] byNode) {
    return node.arguments.stream().mapToDouble(each -> byNode[each.id]).max().orElse(0);
  }

  /** Empty unless the node is a sum of its arguments, or a multiple of one. */
  private static OptionalDouble linearFactor(Node node) {
    Optional<Node> constant = node.arguments.stream().filter(Node::isConstant).findFirst();
    if (node.is(Op.ADD) || node.is(Op.SUBTRACT) || node.is(Reduction.SUM)) {
      return OptionalDouble.of(1);
    } else if ((node.is(Op.MULTIPLY) || node.is(Reduction.DOT)) && constant.isPresent()) {
      return sizes(constant.get()).max();
    } else if (node.is(Op.DIVIDE) && node.argument(1).isConstant()) {
      return sizes(node.argument(1)).map(size -> 1 / size).max();
    }
    return OptionalDouble.empty();
  }

  private static DoubleStream sizes(Node constant) {
    return IntStream.range(0, constant.rows()).mapToDouble(row -> Math.abs(constant.value(row)));
  }
}
