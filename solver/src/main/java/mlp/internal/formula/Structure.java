package mlp.internal.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/** Finds the parts through which a formula sees a variable. */
public final class Structure {
  /** A list of formulas is searched row by row, which takes d² steps. */
  private static final int MOST_SEARCHED = 200;

  private Structure() {}

  /**
   * The largest linear combinations of reductions and coordinates of x that occur in the formulas
   * and read none of the other variables, each without its constant term. A product over positive
   * coordinates stands as the sum of their logarithms.
   */
  public static List<Node> features(
      Graph graph, List<Node> formulas, Node x, List<Node> others, boolean positive) {
    BitSet varies = graph.dependents(List.of(x));
    BitSet mixed = graph.dependents(others);
    Map<Node, Node> linear = new HashMap<>();
    Set<Node> features = new LinkedHashSet<>();
    List<Node> nodes = graph.neededBy(formulas);
    for (Node node : nodes) {
      if (node.isScalar() && varies.get(node.id) && !mixed.get(node.id)) {
        Node form = linearForm(graph, node, linear, varies, positive);
        if (form != null) {
          linear.put(node, form);
        }
      }
    }
    // From the results down, stopping at each feature: what lies within one is no feature itself.
    Set<Node> reached = new HashSet<>(formulas);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node node = nodes.get(i);
      if (reached.contains(node) && linear.containsKey(node)) {
        features.add(linear.get(node));
      } else if (reached.contains(node)) {
        reached.addAll(node.arguments);
      }
    }
    List<Node> inOrder = new ArrayList<>(features);
    Collections.reverse(inOrder);
    return inOrder;
  }

  private static @Nullable Node linearForm(
      Graph graph, Node node, Map<Node, Node> linear, BitSet varies, boolean positive) {
    if (node.is(Reduction.PRODUCT)) {
      return positive ? graph.sum(graph.map(Op.LOG, node.argument(0))) : null;
    }
    if (!(node.kind instanceof Node.Mapped mapped)) {
      return node;
    }
    if (node.arguments.size() != 2
        || node.arguments.stream()
            .anyMatch(
                a -> a.is(Reduction.PRODUCT) || (varies.get(a.id) && !linear.containsKey(a)))) {
      return null;
    }
    Node a = linear.get(node.argument(0));
    Node b = linear.get(node.argument(1));
    return switch (mapped.op()) {
      case ADD, SUBTRACT ->
          a == null
              ? b == null || mapped.op() == Op.ADD ? b : graph.multiply(-1, b)
              : b == null ? a : graph.map(mapped.op(), a, b);
      case MULTIPLY ->
          a != null && b != null
              ? null
              : graph.multiply(a == null ? node.argument(0) : a, b == null ? node.argument(1) : b);
      case DIVIDE -> a == null || b != null ? null : graph.divide(a, node.argument(1));
      default -> null;
    };
  }

  /**
   * For each kink or jump that depends on t alone, a node that is constant between two of them,
   * inner ones first.
   */
  public static List<Node> switches(Graph graph, List<Node> formulas, Node t, List<Node> others) {
    BitSet varies = graph.dependents(List.of(t));
    BitSet mixed = graph.dependents(others);
    List<Node> switches = new ArrayList<>();
    for (Node node : graph.neededBy(formulas)) {
      KnotSearch table = KnotSearch.of(node);
      for (int i = 0; table != null && i < 2; i++) {
        if (varies.get(node.argument(i).id) && !mixed.get(node.argument(i).id)) {
          switches.add(table.cell(graph, node, i));
        }
      }
      if (varies.get(node.id) && !mixed.get(node.id) && node.kind instanceof Node.Mapped mapped) {
        switch (mapped.op()) {
          case LESS, LESS_OR_EQUAL, SIGN, FLOOR -> switches.add(node);
          case MIN, MAX -> switches.add(graph.map(Op.LESS, node.argument(0), node.argument(1)));
          case ABS -> switches.add(graph.map(Op.LESS, node.argument(0), graph.constant(0)));
          default -> {}
        }
      }
    }
    return switches;
  }

  /** The parts that read t alone and can turn a gentle argument into a pulse or a steep step. */
  public static List<Node> sharpeners(Graph graph, List<Node> formulas, Node t, List<Node> others) {
    return ofTimeAlone(graph, formulas, t, others)
        .filter(
            node ->
                Stream.of(Op.EXP, Op.TANH, Op.ATAN, Op.NORMCDF, Op.POWER).anyMatch(node::is)
                    || (node.is(Op.DIVIDE) && !node.argument(1).isConstant()))
        .toList();
  }

  /** The parts that read t alone, at whose zeros and extremes a narrow window may be centred. */
  public static List<Node> phases(Graph graph, List<Node> formulas, Node t, List<Node> others) {
    Set<Node> phases = new LinkedHashSet<>();
    for (Node node : ofTimeAlone(graph, formulas, t, others).toList()) {
      if (node.kind instanceof Node.Mapped mapped) {
        switch (mapped.op()) {
          case LESS, LESS_OR_EQUAL, MIN, MAX -> {
            phases.addAll(node.arguments);
            phases.add(graph.subtract(node.argument(0), node.argument(1)));
          }
          case EXP, TANH, ATAN, NORMCDF, POWER, COSH, SINH, SIGN, FLOOR ->
              phases.addAll(node.arguments);
          case DIVIDE -> phases.add(node.argument(1));
          default -> {}
        }
      }
    }
    return phases.stream().filter(node -> !node.isClosed() && !node.sameAs(t)).toList();
  }

  private static Stream<Node> ofTimeAlone(
      Graph graph, List<Node> formulas, Node t, List<Node> others) {
    BitSet varies = graph.dependents(List.of(t));
    BitSet mixed = graph.dependents(others);
    return graph.neededBy(formulas).stream()
        .filter(node -> varies.get(node.id) && !mixed.get(node.id));
  }

  /**
   * One row of a formula as an expression of single numbers, in another graph; null if that row
   * reads a whole vector of variables.
   *
   * @param entry stands in for one row of a variable
   */
  public static @Nullable Node row(
      Graph target, Node formula, int row, BiFunction<Node, Integer, Node> entry) {
    return row(target, formula, row, entry, new HashMap<>());
  }

  private static @Nullable Node row(
      Graph target,
      Node node,
      int row,
      BiFunction<Node, Integer, Node> entry,
      Map<List<Integer>, Node> known) {
    List<Integer> place = List.of(node.id, node.isScalar() ? 0 : row);
    Node result = known.get(place);
    if (result != null) {
      return result;
    } else if (node.isConstant()) {
      result = target.constant(node.value(row));
    } else if (node.kind instanceof Node.Argument) {
      result = entry.apply(node, row);
    } else if (node.kind instanceof Node.Slice slice) {
      result =
          row(target, node.argument(0), slice.from() + (node.isScalar() ? 0 : row), entry, known);
    } else if (node.kind instanceof Node.Embedded embedded) {
      int inner = row - embedded.from();
      boolean inside = inner >= 0 && inner < node.argument(0).rows();
      result = inside ? row(target, node.argument(0), inner, entry, known) : target.constant(0);
    } else if (node.kind instanceof Node.Mapped || KnotSearch.of(node) != null) {
      Node[] arguments = new Node[node.arguments.size()];
      for (int i = 0; i < arguments.length; i++) {
        Node argument = row(target, node.argument(i), row, entry, known);
        if (argument == null) {
          return null;
        }
        arguments[i] = argument;
      }
      result = ofSingleNumbers(target, node, row, arguments);
    }
    if (result != null) {
      known.put(place, result);
    }
    return result;
  }

  private static Node ofSingleNumbers(Graph target, Node node, int row, Node[] arguments) {
    if (node.kind instanceof Node.LookUp lookUp) {
      return target.node(
          new Node.LookUp(lookUp.table().row(row), lookUp.derivatives()), Node.SCALAR, arguments);
    } else if (node.is(Op.SELECT) && arguments[0].isConstant()) {
      return arguments[arguments[0].is(0) ? 2 : 1];
    }
    return node.is(Op.MULTIPLY)
        ? target.times(arguments[0], arguments[1])
        : target.map(((Node.Mapped) node.kind).op(), arguments);
  }

  /** The largest parts of a formula that read some of the variables, and none of the others. */
  public static List<Node> partsReadingOnly(
      Graph graph, Node formula, List<Node> variables, List<Node> others) {
    BitSet varies = graph.dependents(variables);
    BitSet mixed = graph.dependents(others);
    Stream<Node> arguments =
        graph.neededBy(List.of(formula)).stream()
            .filter(node -> mixed.get(node.id))
            .flatMap(node -> node.arguments.stream());
    return Stream.concat(arguments, Stream.of(formula))
        .filter(node -> varies.get(node.id) && !mixed.get(node.id))
        .distinct()
        .toList();
  }

  /** For each a == b in a formula, a &lt; b, which switches where that holds. */
  public static List<Node> sidesOfEqualities(Graph graph, Node formula) {
    return graph.neededBy(List.of(formula)).stream()
        .filter(node -> node.is(Op.EQUAL))
        .map(node -> graph.map(Op.LESS, node.argument(0), node.argument(1)))
        .toList();
  }

  /** The greatest or the least entry of a vector. */
  public record Extreme(Node vector, boolean largest) {}

  /** Those that a formula takes of vectors which read a variable. */
  public static List<Extreme> extremes(Graph graph, Node formula, Node variable) {
    return graph.neededBy(List.of(formula)).stream()
        .filter(node -> (node.is(Reduction.MAX) || node.is(Reduction.MIN)) && node.reads(variable))
        .map(node -> new Extreme(node.argument(0), node.is(Reduction.MAX)))
        .toList();
  }

  /** Says whether some row of a formula reads another row of one of the variables. */
  public static boolean mixesRows(Graph graph, Node formula, List<Node> variables) {
    BitSet varies = graph.dependents(variables);
    return graph.neededBy(List.of(formula)).stream()
        .anyMatch(
            node ->
                varies.get(node.id)
                    && !node.arguments.isEmpty()
                    && !(node.kind instanceof Node.Mapped));
  }

  /** Says whether each row of a field surely reads no coordinate of x but its own. */
  public static boolean keepsRows(Graph graph, Node field, Node x) {
    if (x.length() == 1 || !mixesRows(graph, field, List.of(x))) {
      return true;
    }
    Graph own = new Graph();
    Node mine = own.variable(Node.SCALAR);
    Node other = own.variable(Node.SCALAR);
    return x.length() <= MOST_SEARCHED
        && IntStream.range(0, x.length())
            .mapToObj(
                i ->
                    row(
                        own,
                        field,
                        i,
                        (variable, j) -> variable.equals(x) && j != i ? other : mine))
            .allMatch(row -> row != null && !row.reads(other));
  }

  /**
   * Says whether one of these operations is applied to something that depends on the variable. A
   * table counts as a maximum.
   */
  public static boolean applies(Graph graph, Node formula, Node variable, Set<Op> ops) {
    BitSet varies = graph.dependents(List.of(variable));
    return graph.neededBy(List.of(formula)).stream()
        .anyMatch(
            node ->
                (KnotSearch.of(node) != null
                        ? ops.contains(Op.MAX)
                        : ops.stream().anyMatch(node::is))
                    && varies.get(node.is(Op.SELECT) ? node.argument(0).id : node.id));
  }
}
