package mlp.internal.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * The logarithm of a node's size, which still shows the way where the node itself is 0. A switch
 * counts as 0 on the side in question, and elsewhere as a steep fall with its distance from there,
 * in standard deviations. The closeness of a product is the sum of its factors'.
 */
final class Closeness {
  /** Tuned: the fall for each standard deviation, which no smooth factor makes up for. */
  static final double STEEP = 1e15;

  /** Tuned: inside a margin, a comparison counts by a logistic curve of so many deviations. */
  private static final double SOFTNESS = 0.25;

  /** Derived: beyond this exponent a cap only guards against overflow. */
  private static final double GUARD = 700;

  /** Derived: deeper expressions would exhaust the stack, and count by their value. */
  private static final int DEPTH = 200;

  private static final Set<Op> SWITCHES =
      Set.of(
          Op.LESS,
          Op.LESS_OR_EQUAL,
          Op.EQUAL,
          Op.MIN,
          Op.MAX,
          Op.ABS,
          Op.SIGN,
          Op.FLOOR,
          Op.TANH,
          Op.ATAN,
          Op.NORMCDF);

  /** Of a switch's margin at ordinary points, by row. */
  record Usual(Node mean, Node deviation) {
    static Usual of(Graph graph, double[][] rows) {
      double[] means = new double[rows.length];
      double[] deviations = new double[rows.length];
      for (int row = 0; row < rows.length; row++) {
        double squares = 0;
        int count = 0;
        for (double value : rows[row]) {
          if (Double.isFinite(value)) {
            double gap = value - means[row];
            means[row] += gap / ++count;
            squares += gap * (value - means[row]);
          }
        }
        double deviation = Math.sqrt(squares / count);
        deviations[row] =
            deviation > 0 && Double.isFinite(deviation) ? deviation : Math.abs(means[row]);
        deviations[row] = deviations[row] > 0 ? deviations[row] : 1;
      }
      return new Usual(graph.coefficients(means), graph.coefficients(deviations));
    }
  }

  private final Graph graph;
  private final Map<Node, Usual> usual;
  private final boolean arrives;
  private final Rewriter softened;
  private final Map<Node, Node> sizes = new HashMap<>();

  /** Unless it {@code arrives}, a switch goes on rising on the side in question. */
  Closeness(Graph graph, Map<Node, Usual> usual, boolean arrives) {
    this.graph = graph;
    this.usual = usual;
    this.arrives = arrives;
    this.softened = new Rewriter(graph, Map.of(), this::soften);
  }

  static boolean isSwitch(Node node) {
    return node.kind instanceof Node.Mapped mapped && SWITCHES.contains(mapped.op());
  }

  private static boolean isComparison(Node node) {
    return node.is(Op.LESS) || node.is(Op.LESS_OR_EQUAL);
  }

  /** Says whether a node can be 0 or large because an argument is. */
  static boolean passesOn(Node node) {
    return !(node.kind instanceof Node.Mapped mapped)
        || Set.of(Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.SELECT).contains(mapped.op());
  }

  /** Above 0 where a comparison holds, or where the first argument of another switch is larger. */
  static Node margin(Graph graph, Node node, List<Node> arguments) {
    Node a = arguments.get(0);
    if (arguments.size() == 1) {
      return a;
    }
    return isComparison(node)
        ? graph.subtract(arguments.get(1), a)
        : graph.subtract(a, arguments.get(1));
  }

  /** Of a switch to a side, ±1, of its margin; with the side 0, of any node's size. */
  Node of(Node node, int side) {
    return side == 0 ? size(node, DEPTH) : toSide(node, side);
  }

  private Node toSide(Node node, int side) {
    Usual own = Objects.requireNonNull(usual.get(node));
    Node margin = margin(graph, node, node.arguments);
    Node soft = margin(graph, node, node.arguments.stream().map(softened::copy).toList());
    Node zero = graph.constant(0);
    Node there;
    if (node.is(Op.FLOOR)) {
      Node edge = graph.add(graph.map(Op.FLOOR, own.mean), graph.constant(Math.max(0, side)));
      soft = graph.subtract(soft, edge);
      there = graph.map(Op.LESS, zero, graph.multiply(side, graph.subtract(margin, edge)));
    } else if (isComparison(node) || node.is(Op.EQUAL)) {
      soft = node.is(Op.EQUAL) ? graph.multiply(-1, graph.map(Op.ABS, soft)) : soft;
      there = side > 0 ? node : graph.subtract(graph.constant(1), node);
    } else {
      there = graph.map(Op.LESS, zero, graph.multiply(side, margin));
    }
    Node y = graph.divide(graph.multiply(side, soft), own.deviation);
    // It rises with y, and stays below 0 even where softening has moved the edge.
    Node fall =
        graph.subtract(y, graph.map(Op.SQRT, graph.add(graph.multiply(y, y), graph.constant(1))));
    return graph.multiply(STEEP, arrives ? graph.map(Op.SELECT, there, zero, fall) : fall);
  }

