package mlp.internal.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/** What can be proved of formulas as functions of some variables. In doubt it assumes the worst. */
public final class Analysis {
  /** How deep the search for a linear form looks. */
  private static final int DEPTH = 8;

  /** Tuned: a list of so many formulas unrolls to their square, in a few milliseconds. */
  private static final int MOST_ROWS_APART = 32;

  private final List<Node> results;
  private final List<Node> nodes;
  private final BitSet varies;
  private final Map<Node, Interval> intervals = new HashMap<>();

  /** The variables take their values in {@code domain}. */
  public Analysis(Graph graph, List<Node> results, List<Node> variables, Interval domain) {
    this(
        graph,
        results,
        variables.stream().collect(Collectors.toMap(v -> v, v -> domain, (a, b) -> a)));
  }

  /** Each variable takes its values in its own domain. */
  public Analysis(Graph graph, List<Node> results, Map<Node, Interval> domains) {
    this.results = results;
    this.nodes = graph.neededBy(results);
    this.varies = graph.dependents(domains.keySet());
    for (Node node : nodes) {
      Interval domain = domains.get(node);
      intervals.put(node, domain != null ? domain : bound(node));
    }
  }

  /** An upper limit of a node's rows. Few are taken one by one, which sees their zeros. */
  public static double highest(Graph graph, Node node) {
    List<Node> rows = List.of(node);
    if (node.rows() <= MOST_ROWS_APART) {
      Unrolling unrolled = new Unrolling(graph, rows);
      rows = IntStream.range(0, node.rows()).mapToObj(row -> unrolled.row(node, row)).toList();
    }
    Analysis shape = new Analysis(graph, rows, Map.of());
    return rows.stream().mapToDouble(row -> shape.interval(row).high()).max().orElseThrow();
  }

  public Interval interval(Node node) {
    return Objects.requireNonNull(intervals.get(node));
  }

