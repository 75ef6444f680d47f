package mlp.internal.sigma;

import java.util.Arrays;
import java.util.Objects;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.spec.SpecException;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** A full matrix σ, at O(dk) a sample. */
final class DenseMixing implements Mixing {
  private static final String CORRELATION = "process.correlation";

  /** What rounding in a file may do to an entry. */
  private static final double ROUNDING = 1e-9;

  private static @Nullable DenseMixing latest;

  private final double[][] sigma;
  private final double @Nullable [][] correlation;
  private final double[][] matrix;
  private final double[][] transposed;
  private final double @Nullable [][] inverseTransposed;

  private DenseMixing(double[][] sigma, double @Nullable [][] correlation) {
    this.sigma = sigma;
    this.correlation = correlation;
    RealMatrix product = new BlockRealMatrix(sigma);
    if (correlation != null) {
      product = product.multiply(root(correlation));
    }
    matrix = product.getData();
    transposed = product.transpose().getData();
    inverseTransposed = sigma.length > sigma[0].length ? null : inverseTransposed(product);
  }

  /** (σσᵀ)⁻¹σ, or null if some direction has no noise. */
  private static double @Nullable [][] inverseTransposed(RealMatrix sigma) {
    boolean square = sigma.isSquare();
    DecompositionSolver solver =
        new QRDecomposition(square ? sigma : sigma.transpose(), 1e-13 * sigma.getNorm())
            .getSolver();
    if (!solver.isNonSingular()) {
      return null;
    }
    return (square ? solver.getInverse().transpose() : solver.getInverse()).getData();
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

  static RealMatrix root(double[][] correlation) {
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
    return graph.product(Objects.requireNonNull(inverseTransposed), vector);
  }

  @Override
  public double covariance(int row, int column) {
    double sum = 0;
    for (int k = 0; k < factors(); k++) {
      sum += matrix[row][k] * matrix[column][k];
    }
    return sum;
  }

  @Override
  public int factors() {
    return transposed.length;
  }

  @Override
  public boolean canInvert() {
    return inverseTransposed != null;
  }

  @Override
  public boolean isDiagonal() {
    return false;
  }
}
