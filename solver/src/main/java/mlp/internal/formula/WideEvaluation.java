package mlp.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;

/** Evaluates expressions at one point in {@link Wide} numbers, slowly and without overflow. */
final class WideEvaluation {
  /** The numbers of the tiles that an expression reads. */
  @FunctionalInterface
  interface Arguments {
    double get(int slot, int row);
  }

  private static final Wide ZERO = Wide.of(0);
  private static final Wide ONE = Wide.of(1);

  private final Map<Node, Wide[]> values = new HashMap<>();

  /** Each node comes after its arguments. */
  WideEvaluation(List<Node> nodes, Arguments arguments) {
    for (Node node : nodes) {
      Wide[] rows = new Wide[node.rows()];
      Wide[][] in = node.arguments.stream().map(this::rowsOf).toArray(Wide[][]::new);
      if (node.kind instanceof Node.Cofactors) {
        cofactors(in[0], rows);
      } else {
        Arrays.setAll(rows, row -> compute(node, in, row, arguments));
      }
      values.put(node, rows);
    }
  }

  Wide get(Node node, int row) {
    return pick(rowsOf(node), row);
  }

  private Wide[] rowsOf(Node node) {
    return Objects.requireNonNull(values.get(node));
  }

  private static Wide pick(Wide[] rows, int row) {
    return rows[rows.length == 1 ? 0 : row];
  }

  private static Wide compute(Node node, Wide[][] in, int row, Arguments arguments) {
    if (node.isConstant()) {
      return Wide.of(node.value(row));
    } else if (node.kind instanceof Node.Argument argument) {
      return Wide.of(arguments.get(argument.slot(), argument.row() + row));
    }
    Wide[] a = in[0];
    Wide[] b = in[Math.min(1, in.length - 1)];
    Wide[] c = in[in.length - 1];
    if (node.kind instanceof Node.Mapped mapped) {
      return Wide.apply(mapped.op(), pick(a, row), pick(b, row), pick(c, row));
    } else if (node.kind instanceof Node.Slice slice) {
      return a[slice.from() + row];
    } else if (node.kind instanceof Node.Embedded embedded) {
      return row >= embedded.from() && row < embedded.from() + a.length
          ? a[row - embedded.from()]
          : ZERO;
    } else if (node.kind instanceof Node.LookUp lookUp) {
      double[] cells = {0, a[0].toDouble(), pick(b, row).toDouble(), c[0].toDouble()};
      lookUp.table().row(row).derivativesAt(lookUp.derivatives(), cells, 0, 1, 2, 3, 1);
      return Wide.of(cells[0]);
    } else if (node.kind instanceof Node.MatrixProduct product) {
      return reduce(
          Reduction.DOT,
          a,
          Arrays.stream(product.matrix()[row]).mapToObj(Wide::of).toArray(Wide[]::new));
    }
    return reduce(((Node.Reduced) node.kind).reduction(), a, b);
  }

  private static Wide reduce(Reduction reduction, Wide[] a, Wide[] b) {
    Wide soFar = Wide.of(reduction.start());
    for (int row = 0; row < a.length; row++) {
      soFar =
          switch (reduction) {
            case SUM -> soFar.plus(a[row]);
            case DOT -> soFar.plus(a[row].times(b[row]));
            case PRODUCT -> soFar.times(a[row]);
            case MIN -> Wide.apply(Op.MIN, soFar, a[row], ZERO);
            case MAX -> Wide.apply(Op.MAX, soFar, a[row], ZERO);
          };
    }
    return soFar;
  }

  private static void cofactors(Wide[] factors, Wide[] out) {
    Wide before = ONE;
    for (int row = 0; row < out.length; row++) {
      out[row] = before;
      before = before.times(factors[row]);
    }
    Wide after = ONE;
    for (int row = out.length - 1; row >= 0; row--) {
      out[row] = out[row].times(after);
      after = after.times(factors[row]);
    }
  }
}