  /** A count of comparisons would otherwise be the same at most points. */
  private @Nullable Node soften(Node node, List<Node> arguments) {
    Usual own = usual.get(node);
    if (own == null || !isComparison(node)) {
      return null;
    }
    Node y = graph.divide(margin(graph, node, arguments), graph.multiply(-SOFTNESS, own.deviation));
    Node decay = graph.map(Op.EXP, graph.map(Op.MIN, y, graph.constant(GUARD / 2)));
    return graph.divide(graph.constant(1), graph.add(graph.constant(1), decay));
  }

  private Node size(Node node, int depth) {
    Node known = sizes.get(node);
    if (known == null) {
      Node special = depth == 0 || node.isClosed() ? null : byArguments(node, depth - 1);
      known = special != null ? special : logOfSize(node);
      sizes.put(node, known);
    }
    return known;
  }

  private Node logOfSize(Node node) {
    return graph.map(
        Op.LOG, graph.map(Op.MAX, graph.map(Op.ABS, node), graph.constant(Double.MIN_NORMAL)));
  }

  private @Nullable Node byArguments(Node node, int depth) {
    if (node.arguments.isEmpty()) {
      return null;
    }
    Node a = node.argument(0);
    Node b = node.argument(node.arguments.size() - 1);
    if (node.kind instanceof Node.Reduced reduced) {
      Node rows = graph.spread(size(a, depth), a.length());
      return switch (reduced.reduction()) {
        case PRODUCT -> graph.sum(rows);
        case MIN -> isComparison(a) ? graph.sum(rows) : null;
        case SUM, MAX -> graph.reduce(Reduction.MAX, rows);
        case DOT -> graph.reduce(Reduction.MAX, graph.add(rows, size(b, depth)));
      };
    }
    if (!(node.kind instanceof Node.Mapped mapped)) {
      return null;
    }
    boolean switches = usual.containsKey(node);
    return switch (mapped.op()) {
      case LESS, LESS_OR_EQUAL, EQUAL -> switches ? toSide(node, 1) : null;
      case MIN, MAX -> {
        boolean firstIsLarger = b.is(0) == node.is(Op.MAX);
        yield switches && (a.is(0) || b.is(0)) ? toSide(node, firstIsLarger ? 1 : -1) : null;
      }
      case MULTIPLY -> graph.add(size(a, depth), size(b, depth));
      case DIVIDE -> graph.subtract(size(a, depth), sizeOfSum(b, depth));
      case SUBTRACT -> a.is(1) ? negation(b) : null;
      case SELECT -> branch(node, depth);
      case POWER -> graph.multiply(b, sizeOfSum(a, depth));
      case EXP -> unguarded(a);
      default -> null;
    };
  }

  /** As its largest term, if one is an exponential, which may overflow. */
  private Node sizeOfSum(Node node, int depth) {
    return node.is(Op.ADD) && node.arguments.stream().anyMatch(term -> term.is(Op.EXP))
        ? graph.map(Op.MAX, size(node.argument(0), depth), size(node.argument(1), depth))
        : size(node, depth);
  }

  private static Node unguarded(Node exponent) {
    return exponent.is(Op.MIN) && exponent.argument(1).is(GUARD) ? exponent.argument(0) : exponent;
  }

  private @Nullable Node negation(Node condition) {
    return isComparison(condition) && usual.containsKey(condition) ? toSide(condition, -1) : null;
  }

  private @Nullable Node branch(Node select, int depth) {
    Node condition = select.argument(0);
    if (select.argument(2).is(0)) {
      return graph.add(size(condition, depth), size(select.argument(1), depth));
    }
    Node otherwise = select.argument(1).is(0) ? negation(condition) : null;
    return otherwise == null ? null : graph.add(otherwise, size(select.argument(2), depth));
  }
}
