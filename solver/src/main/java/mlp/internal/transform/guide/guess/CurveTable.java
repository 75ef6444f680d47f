package mlp.internal.transform.guide.guess;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Node;
import mlp.internal.formula.Tabulated;

/**
 * Splines of one variable each, which change with the time. Their axes have equally many cells.
 *
 * @param curves the spline of each row, which rows that are alike share
 */
public record CurveTable(
    Times times, List<Axis> axes, double[][] coefficients, List<Integer> curves, int length)
    implements Table {
  private static final int BY_TIME = Tabulated.stride(0);
  private static final int BY_PLACE = Tabulated.stride(1);

  /** With a spline for each row. */
  public CurveTable(Times times, List<Axis> axes, double[][] coefficients, int length) {
    this(times, axes, coefficients, IntStream.range(0, axes.size()).boxed().toList(), length);
  }

  @Override
  public Tabulated row(int row) {
    return new CurveTable(times, axes, coefficients, List.of(curves.get(row)), Node.SCALAR);
  }

  @Override
  public int degree(int argument) {
    return argument == 0 ? 1 : argument == 1 ? 3 : 0;
  }

  @Override
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    int rows = Math.max(1, length);
    int[] places = Table.places(wanted, out, rows * lanes);
    double[] found = new double[Axis.ORDERS * lanes];
    int[] nodes = new int[lanes];
    double[] weights = new double[6 * lanes];
    for (int lane = 0; lane < lanes; lane++) {
      nodes[lane] = times.firstNode(cells[a + lane]);
      times.weigh(nodes[lane], cells[a + lane], weights, 6 * lane);
    }
    for (int order = 0; order < 2; order++) {
      int byTime = order;
      if (wanted.stream().anyMatch(derivative -> derivative / BY_TIME == byTime)) {
        for (int row = 0; row < rows; row++) {
          writeRow(row, order, nodes, weights, places, cells, b, found);
        }
      }
    }
  }

  /** The derivatives of one order by the time. The rows of the variable start at y. */
  private void writeRow(
      int row,
      int order,
      int[] nodes,
      double[] weights,
      int[] places,
      double[] cells,
      int y,
      double[] found) {
    Axis axis = axes.get(curves.get(row));
    int offset = curves.get(row) * axis.functions();
    int last = axis.cells() - 1;
    double low = axis.low();
    double speed = 1 / axis.step();
    for (int lane = 0, at = row * nodes.length; lane < nodes.length; lane++, at++) {
      double place = (cells[y + at] - low) * speed;
      int cell = Math.max(0, Math.min(last, (int) place));
      int i = offset + cell;
      double[] start = coefficients[nodes[lane]];
      double[] middle = coefficients[nodes[lane] + 1];
      double[] end = coefficients[nodes[lane] + 2];
      double w0 = weights[6 * lane + 3 * order];
      double w1 = weights[6 * lane + 3 * order + 1];
      double w2 = weights[6 * lane + 3 * order + 2];
      double c0 = w0 * start[i] + w1 * middle[i] + w2 * end[i];
      double c1 = w0 * start[i + 1] + w1 * middle[i + 1] + w2 * end[i + 1];
      double c2 = w0 * start[i + 2] + w1 * middle[i + 2] + w2 * end[i + 2];
      double c3 = w0 * start[i + 3] + w1 * middle[i + 3] + w2 * end[i + 3];
      double c4 = w0 * start[i + 4] + w1 * middle[i + 4] + w2 * end[i + 4];
      double c5 = w0 * start[i + 5] + w1 * middle[i + 5] + w2 * end[i + 5];
      // The pieces of the axis, summed with these coefficients.
      double outer = c0 + c4;
      double inner = c1 + c3;
      Axis.derivatives(
          outer + 26 * inner + 66 * c2,
          5 * (c4 - c0) + 50 * (c3 - c1),
          10 * outer + 20 * inner - 60 * c2,
          10 * (c4 - c0) - 20 * (c3 - c1),
          5 * outer - 20 * inner + 30 * c2,
          c5 - c0 + 5 * (c1 - c4) + 10 * (c3 - c2),
          place - cell,
          speed,
          found,
          lane,
          nodes.length);
    }
    for (int n = 0; n < Axis.ORDERS; n++) {
      int to = places[order * BY_TIME + n * BY_PLACE];
      if (to >= 0) {
        System.arraycopy(found, n * nodes.length, cells, to + row * nodes.length, nodes.length);
      }
    }
  }
}
