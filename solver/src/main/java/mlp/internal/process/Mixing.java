package mlp.internal.process;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.spec.SpecException;

/**
 * The constant matrix σ that turns independent noise into the process's: {@code sigma} times the
 * symmetric root of the correlation matrix.
 */
interface Mixing {
  Node apply(Graph graph, Node vector);

  Node transposed(Graph graph, Node vector);

  Node inverseTransposed(Graph graph, Node vector);

  /** An entry of the diagonal of σσᵀ. */
  double variance(int coordinate);

  boolean isDiagonal();

  static void requireNonZero(double[] sigma) {
    for (int i = 0; i < sigma.length; i++) {
      if (sigma[i] == 0) {
        throw new SpecException(
            "process.sigma",
            "is 0 in coordinate " + (i + 1) + ", but the gradient needs noise in every coordinate");
      }
    }
  }
}
