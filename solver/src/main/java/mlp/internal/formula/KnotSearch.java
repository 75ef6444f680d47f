package mlp.internal.formula;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A large table of {@link Tables}, which finds its cell by bisection. Its first argument goes down
 * the rows, and its second along them; the third is not read.
 *
 * @param steps whether it is {@code lookup}'s, whose knots are lowered already, or {@code interp}'s
 */
record KnotSearch(double[] down, double[] along, double[][] rows, boolean steps, int length)
    implements Tabulated {
  /** The knots of a curve's only row. */
  static final double[] ONE_ROW = {0};

  Node at(Graph graph, Node a, Node b) {
    return graph.rounded(graph.lookUp(this, a, b, graph.constant(0)));
  }

  /** Null unless the node looks one up. */
  static @Nullable KnotSearch of(Node node) {
    return node.kind instanceof Node.LookUp lookUp && lookUp.table() instanceof KnotSearch table
        ? table
        : null;
  }

  private static boolean isSlope(Node node) {
    return ((Node.LookUp) node.kind).derivatives().get(0) != 0;
  }

  boolean jumps(Node node) {
    return steps || isSlope(node);
  }

  Interval range(Node node) {
    DoubleSummaryStatistics all =
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).summaryStatistics();
    return isSlope(node) ? Interval.ANY : Interval.of(all.getMin(), all.getMax());
  }

  /** How many knots lie up to the first or the second argument of a node: constant between two. */
  Node cell(Graph graph, Node node, int argument) {
    double[] knots = argument == 0 ? down : along;
    double[] from =
        DoubleStream.concat(DoubleStream.of(-Double.MAX_VALUE), Arrays.stream(knots)).toArray();
    double[][] counts = {IntStream.range(0, from.length).asDoubleStream().toArray()};
    Node place = node.argument(argument);
    return new KnotSearch(ONE_ROW, from, counts, true, place.length())
        .at(graph, graph.constant(0), place);
  }

  @Override
  public Tabulated row(int row) {
    return new KnotSearch(down, along, rows, steps, Node.SCALAR);
  }

  @Override
  public int degree(int argument) {
    return steps || argument == 2 || (argument == 0 && down.length == 1) ? 0 : 1;
  }

  @Override
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    int size = Math.max(1, length) * lanes;
    for (int index = 0; index < wanted.size(); index++) {
      for (int row = 0; row < size; row += lanes) {
        derivativeAt(wanted.get(index), cells, out + index * size + row, a, b + row, lanes);
      }
    }
  }

  private void derivativeAt(int derivative, double[] cells, int out, int a, int b, int lanes) {
    int ofA = Tabulated.order(derivative, 0);
    int ofB = Tabulated.order(derivative, 1);
    int i = 0;
    int j = 0;
    for (int lane = 0; lane < lanes; lane++) {
      double s = cells[a + lane];
      double r = cells[b + lane];
      if (lane > 0 && s == cells[a + lane - 1] && r == cells[b + lane - 1]) {
        cells[out + lane] = cells[out + lane - 1];
        continue;
      }
      j = cellOf(along, r, j);
      i = down.length == 1 ? 0 : cellOf(down, s, i);
      double first = alongRow(i, j, r, ofB);
      cells[out + lane] =
          down.length == 1
              ? first
              : line(first, alongRow(Math.min(i + 1, down.length - 1), j, r, ofB), down, i, s, ofA);
    }
  }

  private double alongRow(int i, int j, double place, int order) {
    return line(rows[i][j], rows[i][Math.min(j + 1, along.length - 1)], along, j, place, order);
  }

  /** The last knot up to a place, or the first. Lanes often share it, as they share the time. */
  private static int cellOf(double[] knots, double place, int guess) {
    if (knots[guess] <= place && (guess + 1 == knots.length || place < knots[guess + 1])) {
      return guess;
    }
    int low = 0;
    for (int count = knots.length; count > 1; count -= count / 2) {
      low = knots[low + count / 2] <= place ? low + count / 2 : low;
    }
    return low;
  }

  /** The value or the slope between a knot and the next. */
  private double line(double from, double to, double[] knots, int cell, double place, int order) {
    if (steps || cell + 1 == knots.length || place < knots[0]) {
      return Double.isNaN(place) ? place : order == 0 ? from : 0;
    }
    double slope = (to - from) / (knots[cell + 1] - knots[cell]);
    return order == 0 ? from + slope * (place - knots[cell]) : slope;
  }
}
