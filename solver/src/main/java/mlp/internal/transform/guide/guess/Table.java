package mlp.internal.transform.guide.guess;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Tabulated;
import mlp.internal.spec.Bytes;

/** A function of T − t and up to two variables, by its coefficients at the nodes of some times. */
public sealed interface Table extends Tabulated, Serializable
    permits PathTable, CurveTable, SurfaceTable {
  /** Of those, as [node][coefficient]. A fit may change them between two look-ups. */
  double[][] coefficients();

  Times times();

  /** One for each curve, two for a surface, and none for a path. */
  List<Axis> axes();

  /** For a table of curves, that of each row. */
  default List<Integer> curves() {
    return List.of();
  }

  /** The look-up, for as many variables as it has. */
  default Node at(Graph graph, Node remaining, Node... variables) {
    Node zero = graph.constant(0);
    return graph.lookUp(
        this,
        remaining,
        variables.length > 0 ? variables[0] : zero,
        variables.length > 1 ? variables[1] : zero);
  }

  /** For the number of each derivative, where its rows start; −1 if it is not wanted. */
  static int[] places(List<Integer> wanted, int out, int cellsOfEach) {
    int[] places = new int[2 * Tabulated.stride(0)];
    Arrays.fill(places, -1);
    for (int n = 0; n < wanted.size(); n++) {
      places[wanted.get(n)] = out + n * cellsOfEach;
    }
    return places;
  }

  default void write(Bytes.Writer out) {
    out.integer(length()).numbers(times().knots()).list(axes(), axis -> axis.write(out));
    out.list(List.of(coefficients()), out::numbers).list(curves(), curve -> out.integer(curve));
  }

  static Table read(Bytes.Reader in) {
    int length = (int) in.integer();
    Times times = new Times(in.array());
    List<Axis> axes = in.list(() -> Axis.read(in));
    double[][] coefficients = in.list(in::array).toArray(double[][]::new);
    List<Integer> curves = in.list(() -> (int) in.integer());
    if (axes.isEmpty()) {
      return new PathTable(times, coefficients, 0, length);
    }
    return curves.isEmpty()
        ? new SurfaceTable(times, axes, coefficients)
        : new CurveTable(times, axes, coefficients, curves, length);
  }
}
