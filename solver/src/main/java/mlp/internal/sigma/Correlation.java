package mlp.internal.sigma;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** A correlation matrix C, checked, repaired if need be, and factored as RRᵀ. */
final class Correlation {
  private static @Nullable Correlation latest;

  private final double[][] given;
  private final RootChoice choice;
  private final int rank;
  private final List<String> warnings;

  // R is one of these two.
  private final double @Nullable [][] symmetricRoot;
  private final @Nullable Cholesky triangularRoot;

  private Correlation(double[][] given, RootChoice choice) {
    this.given = given;
    this.choice = choice;
    double rounding = Rounding.of(given);
    double[][] matrix = Repair.symmetric(given, rounding);
    Cholesky factor = new Cholesky(matrix);
    boolean indefinite = !factor.reproduces(matrix);
    if (indefinite) {
      matrix = Repair.semiDefinite(matrix, rounding);
      factor = new Cholesky(matrix);
    }
    rank = factor.rank();
    double moved = Repair.distance(given, matrix);
    boolean repaired = moved > Rounding.NEGLIGIBLE;
    warnings = repaired ? List.of(warning(indefinite, moved)) : List.of();
    double[][] root =
        rank == given.length && choice != RootChoice.CHEAPEST
            ? definiteRoot(repaired ? matrix : given)
            : null;
    if (root == null && choice == RootChoice.SYMMETRIC) {
      root = new Spectrum(matrix).map(value -> value < Rounding.NEGLIGIBLE ? 0 : Math.sqrt(value));
    }
    symmetricRoot = root;
    triangularRoot = root == null ? factor : null;
  }

  /** Factoring takes O(d³), and tasks and sweeps ask for the same matrix again and again. */
  static synchronized Correlation of(double[][] given, RootChoice choice) {
    if (latest == null || latest.choice != choice || !Arrays.deepEquals(latest.given, given)) {
      latest = new Correlation(given, choice);
    }
    return latest;
  }

  /** The symmetric root with the bits of stream version 1, or null if C is nearly singular. */
  private static double @Nullable [][] definiteRoot(double[][] matrix) {
    RealMatrix rows = new BlockRealMatrix(matrix);
    EigenDecomposition eigen =
        new EigenDecomposition(rows.add(rows.transpose()).scalarMultiply(0.5));
    double smallest = Arrays.stream(eigen.getRealEigenvalues()).min().orElseThrow();
    return smallest < Rounding.NEGLIGIBLE ? null : eigen.getSquareRoot().getData();
  }

  private String warning(boolean indefinite, double moved) {
    return Key.CORRELATION.path()
        + (indefinite
            ? " has a negative eigenvalue that rounding explains; a matrix of rank " + rank
            : " is symmetric with a unit diagonal only up to rounding; one that is exactly so")
        + " is used, whose entries differ by at most "
        + Figures.rough(moved);
  }

  /** R, with a column for each factor. The caller must not change it. */
  double[][] root() {
    return symmetricRoot != null ? symmetricRoot : Objects.requireNonNull(triangularRoot).rows();
  }

  /** R, if it is triangular. */
  @Nullable Cholesky triangularRoot() {
    return triangularRoot;
  }

  int rank() {
    return rank;
  }

  List<String> warnings() {
    return warnings;
  }

  /** Version 1 took the symmetric root of every matrix that it accepted. */
  int streamVersion() {
    return triangularRoot != null && rank == given.length && warnings.isEmpty() ? 3 : 1;
  }
}
