package mlp.internal.process;

import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.spec.SpecException;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** A full matrix σ, at O(d²) a sample. */
final class DenseMixing implements Mixing {
  private static final String CORRELATION = "process.correlation";

  /** What rounding in a file may do to an entry. */
  private static final double ROUNDING = 1e-9;

  private static @Nullable DenseMixing latest;

  private final double[][] sigma;
  private final double @Nullable [][] correlation;
  private final double[][] matrix;
  private final double[][] transposed;
  private final double[][] inverseTransposed;

  private DenseMixing(double[][] sigma, double @Nullable [][] correlation) {
    this.sigma = sigma;
    this.correlation = correlation;
    RealMatrix product = new BlockRealMatrix(sigma);
    if (correlation != null) {
      product = product.multiply(root(correlation));
    }
    DecompositionSolver solver =
        new QRDecomposition(product, 1e-13 * product.getNorm()).getSolver();
    if (!solver.isNonSingular()) {
      throw new SpecException(
          "process.sigma",
          "the matrix is singular, but the gradient needs noise in every direction");
    }
    matrix = product.getData();
    transposed = product.transpose().getData();
    inverseTransposed = solver.getInverse().transpose().getData();
  }

  /** The factorisation takes O(d³), and tasks and sweeps ask for the same one again and again. */
  static synchronized Mixing of(double[][] sigma, double @Nullable [][] correlation) {
    if (latest == null
        || !Arrays.deepEquals(latest.sigma, sigma)
        || !Arrays.deepEquals(latest.correlation, correlation)) {
      latest = new DenseMixing(sigma, correlation);
    }
    return latest;
  }

  private static RealMatrix root(double[][] correlation) {
    for (int i = 0; i < correlation.length; i++) {
      if (Math.abs(correlation[i][i] - 1) > ROUNDING) {
        throw new SpecException(
            CORRELATION, entry(correlation, i, i) + ", but the diagonal must be 1");
      }
      for (int j = 0; j < i; j++) {
        if (Math.abs(correlation[i][j] - correlation[j][i]) > ROUNDING) {
          throw new SpecException(
              CORRELATION,
              "the matrix is not symmetric: "
                  + entry(correlation, j, i)
                  + " and "
                  + entry(correlation, i, j));
        }
      }
    }
    RealMatrix given = new BlockRealMatrix(correlation);
    EigenDecomposition eigen =
        new EigenDecomposition(given.add(given.transpose()).scalarMultiply(0.5));
    double smallest = Arrays.stream(eigen.getRealEigenvalues()).min().orElseThrow();
    if (smallest < ROUNDING) {
      throw new SpecException(
          CORRELATION,
          "the matrix is not positive definite: its smallest eigenvalue is " + (float) smallest);
    }
    return eigen.getSquareRoot();
  }

  private static String entry(double[][] rows, int i, int j) {
    return "entry (" + (i + 1) + ", " + (j + 1) + ") is " + rows[i][j];
  }

  @Override
  public Node apply(Graph graph, Node vector) {
    return graph.product(matrix, vector);
  }

  @Override
  public Node transposed(Graph graph, Node vector) {
    return graph.product(transposed, vector);
  }

  @Override
  public Node inverseTransposed(Graph graph, Node vector) {
    return graph.product(inverseTransposed, vector);
  }

  @Override
  public double variance(int coordinate) {
    double sum = 0;
    for (double entry : matrix[coordinate]) {
      sum += entry * entry;
    }
    return sum;
  }

  @Override
  public boolean isDiagonal() {
    return false;
  }
}
