package mlp.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parts of formulas that sleep at ordinary points: a comparison or a kink that stays on
 * one side, an exponential or a quotient whose mean a few points carry, and products of such.
 */
public final class Leads {
  /**
   * The way to where one part wakes.
   *
   * @param closeness as in {@link Closeness}
   * @param pull rises with it, and has a slope even where the part is awake
   * @param switches whether the part wakes at once, as under a comparison
   * @param swing by how much the formulas change at the points if the part takes its extremes
   */
  public record Lead(Node closeness, Node pull, boolean switches, DoubleSupplier swing) {}

  /** A closeness above this one has all its switches on the side in question. */
  public static final double ASLEEP = -Closeness.STEEP / 1e5;

  /** Tuned: a part sleeps if fewer points than these carry it, of so many and in all. */
  private static final double AWAKE_SHARE = 0.02;

  private static final double AWAKE_POINTS = 2.5;

  /** Tuned: so many rows at a few hundred points take some megabytes. */
  private static final int ROWS_AT_ONCE = 4096;

  /** Takes a row out of a maximum. */
  private static final double EXCLUDED = -1e300;

  /** A switch has two sides to be on, and any other part one. */
  private record Suspect(Node node, int side) {}

  private final Graph graph;
  private final List<Node> formulas;
  private final List<Node> nodes;
  private final BitSet varies;
  private final Analysis shape;
  private final List<Suspect> suspects = new ArrayList<>();

  /** The formulas read the rows of a point as argument 0, and x among them. */
  public Leads(Graph graph, List<Node> formulas, Node x, Interval domain) {
    this.graph = graph;
    this.formulas = formulas;
    this.nodes = graph.neededBy(formulas);
    this.varies = graph.dependents(List.of(x));
    this.shape = new Analysis(graph, formulas, List.of(x), domain);
    Set<Node> aboveTheBar = aboveTheBar();
    Set<Node> steep = new HashSet<>();
    for (Node node : nodes) {
      if (!varies.get(node.id)) {
        continue;
      }
      boolean switches = Closeness.isSwitch(node);
      boolean grows =
          node.is(Op.EXP)
              || node.is(Op.POWER)
              || node.is(Reduction.PRODUCT)
              || (node.is(Op.DIVIDE) && varies.get(node.argument(1).id));
      long steepFactors = node.arguments.stream().filter(steep::contains).count();
      if (switches || grows || (steepFactors > 0 && Closeness.passesOn(node))) {
        steep.add(node);
      }
      if (switches && canSwitch(node)) {
        suspects.addAll(List.of(new Suspect(node, 1), new Suspect(node, -1)));
      } else if (aboveTheBar.contains(node) && (grows || (isProduct(node) && steepFactors > 1))) {
        suspects.add(new Suspect(node, 0));
      }
    }
  }

