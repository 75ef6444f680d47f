package mlp.internal.formula;

import java.util.Arrays;
import mlp.internal.spec.Input;
import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** Reads the values that a job gives for each coordinate, or as a matrix. */
public final class Coefficients {
  private Coefficients() {}

  /** Reads d finite numbers, in a scope where every formula is constant. */
  public static double[] read(Scope scope, String key, Input input, int d) {
    return values(key, scope.read(key, input), d);
  }

  public static double[] values(String key, Node constant, int d) {
    double[] values = new double[d];
    Arrays.setAll(values, perCoordinate(key, constant, d)::value);
    for (int i = 0; i < d; i++) {
      if (!Double.isFinite(values[i])) {
        String place = constant.isScalar() ? "is " : "coordinate " + (i + 1) + " is ";
        throw new SpecException(key, place + values[i] + "; it must be a finite number");
      }
    }
    return values;
  }

  public static Node perCoordinate(String key, Node node, int d) {
    if (!node.isScalar() && node.length() != d) {
      throw new SpecException(key, "has " + node.length() + " numbers, but the dimension is " + d);
    }
    return node;
  }

  /** The matrix of numbers that the input gives or names, or null if it is something else. */
  public static double @Nullable [][] matrix(Scope scope, String key, Input input) {
    double[][] rows =
        input instanceof Input.Matrix matrix
            ? matrix.rows()
            : input instanceof Input.Formula formula ? scope.matrix(formula.text().strip()) : null;
    if (rows != null) {
      checkMatrix(key, rows);
    }
    return rows;
  }

  /** Refuses a matrix that is empty, ragged, too large or not finite. */
  public static void checkMatrix(String key, double[][] rows) {
    if (rows.length == 0 || rows[0].length == 0) {
      throw new SpecException(key, "the matrix is empty");
    }
    long numbers = (long) rows.length * rows[0].length;
    Limits.check(key, "the matrix's size", numbers, (long) Limits.MATRIX_SIDE * Limits.MATRIX_SIDE);
    for (int row = 0; row < rows.length; row++) {
      if (rows[row].length != rows[0].length) {
        throw new SpecException(
            key,
            "row "
                + (row + 1)
                + " has "
                + rows[row].length
                + " numbers, but row 1 has "
                + rows[0].length);
      }
      if (!Arrays.stream(rows[row]).allMatch(Double::isFinite)) {
        throw new SpecException(key, "row " + (row + 1) + " holds a number that is not finite");
      }
    }
  }
}
