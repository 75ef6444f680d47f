package mlp.internal.formula;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.spec.Figures;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * {@code interp}, {@code lookup} and {@code cumsum}, written in the other operations. So their
 * derivatives, ranges, kinks and break points need no rules of their own. They cost an operation
 * for each entry, so a large table is a {@link KnotSearch} where the {@link Scope} allows that.
 *
 * <p>With the ramps r_j(s) = clamp((s − k_j) / (k_{j+1} − k_j), 0, 1), interp is v_1 + Σ (v_{j+1} −
 * v_j) r_j. At a knot exactly one ramp has a slope, the one to the right.
 */
final class Tables {
  /** A few dozen roundings: a date that is computed still finds the knot that was typed for it. */
  private static final double SAME_KNOT = 1e-14;

  /** Tuned: a longer running sum takes log n shifted sums, and not a triangular matrix. */
  private static final int LONGEST_PRODUCT = 128;

  /** Tuned by timing: from here on, a search is faster. */
  private static final int MOST_WRITTEN_OUT = 16;

  /** A vector or a number, or else the rows of a matrix parameter. */
  record Argument(@Nullable Node node, double @Nullable [][] rows) {}

  private final Scope scope;
  private final Graph graph;
  private final String name;
  private final List<Argument> arguments;
  private final Function<String, SpecException> error;

  Tables(
      Scope scope, String name, List<Argument> arguments, Function<String, SpecException> error) {
    this.scope = scope;
    this.graph = scope.graph();
    this.name = name;
    this.arguments = arguments;
    this.error = error;
  }

  static boolean reads(String function) {
    return function.equals("interp") || function.equals("lookup");
  }

  Node apply() {
    if (name.equals("interp") && arguments.size() == 5) {
      return surface(node(0), node(1), knots(2), knots(3), arguments.get(4).rows());
    } else if (arguments.size() != 3) {
      throw error.apply(
          ("write " + name + "(s, knots, values)")
              + (name.equals("interp") ? ", or interp(a, b, knots_a, knots_b, table)" : "")
              + "; this has "
              + arguments.size()
              + " arguments");
    }
    Node s = node(0);
    double[] knots = knots(1);
    double[][] rows = arguments.get(2).rows();
    if (rows != null) {
      requireOneForEach(knots.length, rows.length, "rows");
      if (s.length() > 1) {
        throw error.apply(name + " gives one row of a matrix, so it needs a number, not a vector");
      }
      return row(entry(s, 0), knots, rows);
    }
    Node values = node(2);
    requireOneForEach(knots.length, values.rows(), "values");
    if (knots.length > MOST_WRITTEN_OUT && values.isConstant() && scope.maySearch(s)) {
      boolean steps = name.equals("lookup");
      double[][] row = {IntStream.range(0, knots.length).mapToDouble(values::value).toArray()};
      return new KnotSearch(
              KnotSearch.ONE_ROW, steps ? lowered(knots) : knots, row, steps, s.length())
          .at(graph, graph.constant(0), s);
    }
    return eachEntry(
        s, at -> name.equals("lookup") ? step(at, knots, values) : line(at, knots, values));
  }

  /** x is a vector even in one dimension. */
  private Node eachEntry(Node s, UnaryOperator<Node> function) {
    Node result = function.apply(s.length() == 1 ? entry(s, 0) : s);
    return s.isScalar() ? result : graph.spread(result, s.length());
  }

  private Node line(Node s, double[] knots, Node values) {
    int cells = knots.length - 1;
    if (cells == 0) {
      return entry(values, 0);
    }
    Node rises = graph.subtract(graph.slice(values, 1, cells), graph.slice(values, 0, cells));
    Node sum = weighted(s, cells, rises, (at, part) -> ramps(at, knots, part));
    return within(graph.add(sum, entry(values, 0)), values);
  }

  private Node step(Node s, double[] knots, Node values) {
    return knots.length == 1
        ? entry(values, 0)
        : within(weighted(s, knots.length, values, (at, part) -> boxes(at, knots, part)), values);
  }

  /**
   * Σ weight_j basis_j(s). For a vector s it is a chain of sums, so that each row reads its own.
   *
   * @param basis takes s, and what picks the wanted entries of a vector of constants
   */
  private Node weighted(
      Node s, int count, Node weights, BiFunction<Node, Function<double[], Node>, Node> basis) {
    if (s.isScalar()) {
      return graph.dot(weights, basis.apply(s, graph::vector));
    }
    Node sum = graph.constant(0);
    for (int j = 0; j < count; j++) {
      int own = j;
      Node one = basis.apply(s, all -> graph.constant(all[own]));
      sum = graph.add(graph.times(entry(weights, j), one), sum);
    }
    return sum;
  }

  private Node ramps(Node s, double[] knots, Function<double[], Node> part) {
    double[] starts = Arrays.copyOf(knots, knots.length - 1);
    double[] widths = new double[starts.length];
    Arrays.setAll(widths, j -> knots[j + 1] - knots[j]);
    Node share = graph.map(Op.DIVIDE, graph.subtract(s, part.apply(starts)), part.apply(widths));
    return graph.map(Op.MIN, graph.map(Op.MAX, graph.constant(0), share), graph.constant(1));
  }

