package mlp.internal.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Applies ∂_t + μ·∇ + ½ tr(σσᵀ∇²) to formulas exactly, at a few times their own cost and without a
 * Hessian. It carries Itô's formula forward: each node has a drift, and slopes along a few
 * <em>directions</em> whose covariances are known. Throws {@link UnsupportedFormula}.
 */
public final class Ito {
  /** σσᵀ is the sum over some parts of diag(scale) · C · diag(scale), with a constant C. */
  public record Part(Node scale, Entries constant, boolean diagonal) {}

  /** A constant matrix. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int column);
  }

  private sealed interface Direction {}

  /** The coordinates from an offset on, or a matrix times them. */
  private record View(int offset, int length, double @Nullable [][] matrix) implements Direction {}

  /** A reduction, or one entry of a vector. */
  private record Scalar(Node node) implements Direction {}

  private record Jet(Node drift, Map<Direction, Node> slopes) {}

  private final Graph graph;
  private final Node x;
  private final List<Part> parts;
  private final UnaryOperator<Node> covariance;
  private final Node zero;
  private final Map<Node, Jet> jets = new HashMap<>();
  private final Map<Node, Node> gradients = new HashMap<>();

  /**
   * For the variables t and x.
   *
   * @param timeDrift the rate at which t runs along a path
   * @param covariance multiplies a vector by σσᵀ
   */
  public Ito(
      Graph graph,
      Node t,
      double timeDrift,
      Node x,
      Node drift,
      List<Part> parts,
      UnaryOperator<Node> covariance) {
    this.graph = graph;
    this.x = x;
    this.parts = parts;
    this.covariance = covariance;
    this.zero = graph.constant(0);
    jets.put(t, new Jet(graph.constant(timeDrift), Map.of()));
    jets.put(x, new Jet(drift, Map.of(new View(0, x.length(), null), graph.constant(1))));
  }

  /** For a vector field, ∂field_i/∂x_i in each row i. */
  public static Node diagonalOfJacobian(Graph graph, Node field, Node x) {
    Ito ito =
        new Ito(
            graph,
            graph.variable(Node.SCALAR),
            0,
            x,
            graph.constant(0),
            List.of(),
            v -> graph.constant(0));
    Node sum = ito.zero;
    for (Map.Entry<Direction, Node> slope : ito.jet(field).slopes().entrySet()) {
      Node own = ito.zero;
      if (slope.getKey() instanceof Scalar number) {
        own = ito.gradient(number.node());
      } else if (slope.getKey() instanceof View view && view.length() == x.length()) {
        own = ito.constants(view.length(), i -> entry(view, i, i));
      }
      sum = graph.add(sum, graph.times(slope.getValue(), own));
    }
    return sum;
  }

  public Node generator(Node formula) {
    return jet(formula).drift();
  }

  /** ∇aᵀ σσᵀ ∇b. */
  public Node covariation(Node a, Node b) {
    return covariation(jet(a), jet(b));
  }

  private Jet jet(Node root) {
    if (!jets.containsKey(root)) {
      for (Node node : graph.neededBy(List.of(root))) {
        if (!jets.containsKey(node)) {
          jets.put(node, derive(node));
        }
      }
    }
    return Objects.requireNonNull(jets.get(root));
  }

