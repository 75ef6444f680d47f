package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;

/**
 * The basis at the points of one time: each live function φ, what the generator makes of it, and
 * its slopes along the coordinates. The arrays are indexed [path][live function].
 */
final class BasisValues {
  /** The points, with room for the rows of the guess that f takes. */
  final double[][] points;

  final int[][] indices;
  final double[][] values;
  final double[][] generated;

  /** Along the first and the second axis of the function's term. */
  final double[][] firstSlopes;

  final double[][] secondSlopes;

  /** The coordinates of those axes, or −1. */
  final int[] firstAxes;

  final int[] secondAxes;

  /** The geometry holds the rows of {@link #geometry}. */
  BasisValues(Basis basis, double[][] points, double[][] geometry) {
    int paths = points[0].length;
    this.points = points;
    this.indices = new int[paths][basis.live()];
    this.values = new double[paths][basis.live()];
    this.generated = new double[paths][basis.live()];
    this.firstSlopes = new double[paths][basis.live()];
    this.secondSlopes = new double[paths][basis.live()];
    this.firstAxes = new int[basis.live()];
    this.secondAxes = new int[basis.live()];
    double[][] f = new double[3][4];
    double[][] g = new double[3][4];
    double[] none = new double[paths];
    for (int number = 0, first = 0; number < basis.terms.size(); number++) {
      Basis.Term term = basis.terms.get(number);
      int a = term.first().coordinate();
      int b = term.second().coordinate();
      double[][] y = {a < 0 ? none : geometry[3 * a], b < 0 ? none : geometry[3 * b]};
      double[][] drift = {a < 0 ? none : geometry[3 * a + 1], b < 0 ? none : geometry[3 * b + 1]};
      double[][] variance = {
        a < 0 ? none : geometry[3 * a + 2], b < 0 ? none : geometry[3 * b + 2]
      };
      double[] covariance = b < 0 ? none : geometry[3 * basis.coordinates];
      int count = term.first().live() * term.second().live();
      Arrays.fill(firstAxes, first, first + count, a);
      Arrays.fill(secondAxes, first, first + count, b);
      for (int path = 0; path < paths; path++) {
        int row = term.first().evaluate(y[0][path], f);
        int column = term.second().evaluate(y[1][path], g);
        for (int n = 0; n < count; n++) {
          int i = n / term.second().live();
          int j = n % term.second().live();
          indices[path][first + n] = term.index(row + i, column + j);
          values[path][first + n] = f[0][i] * g[0][j];
          firstSlopes[path][first + n] = f[1][i] * g[0][j];
          secondSlopes[path][first + n] = f[0][i] * g[1][j];
          generated[path][first + n] =
              (f[1][i] * drift[0][path] + f[2][i] * variance[0][path] / 2) * g[0][j]
                  + (g[1][j] * drift[1][path] + g[2][j] * variance[1][path] / 2) * f[0][i]
                  + f[1][i] * g[1][j] * covariance[path];
        }
      }
      first += count;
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

  /** Combines one path's entries of some array, with the coefficients from an offset on. */
  double combine(double[][] entries, int path, double[] coefficients, int offset) {
    double sum = 0;
    for (int n = 0; n < firstAxes.length; n++) {
      sum += entries[path][n] * coefficients[offset + indices[path][n]];
    }
    return sum;
  }
}
