package mlp.internal.transform.guide.grid;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Node;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.CurveTable;
import mlp.internal.transform.guide.guess.SurfaceTable;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;

/**
 * One function on a grid of one or two axes. Its values have two more beyond each end, so they lie
 * as the coefficients of a spline do.
 */
final class Field {
  /** Tuned: these passes leave a step about three cells wide, and a resolved g as it is. */
  private static final int FILTER_PASSES = 8;

  final List<Axis> axes;
  final double[] values;

  /** Of the values along each axis. */
  final int[] strides;

  /** Where each node lies among the values, the first axis running fastest. */
  final int[] places;

  /** The nodes on absorbing walls. */
  final int[] pinned;

  private final List<Side> sides;
  private final double[] live;

  Field(List<Side> sides, int cells) {
    int across = cells + 1 + 2 * Axis.OUTER;
    int nodes = sides.size() == 1 ? cells + 1 : (cells + 1) * (cells + 1);
    this.sides = sides;
    this.axes = sides.stream().map(side -> side.axis(cells)).toList();
    this.strides = Arrays.copyOf(new int[] {1, across}, sides.size());
    this.values = new double[sides.size() == 1 ? across : across * across];
    this.live = new double[values.length];
    this.places = new int[nodes];
    Arrays.setAll(
        places,
        node ->
            Axis.OUTER
                + index(node, 0)
                + (sides.size() == 1 ? 0 : across * (Axis.OUTER + index(node, 1))));
    this.pinned = IntStream.range(0, nodes).filter(this::isOnAbsorbingWall).toArray();
  }

  private int index(int node, int axis) {
    int count = axes.get(0).cells() + 1;
    return axis == 0 ? node % count : node / count;
  }

  private boolean isOnAbsorbingWall(int node) {
    return IntStream.range(0, axes.size())
        .anyMatch(
            a ->
                (index(node, a) == 0 && sides.get(a).first() == Side.End.ABSORBING)
                    || (index(node, a) == axes.get(a).cells()
                        && sides.get(a).last() == Side.End.ABSORBING));
  }

  /** The variable of an axis at each node. */
  double[] positions(int axis) {
    return IntStream.range(0, places.length)
        .mapToDouble(node -> axes.get(axis).node(index(node, axis)))
        .toArray();
  }

  /** Sets the values beyond the ends, in an array like its own. */
  void extend(double[] some) {
    int across = axes.get(0).functions();
    for (int a = 0; a < axes.size(); a++) {
      for (int line = 0; line < some.length / across; line++) {
        int start = Axis.OUTER * strides[a] + (a == 0 ? line * across : line);
        sides.get(a).first().extend(some, start, strides[a]);
        sides.get(a).last().extend(some, start + axes.get(a).cells() * strides[a], -strides[a]);
      }
    }
  }

  /** Adds second·δ² + fourth·δ⁴ along an axis, at the nodes that lie so far within its ends. */
  private void addDifferences(double[] some, int axis, double second, double fourth, int within) {
    extend(some);
    double[] u = some.clone();
    int stride = strides[axis];
    for (int node = 0; node < places.length; node++) {
      int at = places[node];
      double near = u[at - stride] + u[at + stride] - 2 * u[at];
      double far = u[at - 2 * stride] + u[at + 2 * stride] - 2 * u[at];
      if (within == 0
          || Math.min(index(node, axis), axes.get(axis).cells() - index(node, axis)) >= within) {
        some[at] += second * near + fourth * (far - 4 * near);
      }
    }
  }

  /**
   * Takes out what the grid cannot resolve, by u − δ⁴u/16. A spline through a bare step would have
   * a residual of the order 1/h² for a short time, which is a heavy tail.
   */
  void filter() {
    for (int pass = 0; pass < FILTER_PASSES * axes.size(); pass++) {
      addDifferences(values, pass % axes.size(), 0, -1 / 16.0, Axis.OUTER);
    }
  }

  /** Of a spline that meets the values to sixth order: it has the values c + δ²c/4 + δ⁴c/120. */
  double[] coefficients() {
    double[] spline = values.clone();
    for (int axis = 0; axis < axes.size(); axis++) {
      addDifferences(spline, axis, -1 / 4.0, 13 / 240.0, 0);
    }
    extend(spline);
    return spline;
  }

  Table table(Times times, double[][] coefficients) {
    return axes.size() == 1
        ? new CurveTable(times, axes, coefficients, Node.SCALAR)
        : new SurfaceTable(times, axes, coefficients);
  }

  void refresh() {
    System.arraycopy(coefficients(), 0, live, 0, live.length);
  }

  /** A look-up of its values as they were at the last {@link #refresh}. */
  Table live() {
    return table(new Times(0, 1), new double[][] {live, live, live});
  }
}