  private Jet derive(Node node) {
    if (node.arguments.stream().allMatch(argument -> isFixed(jet(argument)))) {
      return new Jet(zero, Map.of());
    }
    Node a = node.argument(0);
    if (node.kind instanceof Node.Mapped || node.kind instanceof Node.LookUp) {
      return chainRule(node.kind, node.arguments);
    } else if (node.kind instanceof Node.MatrixProduct product) {
      return multiplied(product.matrix(), jet(a), a.length());
    } else if (node.kind instanceof Node.Slice slice && !node.isScalar()) {
      return sliced(jet(a), slice.from(), node.length());
    }
    Node drift = jet(a).drift();
    if (node.kind instanceof Node.Slice slice) {
      drift = slice(drift, slice.from(), Node.SCALAR);
    } else if (node.is(Reduction.SUM) || node.is(Reduction.DOT)) {
      Node terms =
          node.is(Reduction.SUM)
              ? drift
              : chainRule(new Node.Mapped(Op.MULTIPLY), node.arguments).drift();
      drift = graph.total(terms, a.length());
    } else if (node.is(Reduction.MIN) || node.is(Reduction.MAX)) {
      // Right wherever one entry leads; a formula that is smooth across ties does not feel it.
      Node winners = graph.map(Op.EQUAL, a, node);
      drift =
          graph.divide(graph.total(graph.times(drift, winners), a.length()), graph.sum(winners));
    } else {
      throw new UnsupportedFormula("a product over the coordinates");
    }
    return new Jet(drift, Map.of(new Scalar(node), graph.constant(1)));
  }

  private static boolean isFixed(Jet jet) {
    return jet.drift().is(0) && jet.slopes().isEmpty();
  }

  /** d φ(a) = Σ φ_i da_i + ½ Σ φ_ij d⟨a_i, a_j⟩, with φ differentiated on stand-ins for the a_i. */
  private Jet chainRule(Node.Kind kind, List<Node> arguments) {
    Graph own = new Graph();
    Map<Node, Node> actual = new HashMap<>();
    Node[] standIns = new Node[arguments.size()];
    for (int i = 0; i < standIns.length; i++) {
      Node argument = arguments.get(i);
      standIns[i] =
          argument.isConstant() && argument.isScalar()
              ? own.constant(argument.value(0))
              : own.variable(Node.SCALAR);
      actual.put(standIns[i], argument);
    }
    Node function = own.node(kind, Node.SCALAR, standIns);
    Rewriter back = new Rewriter(graph, actual);
    Node drift = zero;
    Map<Direction, Node> slopes = new LinkedHashMap<>();
    for (int i = 0; i < standIns.length; i++) {
      Jet inner = jet(arguments.get(i));
      if (isFixed(inner)) {
        continue;
      }
      Node first = Derivatives.of(own, function, standIns[i]);
      Node slope = back.copy(first);
      drift = graph.add(drift, graph.times(slope, inner.drift()));
      inner
          .slopes()
          .forEach((along, size) -> slopes.merge(along, graph.times(slope, size), graph::add));
      for (int j = 0; j <= i; j++) {
        Jet other = jet(arguments.get(j));
        if (!parts.isEmpty() && !inner.slopes().isEmpty() && !other.slopes().isEmpty()) {
          Node second = back.copy(Derivatives.of(own, first, standIns[j]));
          Node term = second.is(0) ? zero : graph.times(second, covariation(inner, other));
          drift = graph.add(drift, graph.times(graph.constant(i == j ? 0.5 : 1), term));
        }
      }
    }
    slopes.values().removeIf(slope -> slope.is(0));
    return new Jet(drift, slopes);
  }

  private Jet sliced(Jet whole, int from, int length) {
    Map<Direction, Node> slopes = new LinkedHashMap<>();
    whole
        .slopes()
        .forEach(
            (along, size) -> {
              Direction part = along;
              if (along instanceof View view) {
                double[][] rows = view.matrix();
                part =
                    rows == null
                        ? new View(view.offset() + from, length, null)
                        : new View(
                            view.offset(), length, Arrays.copyOfRange(rows, from, from + length));
              }
              slopes.put(part, slice(size, from, length));
            });
    return new Jet(slice(whole.drift(), from, length), slopes);
  }

