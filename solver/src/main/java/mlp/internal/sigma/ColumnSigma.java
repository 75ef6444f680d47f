package mlp.internal.sigma;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/** A matrix of formulas, column by column, with the correlation already mixed in. */
public record ColumnSigma(List<Node> columns) implements Sigma {
  /** Inverting takes d³/3 operations on each tile. */
  public static final int LARGEST_INVERTED = 12;

  @Override
  public int factors() {
    return columns.size();
  }

  @Override
  public Node apply(Graph graph, Node noise) {
    Node sum = graph.constant(0);
    for (int k = 0; k < columns.size(); k++) {
      sum = graph.add(sum, graph.multiply(graph.slice(noise, k, Node.SCALAR), columns.get(k)));
    }
    return sum;
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return graph.stack(columns.stream().map(column -> graph.dot(column, vector)).toList());
  }

  @Override
  public boolean canInvert() {
    return dimension() <= Math.min(factors(), LARGEST_INVERTED);
  }

  /** By Gaussian elimination, which needs no pivoting since σσᵀ is positive definite. */
  @Override
  public Node inverseTransposed(Graph graph, Node noise) {
    int d = dimension();
    Node[][] matrix = eliminated(graph, apply(graph, noise));
    Node[] solution = new Node[d];
    for (int row = d - 1; row >= 0; row--) {
      Node rest = matrix[row][d];
      for (int column = row + 1; column < d; column++) {
        rest = graph.subtract(rest, graph.times(matrix[row][column], solution[column]));
      }
      solution[row] = graph.divide(rest, matrix[row][row]);
    }
    return graph.stack(List.of(solution));
  }

  /** For each coordinate, the part of its variance that the coordinates before it leave open. */
  public Node independentShares(Graph graph) {
    Node[][] matrix = eliminated(graph, columns.get(0));
    List<Node> pivots = IntStream.range(0, dimension()).mapToObj(i -> matrix[i][i]).toList();
    return graph.divide(graph.stack(pivots), variances(graph, dimension()));
  }

  /** The upper triangle of σσᵀ, with a right side as its last column. */
  private Node[][] eliminated(Graph graph, Node side) {
    int d = dimension();
    Node[][] matrix = new Node[d][d + 1];
    for (int row = 0; row < d; row++) {
      matrix[row][d] = graph.slice(side, row, Node.SCALAR);
      for (int other = row; other < d; other++) {
        Node sum = graph.constant(0);
        for (Node column : columns) {
          sum =
              graph.add(
                  sum,
                  graph.times(
                      graph.slice(column, row, Node.SCALAR),
                      graph.slice(column, other, Node.SCALAR)));
        }
        matrix[row][other] = sum;
      }
    }
    for (int pivot = 0; pivot < d; pivot++) {
      for (int row = pivot + 1; row < d; row++) {
        Node ratio = graph.divide(matrix[pivot][row], matrix[pivot][pivot]);
        for (int column = row; column <= d; column++) {
          matrix[row][column] =
              graph.subtract(matrix[row][column], graph.times(ratio, matrix[pivot][column]));
        }
      }
    }
    return matrix;
  }

  @Override
  public List<Ito.Part> parts(Graph graph) {
    return columns.stream().map(column -> new Ito.Part(column, (i, j) -> 1, false)).toList();
  }

  private int dimension() {
    return columns.get(0).length();
  }
}
