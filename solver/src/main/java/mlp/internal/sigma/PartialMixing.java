package mlp.internal.sigma;

import java.util.Arrays;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.spec.Limits;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A mixing whose weight serves only the coordinates that have noise. For those, Z = C⁻¹σξ, where C
 * is their block of σσᵀ; the others get 0.
 *
 * @param noisy 1 or 0 for each coordinate
 * @param inverse of C, with zeros around it; a single row of the diagonal if C has nothing else
 */
public record PartialMixing(Mixing whole, double[] noisy, double[][] inverse) implements Mixing {
  /** C is singular if the other coordinates explain all but this part of one's variance. */
  private static final double DEPENDENT = 1e-10;

  /** Null if C is singular too, or too large to invert. */
  public static @Nullable PartialMixing of(Mixing whole, double[] noisy) {
    int d = noisy.length;
    int[] rows = IntStream.range(0, d).filter(i -> noisy[i] == 1).toArray();
    if (whole.isDiagonal()) {
      double[] diagonal = new double[d];
      Arrays.stream(rows).forEach(i -> diagonal[i] = 1 / whole.variance(i));
      return new PartialMixing(whole, noisy, new double[][] {diagonal});
    } else if (d > Limits.MATRIX_SIDE) {
      return null;
    }
    double[] sizes = Arrays.stream(rows).mapToDouble(i -> Math.sqrt(whole.variance(i))).toArray();
    double[][] pairs = new double[rows.length][rows.length];
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b < rows.length; b++) {
        pairs[a][b] = whole.covariance(rows[a], rows[b]) / sizes[a] / sizes[b];
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(pairs, false), DEPENDENT).getSolver();
    if (!solver.isNonSingular()) {
      return null;
    }
    RealMatrix block = solver.getInverse();
    double[][] inverse = new double[d][d];
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b < rows.length; b++) {
        inverse[rows[a]][rows[b]] = block.getEntry(a, b) / sizes[a] / sizes[b];
      }
    }
    return new PartialMixing(whole, noisy, inverse);
  }

  @Override
  public Node inverseTransposed(Graph graph, Node noise) {
    Node shock = graph.spread(whole.apply(graph, noise), noisy.length);
    return whole.isDiagonal()
        ? graph.multiply(graph.vector(inverse[0]), shock)
        : graph.product(inverse, shock);
  }

  @Override
  public Node divisor(Graph graph, Node scale) {
    return graph.map(Op.SELECT, graph.vector(noisy), scale, graph.constant(1));
  }

  @Override
  public boolean canInvert() {
    return true;
  }

  @Override
  public Node apply(Graph graph, Node noise) {
    return whole.apply(graph, noise);
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return whole.transposed(graph, vector);
  }

  @Override
  public double covariance(int row, int column) {
    return whole.covariance(row, column);
  }

  @Override
  public int factors() {
    return whole.factors();
  }

  @Override
  public boolean isDiagonal() {
    return whole.isDiagonal();
  }
}