  /** The nodes that count other than in a denominator, where being large makes them harmless. */
  private Set<Node> aboveTheBar() {
    Set<Node> reached = new HashSet<>(formulas);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      if (reached.contains(node)) {
        reached.addAll(node.is(Op.DIVIDE) ? node.arguments.subList(0, 1) : node.arguments);
      }
    }
    return reached;
  }

  private static boolean isProduct(Node node) {
    return node.is(Op.MULTIPLY)
        || node.is(Op.DIVIDE)
        || node.is(Op.SELECT)
        || node.is(Reduction.PRODUCT)
        || node.is(Reduction.DOT);
  }

  private boolean canSwitch(Node node) {
    Interval a = shape.interval(node.argument(0));
    Interval b = node.arguments.size() == 1 ? Interval.of(0, 0) : shape.interval(node.argument(1));
    return node.is(Op.FLOOR) || node.is(Op.EQUAL) || (a.low() < b.high() && b.low() < a.high());
  }

  /** Says whether no part can sleep, so that no points are needed. */
  public boolean isEmpty() {
    return suspects.isEmpty();
  }

  /** Those that sleep at some points, which are indexed [row][point]; the outermost first. */
  public List<Lead> asleepAt(double[][] points) {
    Map<Node, Closeness.Usual> usual = new HashMap<>();
    List<Node> switches =
        nodes.stream().filter(node -> varies.get(node.id) && Closeness.isSwitch(node)).toList();
    evaluate(
        switches.stream().map(node -> Closeness.margin(graph, node, node.arguments)).toList(),
        points,
        (index, rows) -> usual.put(switches.get(index), Closeness.Usual.of(graph, rows)));
    Closeness closeness = new Closeness(graph, usual, true);
    Map<Suspect, double[]> masks = new HashMap<>();
    Set<Suspect> switched = new HashSet<>();
    evaluate(
        suspects.stream().map(each -> closeness.of(each.node, each.side)).toList(),
        points,
        (index, rows) -> {
          double[] mask = Arrays.stream(rows).mapToDouble(r -> sleeps(r) ? 0 : EXCLUDED).toArray();
          if (Arrays.stream(mask).anyMatch(entry -> entry == 0)) {
            masks.put(suspects.get(index), mask);
          }
          if (Arrays.stream(rows)
              .flatMapToDouble(Arrays::stream)
              .anyMatch(each -> each <= ASLEEP)) {
            switched.add(suspects.get(index));
          }
        });
    Set<Node> outermost = outsideOf(masks.keySet());
    Closeness pull = new Closeness(graph, usual, false);
    List<Lead> leads = new ArrayList<>();
    for (int i = suspects.size() - 1; i >= 0; i--) {
      Suspect each = suspects.get(i);
      double[] mask = masks.get(each);
      if (mask != null && outermost.contains(each.node)) {
        leads.add(
            new Lead(
                anyRow(closeness.of(each.node, each.side), mask),
                anyRow(pull.of(each.node, each.side), mask),
                switched.contains(each),
                () -> swing(each.node, usual.get(each.node), points)));
      }
    }
    return leads;
  }

  /**
   * The nodes that count other than as a factor of a sleeping product, which is the better lead.
   */
  private Set<Node> outsideOf(Set<Suspect> asleep) {
    Set<Node> free = new HashSet<>(formulas);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      boolean hides = !free.contains(node) || asleep.contains(new Suspect(node, 0));
      if (!(hides && isProduct(node))) {
        free.addAll(node.arguments);
      }
    }
    return free;
  }

  /** A kink has no extreme, so it moves by a standard deviation. Any other unbounded part stays. */
  private double swing(Node part, Closeness.@Nullable Usual usual, double[][] points) {
    Interval range = shape.interval(part);
    List<Node> changes = new ArrayList<>();
    for (double end : new double[] {range.low(), range.high()}) {
      Node woken =
          Double.isFinite(end)
              ? graph.constant(end)
              : usual == null
                  ? part
                  : graph.add(part, graph.multiply(Math.signum(end), usual.deviation()));
      Rewriter rewriter = new Rewriter(graph, Map.of(part, woken));
      formulas.forEach(formula -> changes.add(graph.subtract(rewriter.copy(formula), formula)));
    }
    return Arrays.stream(new Pointwise(graph, changes).at(points))
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private Node anyRow(Node rows, double[] mask) {
    return rows.isScalar()
        ? rows
        : graph.reduce(Reduction.MAX, graph.add(rows, graph.coefficients(mask)));
  }

  /** By the effective sample size of the exponentials. */
  private static boolean sleeps(double[] closeness) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double each : closeness) {
      largest = each > largest ? each : largest;
    }
    double sum = 0;
    double squares = 0;
    for (double each : closeness) {
      double size = each == largest ? 1 : each > largest - 40 ? Elementary.exp(each - largest) : 0;
      sum += size;
      squares += size * size;
    }
    return largest <= ASLEEP
        || sum * sum < squares * Math.max(AWAKE_POINTS, AWAKE_SHARE * closeness.length);
  }

  private void evaluate(List<Node> all, double[][] points, BiConsumer<Integer, double[][]> use) {
    int next = 0;
    while (next < all.size()) {
      int first = next;
      for (int rows = 0; next < all.size() && rows < ROWS_AT_ONCE; next++) {
        rows += all.get(next).rows();
      }
      double[][] values = new Pointwise(graph, all.subList(first, next)).at(points);
      int row = 0;
      for (int index = first; index < next; index++) {
        use.accept(index, Arrays.copyOfRange(values, row, row + all.get(index).rows()));
        row += all.get(index).rows();
      }
    }
  }
}
