package mlp.internal.formula;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mlp.internal.kernel.Op;

/**
 * The size of a formula as a function of t alone, if all that does not read t had the size 1 and
 * nothing cancelled. It shows a factor of t even where the rest is 0 at every state that is tried.
 */
public final class Envelope {
  private final Graph graph;
  private final BitSet varies;
  private final BitSet mixed;
  private final Node one;
  private final Map<Node, Node> sizes = new HashMap<>();

  /** Of a sum, the summands that read t alone: under exp they are a factor. */
  private final Map<Node, Node> summands = new HashMap<>();

  private Envelope(Graph graph, Node t, List<Node> others) {
    this.graph = graph;
    this.varies = graph.dependents(List.of(t));
    this.mixed = graph.dependents(others);
    this.one = graph.constant(1);
  }

  /** A single number for each formula. */
  public static List<Node> of(Graph graph, List<Node> formulas, Node t, List<Node> others) {
    Envelope envelope = new Envelope(graph, t, others);
    graph.neededBy(formulas).forEach(envelope::visit);
    return formulas.stream().map(envelope::size).toList();
  }

  private void visit(Node node) {
    if (!varies.get(node.id) || !mixed.get(node.id)) {
      return;
    }
    if (node.kind instanceof Node.Mapped mapped) {
      sizes.put(node, sizeOf(mapped.op(), node));
      summands.put(node, summandsOf(mapped.op(), node));
    } else if (node.kind instanceof Node.LookUp) {
      sizes.put(node, one);
    } else {
      sizes.put(node, node.arguments.stream().map(this::size).reduce(one, graph::times));
    }
  }

  private Node size(Node node) {
    if (mixed.get(node.id)) {
      return varies.get(node.id) ? Objects.requireNonNull(sizes.get(node)) : one;
    }
    Node size = graph.map(Op.ABS, node);
    return size.isScalar() ? size : graph.multiply(1.0 / size.rows(), graph.sum(size));
  }

  private Node sizeOf(Op op, Node node) {
    Node first = node.argument(0);
    Node last = node.argument(node.arguments.size() - 1);
    return switch (op) {
      case ADD, SUBTRACT, MIN, MAX -> graph.add(size(first), size(last));
      case MULTIPLY, GATE -> graph.times(size(first), size(last));
      case DIVIDE -> graph.divide(size(first), size(last));
      case SELECT ->
          !mixed.get(first.id) && first.isScalar()
              ? graph.map(Op.SELECT, first, size(node.argument(1)), size(last))
              : graph.add(graph.times(size(first), size(node.argument(1))), size(last));
      case POWER ->
          last.isConstant() && last.isScalar() ? graph.map(Op.POWER, size(first), last) : one;
      case SQRT -> graph.map(Op.SQRT, size(first));
      case ABS, SINH -> size(first);
      case SIGN, SIN, ATAN, TANH -> graph.map(Op.MIN, size(first), one);
      case EXP -> size(graph.map(Op.EXP, summands(first)));
      default -> one;
    };
  }

  private Node summands(Node node) {
    return varies.get(node.id) && !mixed.get(node.id)
        ? node
        : summands.getOrDefault(node, graph.constant(0));
  }

  private Node summandsOf(Op op, Node node) {
    Node first = node.argument(0);
    Node last = node.argument(node.arguments.size() - 1);
    if (op == Op.ADD) {
      return graph.add(summands(first), summands(last));
    } else if (op == Op.SUBTRACT) {
      return graph.subtract(summands(first), summands(last));
    } else if (op == Op.MULTIPLY && first.isConstant()) {
      return graph.times(first, summands(last));
    } else if ((op == Op.MULTIPLY || op == Op.DIVIDE) && last.isConstant()) {
      return graph.map(op, summands(first), last);
    }
    return graph.constant(0);
  }
}
