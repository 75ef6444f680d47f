package mlp.internal.formula;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Reverse-mode differentiation, from graph to graph, so that a gradient is simplified and compiled
 * like any formula. A vector's adjoint stays a scalar while it is the same in every row.
 */
public final class Derivatives {
  private final Graph graph;
  private final BitSet active;
  private final Map<Node, Node> adjoints = new HashMap<>();

  /** The nodes under a branch, whose adjoint is 0 where their derivative may not exist. */
  private final BitSet underBranch = new BitSet();

  private Derivatives(Graph graph, List<Node> variables) {
    this.graph = graph;
    this.active = graph.dependents(variables);
  }

  /**
   * Returns Jᵀ·seed, J being ∂result/∂variable; a scalar stands for the same number in each row.
   */
  public static Node pullBack(Graph graph, Node result, Node seed, Node variable) {
    return pullBack(graph, List.of(result), List.of(seed), variable);
  }

  /** The derivative of a single number. */
  public static Node of(Graph graph, Node result, Node variable) {
    return pullBack(graph, result, graph.constant(1), variable);
  }

  /** Its derivatives by several variables, in one sweep. */
  public static List<Node> of(Graph graph, Node result, List<Node> variables) {
    return sweep(graph, List.of(result), List.of(graph.constant(1)), variables);
  }

  /** The sum of the pullbacks of several results, in one sweep. */
  public static Node pullBack(Graph graph, List<Node> results, List<Node> seeds, Node variable) {
    return sweep(graph, results, seeds, List.of(variable)).get(0);
  }