  /** 1 for the last knot up to s, and 0 for the others, so that the value is the table's own. */
  private Node boxes(Node s, double[] knots, Function<double[], Node> part) {
    double[] from = lowered(knots);
    double[] to = new double[knots.length];
    Arrays.setAll(to, j -> j + 1 == to.length ? Double.MAX_VALUE : from[j + 1]);
    return graph.multiply(
        graph.map(Op.LESS_OR_EQUAL, part.apply(from), s), graph.map(Op.LESS, s, part.apply(to)));
  }

  private static double[] lowered(double[] knots) {
    return IntStream.range(0, knots.length)
        .mapToDouble(j -> j == 0 ? -Double.MAX_VALUE : knots[j] - SAME_KNOT * Math.abs(knots[j]))
        .toArray();
  }

  /** The row of a matrix at s, as a vector. */
  private Node row(Node s, double[] knots, double[][] rows) {
    Node first = graph.vector(rows[0]);
    boolean steps = name.equals("lookup");
    if (knots.length == 1) {
      return first;
    }
    double[][] columns = new double[rows[0].length][steps ? rows.length : rows.length - 1];
    for (int c = 0; c < columns.length; c++) {
      int column = c;
      Arrays.setAll(
          columns[c], j -> steps ? rows[j][column] : rows[j + 1][column] - rows[j][column]);
    }
    return steps
        ? graph.product(columns, boxes(s, knots, graph::vector))
        : graph.add(graph.product(columns, ramps(s, knots, graph::vector)), first);
  }

  private Node surface(Node a, Node b, double[] ofA, double[] ofB, double @Nullable [][] rows) {
    if (rows == null) {
      throw error.apply("the last argument of interp must name a matrix in [parameters]");
    } else if (rows.length != ofA.length || rows[0].length != ofB.length) {
      throw error.apply(
          ("the table is "
                  + rows.length
                  + "×"
                  + rows[0].length
                  + ", but it needs a row for each of")
              + (" the " + ofA.length + " first knots and a column for each of the " + ofB.length)
              + " second ones");
    } else if (a.length() > 1 && b.length() > 1 && a.length() != b.length()) {
      throw error.apply("interp joins vectors of length " + a.length() + " and " + b.length());
    }
    if (ofA.length * ofB.length > MOST_WRITTEN_OUT
        && a.length() <= 1
        && scope.maySearch(a)
        && scope.maySearch(b)) {
      Node result = new KnotSearch(ofA, ofB, rows, false, b.length()).at(graph, entry(a, 0), b);
      return a.isScalar() ? result : graph.spread(result, 1);
    }
    Node all = graph.vector(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
    if (a.length() > 1) {
      return graph.stack(
          IntStream.range(0, a.length())
              .mapToObj(i -> within(line(entry(b, i), ofB, row(entry(a, i), ofA, rows)), all))
              .toList());
    }
    Node along = row(entry(a, 0), ofA, rows);
    Node result = eachEntry(b, at -> within(line(at, ofB, along), all));
    return a.isScalar() ? result : graph.spread(result, 1);
  }

  /** It changes no value beyond rounding, but shows the analysis that a volatility is above 0. */
  private Node within(Node result, Node values) {
    if (!values.isConstant()) {
      return result;
    }
    Node above = graph.map(Op.MAX, graph.reduce(Reduction.MIN, values), result);
    return graph.map(Op.MIN, graph.reduce(Reduction.MAX, values), above);
  }

  private Node entry(Node vector, int row) {
    return vector.isScalar()
        ? vector
        : graph.slice(vector, Math.min(row, vector.rows() - 1), Node.SCALAR);
  }

  private Node node(int index) {
    Node node = arguments.get(index).node();
    if (node == null) {
      throw error.apply("argument " + (index + 1) + " of " + name + " cannot be a matrix");
    }
    return node;
  }

  private double[] knots(int index) {
    Node node = graph.rounded(node(index));
    if (!node.isConstant()) {
      throw error.apply(
          "the knots of " + name + ", argument " + (index + 1) + ", must be a constant list");
    }
    double[] knots = IntStream.range(0, node.rows()).mapToDouble(node::value).toArray();
    for (int j = 0; j < knots.length; j++) {
      if (!Double.isFinite(knots[j]) || (j > 0 && knots[j] <= knots[j - 1])) {
        throw error.apply(
            ("the knots of " + name + " must be finite and rise, but knot " + (j + 1) + " is ")
                + Figures.of(knots[j])
                + (j > 0 ? ", after " + Figures.of(knots[j - 1]) : ""));
      }
    }
    return knots;
  }

  private void requireOneForEach(int knots, int count, String what) {
    if (knots != count) {
      throw error.apply(name + " has " + knots + " knots, but " + count + " " + what);
    }
  }

  static Node runningSums(Graph graph, Node vector) {
    int n = vector.length();
    if (vector.isConstant()) {
      double[] sums = new double[n];
      Arrays.setAll(sums, i -> vector.value(i) + (i == 0 ? 0 : sums[i - 1]));
      return graph.vector(sums);
    } else if (n <= LONGEST_PRODUCT) {
      double[][] triangle = new double[n][n];
      IntStream.range(0, n).forEach(i -> Arrays.fill(triangle[i], 0, i + 1, 1));
      return graph.product(triangle, vector);
    }
    Node sums = vector;
    for (int shift = 1; shift < n; shift *= 2) {
      sums =
          graph.add(sums, graph.node(new Node.Embedded(shift), n, graph.slice(sums, 0, n - shift)));
    }
    return sums;
  }
}
