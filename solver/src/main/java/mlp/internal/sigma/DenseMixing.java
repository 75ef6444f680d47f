package mlp.internal.sigma;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** A full matrix σ, at O(dk) a sample. */
final class DenseMixing implements Mixing {
  /**
   * A pivot below this part of the norm is rounding error: some hundred units in the last place.
   */
  private static final double SINGULAR = 1e-13;

  private static @Nullable Object[] latestInputs = {};
  private static @Nullable DenseMixing latest;

  private final double[][] matrix;

  /** Computes (σσᵀ)⁻¹σ. Null if some direction has no noise. */
  private final @Nullable Supplier<double[][]> inversion;

  // Each is computed when first needed.
  private double @Nullable [][] transposed;
  private double @Nullable [][] inverseTransposed;

  private DenseMixing(double[][] matrix, @Nullable Supplier<double[][]> inversion) {
    this.matrix = matrix;
    this.inversion = inversion;
  }

  /** σ = sigma · R, for the root R of the correlation. */
  static Mixing of(double[][] sigma, @Nullable Correlation correlation) {
    return remembered(
        sigma,
        correlation,
        () -> {
          if (correlation == null) {
            return general(sigma, sigma[0].length);
          }
          // The class of this matrix decides the order of the sums, and so the bits.
          RealMatrix root = MatrixUtils.createRealMatrix(correlation.root());
          return general(new BlockRealMatrix(sigma).multiply(root).getData(), correlation.rank());
        });
  }

  /** σ = diag(sigma) · R. */
  static Mixing ofDiagonal(double[] sigma, Correlation correlation) {
    return remembered(
        sigma,
        correlation,
        () -> {
          double[][] matrix = scaledRows(sigma, correlation.root());
          Cholesky root = correlation.triangularRoot();
          if (root == null || root.rank() < sigma.length) {
            return general(matrix, correlation.rank());
          }
          double[] inverse = Arrays.stream(sigma).map(s -> 1 / s).toArray();
          return new DenseMixing(
              matrix,
              Arrays.stream(inverse).allMatch(Double::isFinite)
                  ? () -> scaledRows(inverse, root.inverseTransposed())
                  : null);
        });
  }

  /** An inverse takes O(d³), and tasks and sweeps ask for the same one again and again. */
  private static synchronized Mixing remembered(
      Object sigma, @Nullable Correlation correlation, Supplier<DenseMixing> maker) {
    @Nullable Object[] inputs = {sigma, correlation};
    if (latest == null || !Arrays.deepEquals(latestInputs, inputs)) {
      latest = maker.get();
      latestInputs = inputs;
    }
    return latest;
  }

  /** Inverts by a QR decomposition, unless the rank is known to be too low. */
  private static DenseMixing general(double[][] matrix, int highestRank) {
    if (highestRank < matrix.length) {
      return new DenseMixing(matrix, null);
    }
    RealMatrix sigma = new BlockRealMatrix(matrix);
    boolean square = sigma.isSquare();
    DecompositionSolver solver =
        new QRDecomposition(square ? sigma : sigma.transpose(), SINGULAR * sigma.getNorm())
            .getSolver();
    return new DenseMixing(
        matrix,
        solver.isNonSingular()
            ? () -> (square ? solver.getInverse().transpose() : solver.getInverse()).getData()
            : null);
  }

  /** Adding 0 turns −0 into 0, as the sums of a full product do. */
  private static double[][] scaledRows(double[] scales, double[][] rows) {
    double[][] scaled = new double[rows.length][];
    Arrays.setAll(scaled, i -> Arrays.stream(rows[i]).map(e -> scales[i] * e + 0.0).toArray());
    return scaled;
  }

  @Override
  public Node apply(Graph graph, Node vector) {
    return graph.product(matrix, vector);
  }

  @Override
  public synchronized Node transposed(Graph graph, Node vector) {
    if (transposed == null) {
      transposed = new Array2DRowRealMatrix(matrix, false).transpose().getData();
    }
    return graph.product(transposed, vector);
  }

  @Override
  public synchronized Node inverseTransposed(Graph graph, Node vector) {
    if (inverseTransposed == null) {
      inverseTransposed = Objects.requireNonNull(inversion).get();
    }
    return graph.product(inverseTransposed, vector);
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
    return matrix[0].length;
  }

  @Override
  public boolean canInvert() {
    return inversion != null;
  }

  @Override
  public boolean isDiagonal() {
    return false;
  }
}