  static List<Node> sweep(Graph graph, List<Node> results, List<Node> seeds, List<Node> variables) {
    Derivatives sweep = new Derivatives(graph, variables);
    for (int i = 0; i < results.size(); i++) {
      Node seed = seeds.get(i);
      sweep.adjoints.merge(
          results.get(i),
          results.get(i).isScalar() && !seed.isScalar() ? graph.sum(seed) : seed,
          graph::add);
    }
    List<Node> nodes = graph.neededBy(results);
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Node adjoint = sweep.adjoints.get(nodes.get(i));
      if (adjoint != null) {
        sweep.passOn(nodes.get(i), adjoint);
      }
    }
    return variables.stream()
        .map(each -> sweep.adjoints.getOrDefault(each, graph.constant(0)))
        .toList();
  }

  private void passOn(Node node, Node adjoint) {
    boolean square =
        (node.is(Op.MULTIPLY) || node.is(Reduction.DOT))
            && node.argument(0).sameAs(node.argument(1));
    boolean branches =
        node.is(Op.SELECT) || node.is(Op.MIN) || node.is(Op.MAX) || underBranch.get(node.id);
    for (int i = 0; i < (square ? 1 : node.arguments.size()); i++) {
      Node argument = node.argument(i);
      Node share =
          active.get(argument.id)
              ? share(node, i, square ? graph.multiply(2, adjoint) : adjoint)
              : null;
      if (share == null) {
        continue;
      }
      boolean broadcasts = node.kind instanceof Node.Mapped || node.kind instanceof Node.LookUp;
      if (broadcasts && argument.isScalar() && !node.isScalar()) {
        share = share.isScalar() ? graph.multiply(node.length(), share) : graph.sum(share);
      }
      adjoints.merge(argument, share, graph::add);
      if (branches) {
        underBranch.set(argument.id);
      }
    }
  }

  /** What one argument gets of a node's adjoint, or null for nothing. */
  private @Nullable Node share(Node node, int index, Node adjoint) {
    Node a = node.argument(0);
    if (node.kind instanceof Node.Mapped mapped) {
      return mappedShare(node, mapped.op(), index, adjoint);
    }
    if (node.kind instanceof Node.Slice slice) {
      Node rows = node.isScalar() ? adjoint : graph.spread(adjoint, node.length());
      return graph.node(new Node.Embedded(slice.from()), a.length(), rows);
    }
    if (node.kind instanceof Node.MatrixProduct product) {
      double[][] transposed =
          new Array2DRowRealMatrix(product.matrix(), false).transpose().getData();
      return graph.product(transposed, graph.spread(adjoint, node.length()));
    }
    if (node.kind instanceof Node.Embedded embedded) {
      return adjoint.isScalar() ? adjoint : graph.slice(adjoint, embedded.from(), a.length());
    }
    if (node.kind instanceof Node.LookUp lookUp) {
      int derivative = lookUp.derivatives().get(0);
      Node.Kind slope =
          new Node.LookUp(lookUp.table(), List.of(derivative + Tabulated.stride(index)));
      return Tabulated.order(derivative, index) == lookUp.table().degree(index)
          ? null
          : graph.multiply(
              adjoint, graph.node(slope, node.length(), node.arguments.toArray(Node[]::new)));
    }
    if (!(node.kind instanceof Node.Reduced reduced)) {
      throw new UnsupportedFormula("a product over the coordinates");
    }
    return switch (reduced.reduction()) {
      case SUM -> adjoint;
      case DOT -> chain(node, adjoint, node.argument(1 - index));
      case PRODUCT ->
          reduced.nonZero()
              ? graph.divide(graph.multiply(adjoint, node), a)
              : chain(node, adjoint, graph.node(new Node.Cofactors(), a.length(), a));
      case MIN, MAX -> {
        Node winners = graph.map(Op.EQUAL, a, node);
        yield graph.multiply(graph.divide(adjoint, graph.sum(winners)), winners);
      }
    };
  }

  private @Nullable Node mappedShare(Node node, Op op, int index, Node adjoint) {
    Node zero = graph.constant(0);
    Node a = node.argument(0);
    return switch (op) {
      case ADD -> adjoint;
      case SUBTRACT -> index == 0 ? adjoint : graph.multiply(-1, adjoint);
      case LESS, LESS_OR_EQUAL, EQUAL, SIGN, FLOOR -> null;
      case SELECT -> index == 0 ? null : either(a, index == 1, adjoint, zero);
      case MIN -> either(graph.map(Op.LESS, a, node.argument(1)), index == 0, adjoint, zero);
      case MAX -> either(graph.map(Op.LESS, node.argument(1), a), index == 0, adjoint, zero);
      case ABS -> either(graph.map(Op.LESS, a, zero), true, graph.multiply(-1, adjoint), adjoint);
      default -> chain(node, adjoint, slope(node, op, index));
    };
  }

  private Node either(Node condition, boolean wanted, Node then, Node otherwise) {
    return graph.map(Op.SELECT, condition, wanted ? then : otherwise, wanted ? otherwise : then);
  }

  private Node chain(Node node, Node adjoint, Node slope) {
    return underBranch.get(node.id) && !slope.isConstant() && !(slope.kind instanceof Node.Argument)
        ? graph.map(Op.GATE, adjoint, slope)
        : graph.multiply(adjoint, slope);
  }

  private Node slope(Node node, Op op, int index) {
    Node one = graph.constant(1);
    Node a = node.argument(0);
    Node b = node.argument(node.arguments.size() - 1);
    return switch (op) {
      case MULTIPLY, GATE -> node.argument(1 - index);
      case DIVIDE -> graph.divide(index == 0 ? one : graph.multiply(-1, node), b);
      // 0 where the base is 0, as for the root.
      case POWER ->
          index == 0
              ? graph.map(
                  Op.SELECT, a, graph.multiply(b, graph.power(a, graph.subtract(b, one))), a)
              : graph.map(Op.GATE, node, graph.map(Op.LOG, a));
      // 0 at 0, as at the tip of a norm's cone.
      case SQRT -> graph.map(Op.SELECT, node, graph.divide(graph.constant(0.5), node), node);
      case EXP -> node;
      case LOG -> graph.divide(one, a);
      case SIN -> graph.map(Op.COS, a);
      case COS -> graph.multiply(-1, graph.map(Op.SIN, a));
      case TAN -> graph.add(one, graph.multiply(node, node));
      case ATAN -> graph.divide(one, graph.add(one, graph.multiply(a, a)));
      case SINH -> graph.map(Op.COSH, a);
      case COSH -> graph.map(Op.SINH, a);
      case TANH -> graph.subtract(one, graph.multiply(node, node));
      case NORMCDF ->
          graph.multiply(
              1 / Math.sqrt(2 * Math.PI),
              graph.map(Op.EXP, graph.multiply(-0.5, graph.multiply(a, a))));
      default -> throw new IllegalArgumentException("no formula holds " + op);
    };
  }
}
