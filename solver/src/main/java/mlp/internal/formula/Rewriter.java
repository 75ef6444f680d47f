package mlp.internal.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/** Copies expressions into a graph, which may be their own, with some nodes replaced. */
public final class Rewriter {
  /** Says what a node becomes, given its copied arguments; null for a plain copy. */
  @FunctionalInterface
  interface Rule {
    @Nullable Node apply(Node original, List<Node> arguments);
  }

  private final Graph graph;
  private final Rule rule;
  private final Map<Node, Node> copies;

  public Rewriter(Graph graph, Map<Node, Node> replacements) {
    this(graph, replacements, (original, arguments) -> null);
  }

  Rewriter(Graph graph, Map<Node, Node> replacements, Rule rule) {
    this.graph = graph;
    this.rule = rule;
    this.copies = new HashMap<>(replacements);
  }

  /** Without recursion, since a long sum is a deep expression. */
  public Node copy(Node root) {
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      Node node = open.element();
      if (copies.containsKey(node)) {
        open.pop();
      } else if (copies.keySet().containsAll(node.arguments)) {
        List<Node> arguments = node.arguments.stream().map(this::copied).toList();
        Node special = rule.apply(node, arguments);
        copies.put(node, special != null ? special : rebuild(node, arguments));
      } else {
        node.arguments.forEach(open::push);
      }
    }
    return copied(root);
  }

  private Node copied(Node node) {
    return Objects.requireNonNull(copies.get(node));
  }

  /** A vector may have been replaced by a scalar, which stands for the same number in each row. */
  private Node rebuild(Node node, List<Node> arguments) {
    if (node.kind instanceof Node.Constant constant) {
      return node.isScalar() ? graph.constant(node.value(0)) : graph.vector(constant.values());
    }
    if (node.kind instanceof Node.Mapped mapped) {
      return map(graph, mapped.op(), arguments);
    }
    Node[] full = new Node[arguments.size()];
    for (int i = 0; i < full.length; i++) {
      Node original = node.argument(i);
      full[i] =
          original.isScalar()
              ? arguments.get(i)
              : graph.spread(arguments.get(i), original.length());
    }
    if (node.is(Reduction.SUM)) {
      return graph.sum(full[0]);
    } else if (node.is(Reduction.DOT)) {
      return graph.dot(full[0], full[1]);
    } else if (node.kind instanceof Node.Reduced reduced && !reduced.nonZero()) {
      return graph.reduce(reduced.reduction(), full);
    } else if (node.kind instanceof Node.Slice slice) {
      return graph.slice(full[0], slice.from(), node.length());
    } else if (node.kind instanceof Node.MatrixProduct product) {
      return graph.product(product.matrix(), full[0]);
    } else if (node.kind instanceof Node.LookUp lookUp) {
      // Stand-ins for its arguments are single numbers, whatever the table.
      Node found = graph.node(node.kind, lookUp.table().length(), full);
      return KnotSearch.of(node) == null ? found : graph.rounded(found);
    }
    return graph.node(node.kind, node.length(), full);
  }

  /** With the simplifications that zeros and ones allow. */
  static Node map(Graph graph, Op op, List<Node> arguments) {
    Node a = arguments.get(0);
    Node b = arguments.get(arguments.size() - 1);
    return switch (op) {
      case ADD -> graph.add(a, b);
      case SUBTRACT -> graph.subtract(a, b);
      case MULTIPLY -> graph.times(a, b);
      case DIVIDE -> graph.divide(a, b);
      case GATE -> a.isConstant() && a.isScalar() ? graph.times(a, b) : graph.map(op, a, b);
      default -> graph.map(op, arguments.toArray(Node[]::new));
    };
  }
}
