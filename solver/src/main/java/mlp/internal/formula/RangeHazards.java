package mlp.internal.formula;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/**
 * Finds where a formula may leave the range of doubles on its way to a result within it, as
 * prod(x)^(1/d) and log(1 + exp(x)) do, and builds the alarm that tells when it has.
 */
public final class RangeHazards {
  /** Below this degree, a polynomial overflows only for arguments above 1e38. */
  private static final int RISKY_DEGREE = 8;

  /** This over a number is infinite if that is below 1e-290, where digits are about to be lost. */
  private static final double UNDERFLOW_GAIN = 1e18;

  private static final double LARGE = 1e290;

  private final Graph graph;
  private final Analysis analysis;

  /** The nodes that may be huge or tiny, with their degree; an exponential has the risky one. */
  private final Map<Node, Integer> degrees = new HashMap<>();

  private final Set<Node> alarms = new LinkedHashSet<>();

  public RangeHazards(Graph graph, List<Node> results, Analysis analysis) {
    this.graph = graph;
    this.analysis = analysis;
    for (Node node : graph.neededBy(results)) {
      degrees.put(node, Math.min(RISKY_DEGREE, degree(node)));
      if (!keepsRangeErrors(node)) {
        for (int i = 0; i < node.arguments.size(); i++) {
          watch(node, i);
        }
      }
    }
  }

  public boolean exist() {
    return !alarms.isEmpty();
  }

  /** 1, or NaN where a hazard has struck, for uses that cannot compute again. It has no slope. */
  public Node oneUnlessStruck() {
    return graph.map(Op.LESS, graph.subtract(alarm(), alarm()), graph.constant(1));
  }

  /** A number that is not finite if a hazard has struck. */
  Node alarm() {
    return alarms.stream()
        .map(node -> node.isScalar() ? node : graph.reduce(Reduction.SUM, node))
        .reduce(graph.constant(0), graph::add);
  }

  private int degree(Node node) {
    if (node.arguments.isEmpty() || node.kind instanceof Node.LookUp) {
      return node.isConstant() ? 0 : 1;
    }
    int most = node.arguments.stream().mapToInt(this::degreeOf).max().orElseThrow();
    if (node.is(Op.MULTIPLY) || node.is(Op.DIVIDE) || node.is(Reduction.DOT)) {
      return node.isClosed()
          ? RISKY_DEGREE
          : degreeOf(node.argument(0)) + degreeOf(node.argument(1));
    } else if (node.is(Reduction.PRODUCT)) {
      return node.isClosed() ? RISKY_DEGREE : most * node.argument(0).rows();
    } else if (node.is(Op.POWER)) {
      Interval exponent = analysis.interval(node.argument(1));
      double size = Math.max(-exponent.low(), exponent.high());
      return (int)
          Math.min(RISKY_DEGREE, node.isClosed() ? RISKY_DEGREE : Math.max(1, most) * size + 1);
    } else if (node.is(Op.EXP) || node.is(Op.SINH) || node.is(Op.COSH)) {
      return RISKY_DEGREE;
    }
    boolean keepsSize =
        !(node.kind instanceof Node.Mapped)
            || node.is(Op.ADD)
            || node.is(Op.SUBTRACT)
            || node.is(Op.ABS)
            || node.is(Op.MIN)
            || node.is(Op.MAX)
            || node.is(Op.SELECT);
    return keepsSize ? most : 1;
  }

  private int degreeOf(Node node) {
    return degrees.getOrDefault(node, 0);
  }

  /** True if an infinite argument makes the node infinite as well, and rightly so. */
  private boolean keepsRangeErrors(Node node) {
    boolean arithmetic =
        node.is(Op.ADD) || node.is(Op.SUBTRACT) || node.is(Reduction.SUM) || node.is(Op.ABS);
    boolean scaling =
        (node.is(Op.MULTIPLY) || node.is(Reduction.DOT))
            && node.arguments.stream().anyMatch(a -> degreeOf(a) < RISKY_DEGREE);
    return arithmetic
        || scaling
        || (node.is(Op.DIVIDE) && degreeOf(node.argument(1)) < RISKY_DEGREE)
        || node.kind instanceof Node.Slice;
  }

  private void watch(Node node, int index) {
    Node argument = node.argument(index);
    if (degreeOf(argument) < RISKY_DEGREE) {
      return;
    }
    Interval bounds = analysis.interval(argument);
    // The cap in logistic lets its exponential reach 1e304, and no further.
    if (!Double.isFinite(bounds.high() - bounds.low())) {
      alarms.add(argument);
    }
    boolean magnifiesTiny =
        node.is(Op.LOG)
            || node.is(Op.SQRT)
            || node.is(index == 0 ? Op.POWER : Op.DIVIDE)
            || node.is(Op.SIGN)
            || ((node.is(Op.LESS) || node.is(Op.LESS_OR_EQUAL))
                && (degreeOf(node.argument(1 - index)) == RISKY_DEGREE
                    || node.argument(1 - index).is(0)));
    if (magnifiesTiny && bounds.low() < 1 / LARGE && bounds.high() > -1 / LARGE) {
      alarms.add(graph.map(Op.DIVIDE, graph.constant(UNDERFLOW_GAIN), argument));
    }
  }
}
