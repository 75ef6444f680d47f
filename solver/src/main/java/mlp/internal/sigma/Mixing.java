package mlp.internal.sigma;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/** A constant σ: {@code sigma} times a root of the correlation matrix. */
public interface Mixing extends Sigma {
  /** An entry of σσᵀ. */
  double covariance(int row, int column);

  boolean isDiagonal();

  /** What a weight is divided by, if formulas scale this mixing. */
  default Node divisor(Graph graph, Node scale) {
    return scale;
  }

  default double variance(int coordinate) {
    return covariance(coordinate, coordinate);
  }

  @Override
  default List<Ito.Part> parts(Graph graph) {
    return List.of(new Ito.Part(graph.constant(1), this::covariance, isDiagonal()));
  }
}
