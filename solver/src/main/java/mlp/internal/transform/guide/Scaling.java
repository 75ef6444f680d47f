package mlp.internal.transform.guide;

import java.io.Serializable;
import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Standardises a feature s where the paths are: z = (s − centre − shear·z₁) / width, with z₁ the
 * first feature's. Each is a cubic in the part of the time that remains, lowest power first.
 */
public record Scaling(double[] centre, double[] shear, double[] logWidth) implements Serializable {
  private static final int DEGREE = 3;

  /** Tuned: z = 1 lies at this many standard deviations of the design, some 2.3 of the paths'. */
  private static final double WIDTH = 1.2;

  /** Tuned: no width is below this part of the largest, or the scaling would move too fast. */
  private static final double NARROWEST = 0.1;

  /** The quartiles of a normal law are so many standard deviations apart. */
  private static final double QUARTILES = 1.349;

  /** Both arrays are indexed [time][path]; {@code first} is null for no shear. */
  static Scaling of(double[] parts, double[][] feature, double @Nullable [][] first) {
    double[] slopes = new double[parts.length];
    for (int k = 0; first != null && k < parts.length; k++) {
      SimpleRegression line = new SimpleRegression();
      for (int path = 0; path < feature[k].length; path++) {
        line.addData(first[k][path], feature[k][path]);
      }
      slopes[k] = Double.isFinite(line.getSlope()) ? line.getSlope() : 0;
    }
    double[] shear = cubic(parts, slopes);
    double[] medians = new double[parts.length];
    double[] spreads = new double[parts.length];
    for (int k = 0; k < parts.length; k++) {
      double[] rest = feature[k].clone();
      for (int path = 0; first != null && path < rest.length; path++) {
        rest[path] -= at(shear, parts[k]) * first[k][path];
      }
      Arrays.sort(rest);
      medians[k] = rest[rest.length / 2];
      spreads[k] = (rest[3 * rest.length / 4] - rest[rest.length / 4]) / QUARTILES;
    }
    double size = Arrays.stream(medians).map(Math::abs).max().orElseThrow();
    double widest = Arrays.stream(spreads).max().orElseThrow();
    // A feature without noise has no spread, and any width will do.
    double least = NARROWEST * (widest > 1e-9 * size ? widest : size > 0 ? size : 1);
    return new Scaling(
        cubic(parts, medians),
        shear,
        cubic(
            parts,
            Arrays.stream(spreads)
                .map(s -> StrictMath.log(WIDTH * StrictMath.hypot(s, least)))
                .toArray()));
  }

  private static double[] cubic(double[] parts, double[] values) {
    RealMatrix powers = new Array2DRowRealMatrix(parts.length, DEGREE + 1);
    for (int k = 0; k < parts.length; k++) {
      for (int n = 0; n <= DEGREE; n++) {
        powers.setEntry(k, n, StrictMath.pow(parts[k], n));
      }
    }
    return new QRDecomposition(powers).getSolver().solve(new ArrayRealVector(values)).toArray();
  }

  private static double at(double[] cubic, double part) {
    return ((cubic[3] * part + cubic[2]) * part + cubic[1]) * part + cubic[0];
  }

  double standardise(double part, double feature, double first) {
    return (feature - at(centre, part) - at(shear, part) * first)
        * StrictMath.exp(-at(logWidth, part));
  }

  Node centre(Graph graph, Node part, Node feature) {
    return graph.subtract(feature, at(graph, centre, part));
  }

  Node standardise(Graph graph, Node part, Node feature, Node first) {
    Node rest =
        graph.subtract(centre(graph, part, feature), graph.times(at(graph, shear, part), first));
    return graph.multiply(rest, graph.map(Op.EXP, graph.multiply(-1, at(graph, logWidth, part))));
  }

  private static Node at(Graph graph, double[] cubic, Node part) {
    Node sum = graph.constant(0);
    for (int n = DEGREE; n >= 0; n--) {
      sum = graph.add(graph.times(sum, part), graph.constant(cubic[n]));
    }
    return sum;
  }

  /** How far another scaling's centre and width are, in its own widths, at a part of the time. */
  double distanceTo(Scaling other, double part) {
    return Math.abs(standardise(part, at(other.centre, part), 0))
        + Math.abs(at(other.logWidth, part) - at(logWidth, part)) / 2;
  }
}
