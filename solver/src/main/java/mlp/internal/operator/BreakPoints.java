package mlp.internal.operator;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Structure;
import org.jspecify.annotations.Nullable;

/** Finds the times at which some formulas of (t, x) have a kink or a jump in t. */
public final class BreakPoints {
  /** A window of one comparison may be missed if it is shorter than T over this. */
  private static final int SCAN = 4096;

  /** Bisection stops at this part of the horizon. */
  private static final double PRECISION = 1e-15;

  static final int MOST = 1000;

  private BreakPoints() {}

  /** As values of T − t, in the order in which a path meets them; null if there are too many. */
  public static double @Nullable [] of(
      List<Expression> formulas, Timeline timeline, double remaining) {
    Graph graph = new Graph();
    Node root = graph.argument(0, 0, Node.SCALAR);
    Node t = graph.variable(Node.SCALAR);
    List<Node> results = formulas.stream().map(formula -> formula.at(graph, t)).toList();
    List<Node> others =
        graph.neededBy(results).stream()
            .filter(node -> node.isVariable() && !node.equals(t))
            .toList();
    NavigableSet<Double> found = new TreeSet<>();
    for (Node condition : Structure.switches(graph, results, t, others)) {
      Node timed = new Expression(condition, List.of(t)).at(graph, timeline.stepTime(graph, root));
      // An inner kink may be the centre of an outer window, as in abs(t - 0.5) < 1e-6.
      double[] times =
          DoubleStream.concat(
                  IntStream.rangeClosed(0, SCAN).mapToDouble(i -> remaining * i / SCAN),
                  found.stream().mapToDouble(Double::doubleValue))
              .sorted()
              .toArray();
      Pointwise program = new Pointwise(graph, List.of(timed));
      double[][] values = program.at(times);
      for (int i = 0; i + 1 < times.length && found.size() <= MOST; i++) {
        bisect(
            program,
            times[i],
            column(values, i),
            times[i + 1],
            column(values, i + 1),
            PRECISION * timeline.horizon(),
            found);
      }
    }
    double margin = 4 * PRECISION * timeline.horizon();
    return found.size() > MOST
        ? null
        : found.descendingSet().stream()
            .mapToDouble(Double::doubleValue)
            .filter(time -> time > margin && time < remaining - margin)
            .toArray();
  }

  private static void bisect(
      Pointwise program,
      double low,
      double[] atLow,
      double high,
      double[] atHigh,
      double precision,
      NavigableSet<Double> found) {
    if (Arrays.equals(atLow, atHigh) || found.size() > MOST) {
      return;
    }
    double middle = (low + high) / 2;
    if (high - low > precision) {
      double[] atMiddle = column(program.at(new double[] {middle}), 0);
      bisect(program, low, atLow, middle, atMiddle, precision, found);
      bisect(program, middle, atMiddle, high, atHigh, precision, found);
    } else if (found.subSet(middle - 4 * precision, middle + 4 * precision).isEmpty()) {
      found.add(middle);
    }
  }

  private static double[] column(double[][] values, int point) {
    return Arrays.stream(values).mapToDouble(row -> row[point]).toArray();
  }
}
