package mlp.internal.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.kernel.Op;

/** Writes each row of some expressions as an expression of single numbers, in the same graph. */
final class Unrolling {
  private final Graph graph;
  private final Map<Node, List<Node>> rows = new HashMap<>();

  Unrolling(Graph graph, List<Node> roots) {
    this.graph = graph;
    for (Node node : graph.neededBy(roots)) {
      rows.put(node, IntStream.range(0, node.rows()).mapToObj(row -> write(node, row)).toList());
    }
  }

  Node row(Node node, int row) {
    return Objects.requireNonNull(rows.get(node)).get(node.isScalar() ? 0 : row);
  }

  private Node write(Node node, int row) {
    if (node.isConstant()) {
      return graph.constant(node.value(row));
    } else if (node.kind instanceof Node.Argument argument) {
      return graph.argument(argument.slot(), argument.row() + row, Node.SCALAR);
    }
    Node a = node.argument(0);
    Node b = node.argument(node.arguments.size() - 1);
    IntStream all = IntStream.range(0, a.rows());
    if (node.kind instanceof Node.Slice slice) {
      return row(a, slice.from() + row);
    } else if (node.kind instanceof Node.Embedded embedded) {
      int inner = row - embedded.from();
      return inner >= 0 && inner < a.rows() ? row(a, inner) : graph.constant(0);
    } else if (node.kind instanceof Node.MatrixProduct product) {
      return join(
          Op.ADD,
          all.mapToObj(i -> graph.times(graph.constant(product.matrix()[row][i]), row(a, i))));
    } else if (node.kind instanceof Node.Cofactors) {
      return join(Op.MULTIPLY, all.mapToObj(i -> i == row ? graph.constant(1) : row(a, i)));
    } else if (node.kind instanceof Node.Reduced reduced) {
      return switch (reduced.reduction()) {
        case DOT -> join(Op.ADD, all.mapToObj(i -> graph.times(row(a, i), row(b, i))));
        case SUM -> join(Op.ADD, all.mapToObj(i -> row(a, i)));
        case PRODUCT -> join(Op.MULTIPLY, all.mapToObj(i -> row(a, i)));
        case MIN -> join(Op.MIN, all.mapToObj(i -> row(a, i)));
        case MAX -> join(Op.MAX, all.mapToObj(i -> row(a, i)));
      };
    }
    List<Node> arguments = node.arguments.stream().map(each -> row(each, row)).toList();
    if (node.kind instanceof Node.LookUp lookUp) {
      Node.Kind own = new Node.LookUp(lookUp.table().row(row), lookUp.derivatives());
      return graph.node(own, Node.SCALAR, arguments.toArray(Node[]::new));
    }
    return map(((Node.Mapped) node.kind).op(), arguments);
  }

  private Node join(Op op, Stream<Node> parts) {
    return parts.reduce((a, b) -> map(op, List.of(a, b))).orElseThrow();
  }

  private Node map(Op op, List<Node> arguments) {
    Node first = arguments.get(0);
    if (op == Op.SELECT && first.isConstant() && !Double.isNaN(first.value(0))) {
      return arguments.get(first.is(0) ? 2 : 1);
    }
    return Rewriter.map(graph, op, arguments);
  }
}
