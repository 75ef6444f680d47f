package mlp.internal.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compares formulas with others that differ in their constants alone, and differentiates them along
 * many such changes in one sweep backwards. The constants are whatever compiling has made of the
 * parameters, so nothing needs to know where a parameter stands.
 */
public final class Counterparts {
  private final Graph graph;
  private final List<Node> results;

  /** Changes that belong together: for each node that one of them touches, how each moves it. */
  public static final class Changes {
    private final int count;

    /** Indexed [change][row][column], over the change's width. A constant has one column. */
    private final Map<Node, double[][][]> rates = new LinkedHashMap<>();

    private Changes(int count) {
      this.count = count;
    }
  }

  public Counterparts(Graph graph, List<Node> results) {
    this.graph = graph;
    this.results = results;
  }

  /**
   * Null unless all the others match, and a sweep would be cheaper than evaluating each.
   *
   * @param others gives the results after each change, in any graph
   * @param widths of the changes
   */
  public @Nullable Changes compare(IntFunction<List<Node>> others, double[] widths) {
    Changes changes = new Changes(widths.length);
    for (int change = 0; change < widths.length; change++) {
      Map<Node, Node> pairs = match(others.apply(change));
      if (pairs == null) {
        return null;
      }
      for (Map.Entry<Node, Node> pair : pairs.entrySet()) {
        double[][] rates = rates(pair.getKey(), pair.getValue(), widths[change]);
        if (rates == null) {
          continue;
        } else if (pair.getKey().kind instanceof Node.MatrixProduct
            && widths.length > 1
            && !isOnlyRow(rates, change, widths.length)) {
          return null;
        }
        changes
                .rates
                .computeIfAbsent(pair.getKey(), node -> new double[widths.length][0][])[change] =
            rates;
      }
    }
    return changes;
  }

  private @Nullable Map<Node, Node> match(List<Node> others) {
    Map<Node, Node> pairs = new LinkedHashMap<>();
    Deque<Node> open = new ArrayDeque<>();
    BiPredicate<Node, Node> pair =
        (own, other) -> {
          Node known = pairs.putIfAbsent(own, other);
          return known == null ? open.add(own) : known.equals(other);
        };
    boolean alike =
        IntStream.range(0, results.size()).allMatch(k -> pair.test(results.get(k), others.get(k)));
    while (alike && !open.isEmpty()) {
      Node own = open.remove();
      Node other = Objects.requireNonNull(pairs.get(own));
      boolean holdsNumbers = own.isConstant() || own.kind instanceof Node.MatrixProduct;
      alike =
          own.length() == other.length()
              && (holdsNumbers
                  ? own.kind.getClass() == other.kind.getClass()
                  : own.kind.equals(other.kind))
              && IntStream.range(0, own.arguments.size())
                  .allMatch(i -> pair.test(own.argument(i), other.argument(i)));
    }
    return alike ? pairs : null;
  }

  /** Null if nothing has changed. A row that has not is empty. */
  private static double @Nullable [][] rates(Node own, Node other, double width) {
    double[][] before = numbers(own);
    double[][] after = numbers(other);
    double[][] rates = new double[before.length][0];
    for (int row = 0; row < before.length; row++) {
      double[] from = before[row];
      double[] to = after[row];
      if (!Arrays.equals(from, to)) {
        rates[row] =
            IntStream.range(0, from.length).mapToDouble(i -> (to[i] - from[i]) / width).toArray();
      }
    }
    return Arrays.stream(rates).anyMatch(row -> row.length > 0) ? rates : null;
  }

  private static double[][] numbers(Node node) {
    return node.kind instanceof Node.MatrixProduct product
        ? product.matrix()
        : IntStream.range(0, node.isConstant() ? node.rows() : 0)
            .mapToObj(row -> new double[] {node.value(row)})
            .toArray(double[][]::new);
  }

  /** As a coordinate's own volatility changes only that coordinate's row. */
  private static boolean isOnlyRow(double[][] rates, int change, int changes) {
    return rates.length == 0
        || (rates.length == changes
            && IntStream.range(0, changes)
                .allMatch(row -> row == change || rates[row].length == 0));
  }

  /** Of the sum of some results times their seeds: for each set of changes, a row for each. */
  public List<Node> derivatives(List<Node> some, List<Node> seeds, List<Changes> sets) {
    List<Node> touched =
        sets.stream().flatMap(set -> set.rates.keySet().stream()).distinct().toList();
    List<Node> adjoints = Derivatives.sweep(graph, some, seeds, touched);
    List<Node> derivatives = new ArrayList<>();
    for (Changes set : sets) {
      Node sum = graph.constant(0);
      for (Map.Entry<Node, double[][][]> node : set.rates.entrySet()) {
        sum =
            graph.add(
                sum,
                share(
                    node.getKey(), adjoints.get(touched.indexOf(node.getKey())), node.getValue()));
      }
      derivatives.add(set.count == 1 ? graph.total(sum, 1) : graph.spread(sum, set.count));
    }
    return derivatives;
  }

  private Node share(Node node, Node adjoint, double[][][] rates) {
    int count = rates.length;
    if (node.kind instanceof Node.MatrixProduct product) {
      double[][] matrix = new double[node.rows()][];
      Arrays.setAll(
          matrix, row -> row(rates[count == 1 ? 0 : row], row, product.matrix()[0].length));
      Node moved = graph.times(adjoint, graph.product(matrix, node.argument(0)));
      return count == 1 ? graph.total(moved, node.rows()) : moved;
    }
    double[][] matrix = new double[count][node.rows()];
    for (int change = 0; change < count; change++) {
      double[][] own = rates[change];
      Arrays.setAll(matrix[change], row -> row(own, row, 1)[0]);
    }
    if (count == 1) {
      return graph.total(graph.times(adjoint, graph.coefficients(matrix[0])), node.rows());
    } else if (node.isScalar()
        || IntStream.range(0, count).allMatch(change -> isOnlyRow(rates[change], change, count))) {
      return graph.times(
          adjoint,
          graph.vector(
              IntStream.range(0, count)
                  .mapToDouble(change -> matrix[change][node.isScalar() ? 0 : change])
                  .toArray()));
    }
    return graph.product(matrix, graph.spread(adjoint, node.length()));
  }

  private static double[] row(double[][] rates, int row, int columns) {
    return rates.length == 0 || rates[row].length == 0 ? new double[columns] : rates[row];
  }
}
