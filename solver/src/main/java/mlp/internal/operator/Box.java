package mlp.internal.operator;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/** The walls of {@code [domain]}, in the coordinates y of a {@link Chart}. */
public final class Box {
  /** Where a missing wall stands. Squares of it, over any variance, are still finite. */
  private static final double FAR = 1e30;

  public final Chart chart;

  // As the job gives them, in x, and then in y.
  private final double[] least;
  private final double[] most;
  private final double[] lower;
  private final double[] upper;

  private Box(Chart chart, double[] least, double[] most) {
    this.chart = chart;
    this.least = least;
    this.most = most;
    this.lower = Arrays.stream(least).map(this::charted).toArray();
    this.upper = Arrays.stream(most).map(this::charted).toArray();
  }

  /** The scope must be fresh, and know the constants alone. */
  static Box read(ProcessSpec spec, Scope scope, int dimension, Chart chart) {
    if (!spec.has(Key.LOWER) && !spec.has(Key.UPPER)) {
      throw Key.BOUNDARY.error("there is no wall; add lower, upper or both to [domain]");
    }
    Box box =
        new Box(
            chart,
            read(spec, scope, Key.LOWER, Double.NEGATIVE_INFINITY, dimension),
            read(spec, scope, Key.UPPER, Double.POSITIVE_INFINITY, dimension));
    for (int i = 0; i < dimension; i++) {
      if (!(box.least[i] < box.most[i])) {
        throw (spec.has(Key.LOWER) ? Key.LOWER : Key.UPPER)
            .error(
                "lower must be below upper, but coordinate "
                    + (i + 1)
                    + " runs from "
                    + box.range(i));
      }
    }
    return box;
  }

  private String range(int coordinate) {
    return Figures.of(least[coordinate]) + " to " + Figures.of(most[coordinate]);
  }

  /** Says in words that a point lies outside, or returns null if it does not. */
  public @Nullable String excludes(double[] x) {
    for (int i = 0; i < x.length; i++) {
      if (x[i] < least[i] || x[i] > most[i]) {
        return "coordinate "
            + (i + 1)
            + " is "
            + Figures.of(x[i])
            + ", outside the domain, which runs from "
            + range(i)
            + " there";
      }
    }
    return null;
  }

  public boolean touches(double[] x) {
    return IntStream.range(0, x.length).anyMatch(i -> x[i] == least[i] || x[i] == most[i]);
  }

  /** Some of its walls, chosen by their coordinates; null if that leaves none. */
  @Nullable Box only(IntPredicate lowerStays, IntPredicate upperStays) {
    double[] low = new double[least.length];
    double[] high = new double[least.length];
    Arrays.setAll(low, i -> lowerStays.test(i) ? least[i] : Double.NEGATIVE_INFINITY);
    Arrays.setAll(high, i -> upperStays.test(i) ? most[i] : Double.POSITIVE_INFINITY);
    Box part = new Box(chart, low, high);
    return part.hasLower() || part.hasUpper() ? part : null;
  }

  /** The walls that lie within some distance in y of a point; null if there is none. */
  @Nullable Box near(double[] x, double[] reach) {
    return only(
        i -> chart.toY(x[i]) - lower[i] <= reach[i], i -> upper[i] - chart.toY(x[i]) <= reach[i]);
  }

  Box in(Chart other) {
    return new Box(other, least, most);
  }

  /** With the image of each wall in the mirror opposite it, in place of that mirror. */
  public Box unfolded(Box mirrors) {
    Box box = in(chart);
    for (int i = 0; i < lower.length; i++) {
      if (hasWall(i) && mirrors.upper[i] < FAR) {
        box.upper[i] = 2 * mirrors.upper[i] - lower[i];
      } else if (hasWall(i) && mirrors.lower[i] > -FAR) {
        box.lower[i] = 2 * mirrors.lower[i] - upper[i];
      }
    }
    return box;
  }

  /** 1 if x lies between the walls or on one, and else 0. */
  public Node contains(Graph graph, Node x) {
    Node above = graph.map(Op.LESS_OR_EQUAL, graph.coefficients(least), x);
    Node below = graph.map(Op.LESS_OR_EQUAL, x, graph.coefficients(most));
    return graph.reduce(
        Reduction.MIN, !hasUpper() ? above : !hasLower() ? below : graph.multiply(above, below));
  }

  int count() {
    return IntStream.range(0, lower.length)
        .map(i -> (lower[i] > -FAR ? 1 : 0) + (upper[i] < FAR ? 1 : 0))
        .sum();
  }

  /** The coordinates that have a wall. */
  public int[] walled() {
    return IntStream.range(0, lower.length).filter(this::hasWall).toArray();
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

  /** Where a coordinate's lower or upper wall stands in the chart; NaN if there is none. */
  public double wall(int coordinate, boolean isUpper) {
    double place = isUpper ? upper[coordinate] : lower[coordinate];
    return Math.abs(place) < FAR ? place : Double.NaN;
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
