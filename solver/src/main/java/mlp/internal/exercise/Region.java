package mlp.internal.exercise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import mlp.internal.answer.Answer;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;

/** Notes where a rule exercises: at some nodes, the share of the cloud along each shown feature. */
final class Region {
  /** A choice: enough for a figure, and few enough for the results of a sweep. */
  private static final int MOST_NODES = 24;

  private static final int BINS = 32;

  /** This part of the points at each end is left out, so that the figure shows where paths go. */
  private static final double TRIMMED = 0.02;

  private static final MathContext DIGITS = new MathContext(4);

  private final Compiled.Parts parts;
  private final Schedule schedule;
  private final Guess guess;
  private final Workspace tiles;
  private final Routine shown;
  private final int count;
  private final Set<Integer> nodes = new HashSet<>();
  private final List<Answer.Curve> curves = new ArrayList<>();

  Region(Compiled.Parts parts, Schedule schedule, Guess guess, Workspace tiles) {
    this.parts = parts;
    this.schedule = schedule;
    this.guess = guess;
    this.tiles = tiles;
    Graph graph = new Graph();
    Node x = graph.argument(0, 0, parts.model().dimension());
    List<Node> features =
        parts.features().shown().values().stream()
            .map(each -> each.at(graph, graph.constant(0), x))
            .toList();
    this.count = features.size();
    this.shown = Pointwise.compile(graph, features).bind(tiles);
    int[] dates = IntStream.range(1, schedule.steps()).filter(guess::isExercisable).toArray();
    int taken = Math.min(dates.length, MOST_NODES);
    IntStream.rangeClosed(1, taken).forEach(j -> nodes.add(dates[j * dates.length / taken - 1]));
  }

  /** Once the node is fitted. It looks at the first unknown. */
  void note(int node, Cloud cloud) {
    if (!nodes.contains(node)) {
      return;
    }
    int lanes = tiles.lanes();
    int x = tiles.push(parts.model().dimension());
    int after = tiles.push(parts.model().dimension());
    int out = tiles.push(count);
    double[][] places = new double[count][cloud.tiles() * lanes];
    boolean[] taken = new boolean[cloud.tiles() * lanes];
    for (int tile = 0; tile < cloud.tiles(); tile++) {
      cloud.load(node, tile, x);
      guess.evaluate(node, x);
      guess.afterEvents(node, x, after);
      shown.run(after, out, 0);
      for (int lane = 0; lane < lanes; lane++) {
        taken[tile * lanes + lane] = guess.exercises(0, lane);
        for (int feature = 0; feature < count; feature++) {
          places[feature][tile * lanes + lane] = tiles.get(out, feature, lane);
        }
      }
    }
    tiles.pop(x);
    for (int feature = count - 1; feature >= 0; feature--) {
      curves.add(0, curve(feature, schedule.times()[node], places[feature], taken));
    }
  }

  private static Answer.Curve curve(int feature, double t, double[] places, boolean[] taken) {
    double[] sorted = places.clone();
    Arrays.sort(sorted);
    double low = sorted[(int) (TRIMMED * sorted.length)];
    double width = (sorted[(int) ((1 - TRIMMED) * sorted.length)] - low) / BINS;
    int[] all = new int[BINS];
    int[] exercised = new int[BINS];
    for (int point = 0; point < places.length; point++) {
      double bin = width > 0 ? Math.floor((places[point] - low) / width) : 0;
      if (bin >= 0 && bin < BINS && Double.isFinite(low + width)) {
        all[(int) bin]++;
        exercised[(int) bin] += taken[point] ? 1 : 0;
      }
    }
    int[] filled = IntStream.range(0, BINS).filter(bin -> all[bin] > 0).toArray();
    return new Answer.Curve(
        feature,
        t,
        Arrays.stream(filled).mapToDouble(bin -> rounded(low + (bin + 0.5) * width)).toArray(),
        Arrays.stream(filled)
            .mapToDouble(bin -> rounded((double) exercised[bin] / all[bin]))
            .toArray());
  }

  private static double rounded(double number) {
    return new BigDecimal(number).round(DIGITS).doubleValue();
  }

  /** By date, and then by feature. */
  List<Answer.Curve> curves() {
    return curves;
  }
}
