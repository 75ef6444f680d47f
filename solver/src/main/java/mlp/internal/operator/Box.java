package mlp.internal.operator;

import java.util.Arrays;
import java.util.stream.IntStream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Op;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;

/** The walls of {@code [domain]}, in the coordinates y of a {@link Chart}. */
public final class Box {
  /** Where a missing wall stands. Squares of it, over any variance, are still finite. */
  private static final double FAR = 1e30;

  public final Chart chart;
  private final double[] lower;
  private final double[] upper;

  /** The scope must be fresh, and know the constants alone. */
  Box(ProcessSpec spec, Scope scope, double[] start, Chart chart) {
    if (!spec.has(Key.LOWER) && !spec.has(Key.UPPER)) {
      throw Key.BOUNDARY.error("there is no wall; add lower, upper or both to [domain]");
    }
    this.chart = chart;
    this.lower = read(spec, scope, Key.LOWER, Double.NEGATIVE_INFINITY, start.length);
    this.upper = read(spec, scope, Key.UPPER, Double.POSITIVE_INFINITY, start.length);
    for (int i = 0; i < start.length; i++) {
      String range = Figures.of(lower[i]) + " to " + Figures.of(upper[i]);
      if (!(lower[i] < upper[i])) {
        throw (spec.has(Key.LOWER) ? Key.LOWER : Key.UPPER)
            .error("lower must be below upper, but coordinate " + (i + 1) + " runs from " + range);
      }
      if (start[i] < lower[i] || start[i] > upper[i]) {
        throw Key.X.error(
            "coordinate "
                + (i + 1)
                + " is "
                + Figures.of(start[i])
                + ", outside the domain, which runs from "
                + range
                + " there");
      }
      if (chart.keepsSign() && start[i] < 0) {
        throw Key.X.error("walls need a geometric process that starts above 0");
      }
      lower[i] = charted(lower[i]);
      upper[i] = charted(upper[i]);
    }
  }

  private static double[] read(ProcessSpec spec, Scope scope, Key key, double missing, int d) {
    Node wall =
        spec.has(key) ? scope.read(key.path(), spec.input(key)) : scope.graph().constant(missing);
    return IntStream.range(0, d)
        .mapToDouble(Coefficients.perCoordinate(key.path(), wall, d)::value)
        .toArray();
  }

  private double charted(double x) {
    return Math.max(-FAR, Math.min(FAR, chart.toY(x)));
  }

  public Node lower(Graph graph) {
    return graph.coefficients(lower);
  }

  public Node upper(Graph graph) {
    return graph.coefficients(upper);
  }

  public boolean hasLower() {
    return Arrays.stream(lower).anyMatch(wall -> wall > -FAR);
  }

  public boolean hasUpper() {
    return Arrays.stream(upper).anyMatch(wall -> wall < FAR);
  }

  public boolean hasWall(int coordinate) {
    return lower[coordinate] > -FAR || upper[coordinate] < FAR;
  }

  public double width(int coordinate) {
    return upper[coordinate] - lower[coordinate];
  }

  public Node clamp(Graph graph, Node y) {
    return graph.map(Op.MIN, upper(graph), graph.map(Op.MAX, lower(graph), y));
  }

  /** Mirrors a point in the walls until it lies between them. */
  public Node fold(Graph graph, Node x) {
    int d = lower.length;
    Node y = chart.toY(graph, x);
    Node anchor =
        graph.coefficients(
            IntStream.range(0, d)
                .mapToDouble(i -> lower[i] > -FAR ? lower[i] : upper[i])
                .toArray());
    Node inward =
        graph.coefficients(
            IntStream.range(0, d).mapToDouble(i -> lower[i] > -FAR ? 1 : -1).toArray());
    Node depth = graph.subtract(y, anchor);
    if (hasLower() && hasUpper()) {
      Node period =
          graph.coefficients(IntStream.range(0, d).mapToDouble(i -> 2 * width(i)).toArray());
      Node turns = graph.map(Op.FLOOR, graph.add(graph.divide(depth, period), graph.constant(0.5)));
      depth = graph.subtract(depth, graph.multiply(turns, period));
    }
    Node folded =
        chart.toX(graph, graph.add(graph.multiply(inward, graph.map(Op.ABS, depth)), anchor));
    Node walled =
        graph.coefficients(IntStream.range(0, d).mapToDouble(i -> hasWall(i) ? 1 : 0).toArray());
    return walled.is(1) ? folded : graph.map(Op.SELECT, walled, folded, x);
  }
}