  /** Names an operation by which the results may jump, or returns null. */
  public @Nullable String jump() {
    BitSet matters = new BitSet();
    results.forEach(result -> matters.set(result.id));
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      if (!matters.get(node.id) || !varies.get(node.id)) {
        continue;
      }
      if (node.is(Op.LESS) || node.is(Op.LESS_OR_EQUAL) || node.is(Op.EQUAL)) {
        return "a comparison";
      }
      if (node.is(Op.SIGN) || node.is(Op.FLOOR)) {
        return name(node);
      }
      KnotSearch table = KnotSearch.of(node);
      if (table != null && table.jumps(node)) {
        return "a table";
      }
      boolean switches = node.is(Op.SELECT) && varies.get(node.argument(0).id);
      if (switches && !branchesMeet(node)) {
        return "an if";
      }
      // Where the branches meet, the comparison does no harm, but its two sides still might.
      (switches ? node.argument(0) : node).arguments.forEach(side -> matters.set(side.id));
      node.arguments.stream().skip(1).forEach(argument -> matters.set(argument.id));
    }
    return null;
  }

  /** Names an operation whose derivative may have no finite variance, or returns null. */
  public @Nullable String singularity() {
    return nodes.stream().filter(this::isSingular).findFirst().map(Analysis::name).orElse(null);
  }

  /** Says why the slope of the results, which have a name, does not show all of their change. */
  public @Nullable String roughness(String name) {
    String jump = jump();
    String singularity = singularity();
    return jump != null
        ? name + " may jump, by " + jump
        : singularity != null
            ? "the slope of " + name + " may be unbounded, by " + singularity
            : null;
  }

  /** Says whether the slope of the results may jump, or be unbounded. */
  public boolean hasKink() {
    return jump() != null
        || singularity() != null
        || nodes.stream().anyMatch(node -> varies.get(node.id) && isKink(node));
  }

  private boolean isKink(Node node) {
    return node.kind instanceof Node.LookUp
        || Stream.of(Op.ABS, Op.MIN, Op.MAX, Op.SELECT).anyMatch(node::is)
        || node.is(Reduction.MIN)
        || node.is(Reduction.MAX)
        || ((node.is(Op.SQRT) || node.is(Op.POWER)) && !interval(node.argument(0)).positive());
  }

  /** Says whether the results are affine in the variables. */
  public boolean isAffine() {
    return nodes.stream().allMatch(node -> isLinearStep(node, varies));
  }

  /** Says whether a node is affine in those of its arguments that vary. */
  static boolean isLinearStep(Node node, BitSet varies) {
    long varying = node.arguments.stream().filter(argument -> varies.get(argument.id)).count();
    return varying == 0
        || node.is(Op.ADD)
        || node.is(Op.SUBTRACT)
        || node.is(Reduction.SUM)
        || node.kind instanceof Node.Slice
        || node.kind instanceof Node.Embedded
        || node.kind instanceof Node.MatrixProduct
        || (varying == 1 && (node.is(Op.MULTIPLY) || node.is(Reduction.DOT)))
        || (node.is(Op.DIVIDE) && !varies.get(node.argument(1).id))
        || (node.is(Op.SELECT) && !varies.get(node.argument(0).id));
  }

  /** Says whether the results have a value all over the variables' domains. */
  public boolean isTotal() {
    return nodes.stream().allMatch(node -> node.arguments.isEmpty() || hasValue(node));
  }

  private boolean hasValue(Node node) {
    Interval a = interval(node.argument(0));
    Interval b = interval(node.argument(node.arguments.size() - 1));
    if (node.is(Op.SQRT) || node.is(Op.POWER)) {
      return a.positive() || (a.low() >= 0 && b.low() >= 0);
    }
    return !isSingular(node);
  }

  private static String name(Node node) {
    Op op = ((Node.Mapped) node.kind).op();
    return op == Op.DIVIDE
        ? "a division"
        : op == Op.POWER ? "a power" : op.name().toLowerCase(Locale.ROOT);
  }

  private boolean isSingular(Node node) {
    if (!(node.kind instanceof Node.Mapped mapped) || !varies.get(node.id)) {
      return false;
    }
    Node a = node.argument(0);
    Node b = node.argument(node.arguments.size() - 1);
    return switch (mapped.op()) {
      case DIVIDE -> varies.get(b.id) && !interval(b).excludesZero();
      case LOG -> !interval(a).positive();
      case SQRT -> !interval(a).positive() && !isSumOfSquares(a, DEPTH);
      // The square of the slope of |y|^p is integrable at 0 only for p > ½.
      case POWER -> !interval(a).positive() && (varies.get(b.id) || interval(b).low() <= 0.5);
      case TAN -> !(interval(a).low() > -Math.PI / 2 && interval(a).high() < Math.PI / 2);
      default -> false;
    };
  }

  /** The root of such a sum is a norm, which is as smooth as what it measures. */
  private boolean isSumOfSquares(Node node, int depth) {
    if (isSquare(node) || (!varies.get(node.id) && interval(node).low() >= 0)) {
      return true;
    }
    boolean keepsForm =
        node.is(Op.ADD) || node.is(Op.MULTIPLY) || node.is(Op.DIVIDE) || node.is(Reduction.SUM);
    return keepsForm
        && depth > 0
        && node.arguments.stream().allMatch(argument -> isSumOfSquares(argument, depth - 1));
  }

  private static boolean isSquare(Node node) {
    return (node.is(Op.MULTIPLY) || node.is(Reduction.DOT))
        && node.argument(0).sameAs(node.argument(1));
  }

  /** True for if(a &lt; b, p, q) when p − q is a multiple of a − b. */
  private static boolean branchesMeet(Node select) {
    Node condition = select.argument(0);
    if (!condition.is(Op.LESS) && !condition.is(Op.LESS_OR_EQUAL)) {
      return false;
    }
    Map<Integer, Double> edge = difference(condition.argument(0), condition.argument(1));
    Map<Integer, Double> gap = difference(select.argument(1), select.argument(2));
    return gap.keySet().equals(edge.keySet())
        && gap.entrySet().stream()
                .map(term -> term.getValue() / edge.getOrDefault(term.getKey(), Double.NaN))
                .distinct()
                .count()
            <= 1;
  }

  /** a − b as coefficients by node id, with the constant term under −1. */
  private static Map<Integer, Double> difference(Node a, Node b) {
    Map<Integer, Double> form = new HashMap<>();
    expand(a, 1, form, DEPTH);
    expand(b, -1, form, DEPTH);
    form.values().removeIf(coefficient -> coefficient == 0);
    return form;
  }

  private static void expand(Node node, double factor, Map<Integer, Double> form, int depth) {
    if (node.isConstant() && node.isScalar()) {
      form.merge(-1, factor * node.value(0), Double::sum);
    } else if (depth > 0 && (node.is(Op.ADD) || node.is(Op.SUBTRACT))) {
      expand(node.argument(0), factor, form, depth - 1);
      expand(node.argument(1), node.is(Op.ADD) ? factor : -factor, form, depth - 1);
    } else if (depth > 0
        && node.is(Op.MULTIPLY)
        && node.argument(0).isConstant()
        && node.argument(0).isScalar()) {
      expand(node.argument(1), factor * node.argument(0).value(0), form, depth - 1);
    } else {
      form.merge(node.id, factor, Double::sum);
    }
  }

  private Interval bound(Node node) {
    if (node.kind instanceof Node.Constant constant) {
      DoubleSummaryStatistics values = Arrays.stream(constant.values()).summaryStatistics();
      return Interval.of(values.getMin(), values.getMax());
    }
    KnotSearch table = KnotSearch.of(node);
    if (table != null) {
      return table.range(node);
    }
    List<Interval> arguments = node.arguments.stream().map(this::interval).toList();
    if (node.kind instanceof Node.Mapped mapped) {
      return isSquare(node) ? arguments.get(0).squared() : Interval.of(mapped.op(), arguments);
    }
    if (!(node.kind instanceof Node.Reduced reduced)) {
      return node.kind instanceof Node.Slice ? arguments.get(0) : Interval.ANY;
    }
    Interval a = arguments.get(0);
    Interval count = Interval.of(node.argument(0).rows(), node.argument(0).rows());
    return switch (reduced.reduction()) {
      case SUM -> a.times(count);
      case DOT -> (isSquare(node) ? a.squared() : a.times(arguments.get(1))).times(count);
      case PRODUCT ->
          a.low() >= 0 && a.high() <= 1
              ? Interval.of(0, 1).orPositiveIf(a.positive())
              : a.positive() ? Interval.POSITIVE : Interval.ANY;
      case MIN, MAX -> a;
    };
  }
}
