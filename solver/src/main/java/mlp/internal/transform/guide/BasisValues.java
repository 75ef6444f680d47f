package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/**
 * The basis at the points of one time: each live function φ, what the generator makes of it, and
 * its slopes along the coordinates. The arrays hold the live functions of one path after another,
 * term by term, and serve one time after another.
 */
final class BasisValues {
  /** The functions of each path. */
  final int live;

  final int[] indices;
  final double[] values;
  final double[] generated;

  /** Along the first and the second axis of the function's term. */
  final double[] firstSlopes;

  final double[] secondSlopes;

  /** The points, with room for the rows of the guess that f takes. */
  double[][] points = {};

  private final Basis basis;
  private final int paths;

  BasisValues(Basis basis, int paths) {
    this.basis = basis;
    this.paths = paths;
    this.live = basis.live();
    this.indices = new int[paths * live];
    this.values = new double[paths * live];
    this.generated = new double[paths * live];
    this.firstSlopes = new double[paths * live];
    this.secondSlopes = new double[paths * live];
  }

  /** Moves to other points. Their geometry holds the rows of {@link #geometry}. */
  void moveTo(double[][] newPoints, double[][] geometry) {
    points = newPoints;
    int first = 0;
    for (Basis.Term term : basis.terms) {
      evaluate(term, first, geometry);
      first += term.live();
    }
  }

  private void evaluate(Basis.Term term, int first, double[][] geometry) {
    double[][] f = new double[3][4];
    double[][] g = new double[3][4];
    double[] none = new double[paths];
    int a = term.first().coordinate();
    int b = term.second().coordinate();
    double[][] y = {a < 0 ? none : geometry[3 * a], b < 0 ? none : geometry[3 * b]};
    double[][] drift = {a < 0 ? none : geometry[3 * a + 1], b < 0 ? none : geometry[3 * b + 1]};
    double[][] variance = {a < 0 ? none : geometry[3 * a + 2], b < 0 ? none : geometry[3 * b + 2]};
    double[] covariance = b < 0 ? none : geometry[3 * basis.coordinates];
    int rows = term.first().live();
    int columns = term.second().live();
    for (int path = 0; path < paths; path++) {
      int row = term.first().evaluate(y[0][path], f);
      int column = term.second().evaluate(y[1][path], g);
      for (int j = 0; j < columns; j++) {
        double value = g[0][j];
        double slope = g[1][j];
        double ofSecond = slope * drift[1][path] + g[2][j] * variance[1][path] / 2;
        for (int i = 0; i < rows; i++) {
          int n = path * live + first + i * columns + j;
          double ofFirst = f[1][i] * drift[0][path] + f[2][i] * variance[0][path] / 2;
          indices[n] = term.index(row + i, column + j);
          values[n] = f[0][i] * value;
          firstSlopes[n] = f[1][i] * value;
          secondSlopes[n] = f[0][i] * slope;
          generated[n] = ofFirst * value + ofSecond * f[0][i] + f[1][i] * slope * covariance[path];
        }
      }
    }
  }

  /** Each coordinate with its drift and its variance, and then the covariance of the first two. */
  static List<Node> geometry(Ito ito, List<Node> coordinates) {
    List<Node> rows = new ArrayList<>();
    coordinates.forEach(y -> rows.addAll(List.of(y, ito.generator(y), ito.covariation(y, y))));
    if (coordinates.size() > 1) {
      rows.add(ito.covariation(coordinates.get(0), coordinates.get(1)));
    }
    return rows;
  }

  /**
   * Writes the guess with the coefficients from an offset on to a row of the points, and its slope
   * by each coordinate to the rows after it.
   */
  void writeGuess(double[] coefficients, int offset, int row) {
    double[] none = new double[paths];
    double[] guess = points[row];
    int first = 0;
    for (Basis.Term term : basis.terms) {
      int a = term.first().coordinate();
      int b = term.second().coordinate();
      double[] byFirst = a < 0 ? none : points[row + 1 + a];
      double[] bySecond = b < 0 ? none : points[row + 1 + b];
      int count = term.live();
      for (int path = 0; path < paths; path++) {
        double value = first == 0 ? 0 : guess[path];
        double firstSlope = 0;
        double secondSlope = 0;
        for (int n = path * live + first, end = n + count; n < end; n++) {
          double c = coefficients[offset + indices[n]];
          value += c * values[n];
          firstSlope += c * firstSlopes[n];
          secondSlope += c * secondSlopes[n];
        }
        guess[path] = value;
        byFirst[path] = firstSlope;
        bySecond[path] = secondSlope;
      }
      first += count;
    }
  }
}