  private Jet multiplied(double[][] matrix, Jet vector, int length) {
    Map<Direction, Node> slopes = new LinkedHashMap<>();
    vector
        .slopes()
        .forEach(
            (along, size) -> {
              if (!(along instanceof View view)) {
                slopes.put(along, graph.product(matrix, graph.spread(size, length)));
                return;
              }
              if (!size.isConstant() || view.matrix() != null) {
                throw new UnsupportedFormula("a matrix times anything but a linear function of x");
              }
              double[][] rows = new double[matrix.length][length];
              for (int row = 0; row < rows.length; row++) {
                for (int column = 0; column < length; column++) {
                  rows[row][column] = matrix[row][column] * size.value(column);
                }
              }
              slopes.put(new View(view.offset(), rows.length, rows), graph.constant(1));
            });
    Node drift =
        vector.drift().is(0) ? zero : graph.product(matrix, graph.spread(vector.drift(), length));
    return new Jet(drift, slopes);
  }

  private Node covariation(Jet a, Jet b) {
    Node sum = zero;
    for (Map.Entry<Direction, Node> p : a.slopes().entrySet()) {
      for (Map.Entry<Direction, Node> q : b.slopes().entrySet()) {
        sum =
            graph.add(
                sum,
                graph.times(
                    graph.times(p.getValue(), q.getValue()), between(p.getKey(), q.getKey())));
      }
    }
    return sum;
  }

  private Node between(Direction p, Direction q) {
    if (!(q instanceof Scalar number)) {
      return p instanceof View view ? between(view, (View) q) : between(q, p);
    }
    Node moved = graph.spread(covariance.apply(gradient(number.node())), x.length());
    if (p instanceof View view) {
      double[][] rows = view.matrix();
      Node coordinates =
          graph.slice(moved, view.offset(), rows == null ? view.length() : rows[0].length);
      return rows == null ? coordinates : graph.product(rows, coordinates);
    }
    return graph.dot(gradient(((Scalar) p).node()), moved);
  }

  private Node between(View p, View q) {
    Node sum = zero;
    for (Part part : parts) {
      Node term;
      if (p.matrix() == null && q.matrix() == null) {
        Node scales =
            graph.times(
                slice(part.scale(), p.offset(), p.length()),
                slice(part.scale(), q.offset(), q.length()));
        term =
            graph.times(
                constants(p.length(), j -> part.constant().at(p.offset() + j, q.offset() + j)),
                scales);
      } else if (part.diagonal()) {
        double[][] rows = new double[p.length()][x.length()];
        for (int j = 0; j < rows.length; j++) {
          for (int i = 0; i < x.length(); i++) {
            rows[j][i] = entry(p, j, i) * entry(q, j, i) * part.constant().at(i, i);
          }
        }
        term =
            graph.product(rows, graph.spread(graph.times(part.scale(), part.scale()), x.length()));
      } else if (part.scale().isConstant()) {
        term = constants(p.length(), j -> quadraticForm(part, p, q, j));
      } else {
        throw new UnsupportedFormula("a matrix times x, under correlated noise that varies");
      }
      sum = graph.add(sum, term);
    }
    return sum;
  }

  private double quadraticForm(Part part, View p, View q, int row) {
    double sum = 0;
    for (int i = 0; i < x.length(); i++) {
      double left = entry(p, row, i) * part.scale().value(i);
      for (int k = 0; left != 0 && k < x.length(); k++) {
        sum += left * part.constant().at(i, k) * part.scale().value(k) * entry(q, row, k);
      }
    }
    return sum;
  }

  /** The slope of one row of a view by one coordinate. */
  private static double entry(View view, int row, int coordinate) {
    int column = coordinate - view.offset();
    double[][] rows = view.matrix();
    if (rows == null) {
      return column == row ? 1 : 0;
    }
    return column >= 0 && column < rows[row].length ? rows[row][column] : 0;
  }

  private Node gradient(Node number) {
    return gradients.computeIfAbsent(
        number, n -> graph.spread(Derivatives.of(graph, n, x), x.length()));
  }

  private Node constants(int length, IntToDoubleFunction entry) {
    return graph.coefficients(IntStream.range(0, length).mapToDouble(entry).toArray());
  }

  private Node slice(Node node, int from, int length) {
    return node.isScalar() ? node : graph.slice(node, from, length);
  }
}
