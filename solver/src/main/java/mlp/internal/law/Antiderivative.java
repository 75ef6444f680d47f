package mlp.internal.law;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Tabulated;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Timeline;

/**
 * The integral of a formula of t from the point onwards, as a table over T − t. Between its knots
 * it is the integral of the parabola through the formula's values at three Gauss nodes.
 */
final class Antiderivative implements Tabulated {
  /** Tuned: a panel that eight Gauss nodes fit then errs by 1e-9 or less within a piece. */
  private static final int PIECES_PER_NODE = 16;

  private static final double[] NODES = Quadrature.of(3).nodes();

  /** Values of t − T, which rise to 0. */
  private final double[] knots;

  /** For each piece, the coefficients of a cubic in the part of it that has passed. */
  private final double[][] cubics;

  private double least;
  private double most;

  Antiderivative(Expression formula, Timeline timeline, List<LinearLaw.Panel> panels) {
    DoubleStream starts =
        panels.stream()
            .flatMapToDouble(
                panel -> {
                  int pieces = PIECES_PER_NODE * panel.rule().nodes().length;
                  return IntStream.range(0, pieces)
                      .mapToDouble(i -> (panel.start() - panel.end()) * i / pieces - panel.start());
                });
    knots = DoubleStream.concat(starts, DoubleStream.of(0)).toArray();
    cubics = new double[knots.length - 1][];
    Graph graph = new Graph();
    Node t = timeline.sampledTime(graph, graph.argument(0, 0, Node.SCALAR));
    double[] times = new double[NODES.length * cubics.length];
    Arrays.setAll(times, i -> -knots[i / 3] - NODES[i % 3] * length(i / 3));
    double[] values = new Pointwise(graph, List.of(formula.at(graph, t))).at(times)[0];
    double gap = NODES[2] - NODES[1];
    double sum = 0;
    for (int i = 0; i < cubics.length; i++) {
      double middle = length(i) * values[3 * i + 1];
      double slope = length(i) * (values[3 * i + 2] - values[3 * i]) / (2 * gap);
      double bend =
          (length(i) * (values[3 * i + 2] + values[3 * i]) - 2 * middle) / (2 * gap * gap);
      cubics[i] = new double[] {sum, middle - slope / 2 + bend / 4, (slope - bend) / 2, bend / 3};
      double reach = Math.abs(cubics[i][1]) + Math.abs(cubics[i][2]) + Math.abs(cubics[i][3]);
      least = Math.min(least, sum - reach);
      most = Math.max(most, sum + reach);
      sum += middle + bend / 12;
    }
  }

  private double length(int piece) {
    return knots[piece + 1] - knots[piece];
  }

  /** At a value of T − t. The clamp changes nothing, and tells an analysis its range. */
  Node at(Graph graph, Node remaining) {
    Node value = graph.lookUp(this, remaining, remaining, remaining);
    return graph.map(Op.MIN, graph.constant(most), graph.map(Op.MAX, graph.constant(least), value));
  }

  @Override
  public int degree(int argument) {
    return argument == 0 ? 1 : 0;
  }

  @Override
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    for (int lane = 0; lane < lanes; lane++) {
      int found = Arrays.binarySearch(knots, -cells[a + lane]);
      int piece = Math.max(0, Math.min(cubics.length - 1, found < 0 ? -found - 2 : found));
      double[] p = cubics[piece];
      double length = Math.max(length(piece), Double.MIN_NORMAL);
      double s = Math.max(0, Math.min(1, (-cells[a + lane] - knots[piece]) / length));
      for (int row = 0; row < wanted.size(); row++) {
        cells[out + row * lanes + lane] =
            wanted.get(row) == 0
                ? p[0] + s * (p[1] + s * (p[2] + s * p[3]))
                : -(p[1] + s * (2 * p[2] + 3 * s * p[3])) / length;
      }
    }
  }
}
