package mlp.internal.transform.guide.guess;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.Names;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import org.jspecify.annotations.Nullable;

/**
 * Rough paths that show where a guess is needed. They follow the guide's drift, and their noise is
 * from 1 to some times the true one, so that they cover the tails. They ignore the job's seed.
 */
public final class Cloud implements Kinks.Sample {
  /** The paths are kept at the start, and at so many even times. */
  private static final int SNAPSHOTS = 16;

  private static final int STEPS_PER_SNAPSHOT = 4;

  /** Kinks are measured at every so many snapshots, which leaves out the start. */
  private static final int KINK_STRIDE = 6;

  /** Tuned: paths have settled if they move by less than this part of their spread. */
  private static final double SETTLED = 0.3;

  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  public final Model model;
  public final int paths;

  /** Of each path in a mean: like 1/width³. */
  public final double[] weights;

  private final Kernel kernel;

  /** As [snapshot][coordinate][path], from the start on. */
  private final double[][][] places;

  /**
   * Walks the paths.
   *
   * @param widest the largest multiple of the noise
   * @param drift the guide's b, as an expression of (t, x), or null
   */
  public Cloud(Model model, Kernel kernel, int paths, double widest, @Nullable Expression drift) {
    int d = model.dimension();
    this.model = model;
    this.kernel = kernel;
    this.paths = paths;
    this.weights = new double[paths];
    this.places = new double[SNAPSHOTS + 1][d][paths];
    Workspace tiles = new Workspace(kernel, lanes());
    CloudStep step =
        new CloudStep(model, drift, model.remaining() / SNAPSHOTS / STEPS_PER_SNAPSHOT, tiles);
    List<double[]> starts = starts(model);
    tiles.seed(StreamKey.of(0));
    int point = tiles.push(1 + d);
    int widths = tiles.push(1);
    for (int first = 0; first < paths; first += tiles.lanes()) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double part = (first + lane + 0.5) / paths;
        double width = 1 + (widest - 1) * part * part;
        weights[first + lane] = 1 / (width * width * width);
        tiles.set(widths, 0, lane, width);
        for (int i = 0; i < d; i++) {
          tiles.set(point, 1 + i, lane, starts.get((first + lane) % starts.size())[i]);
        }
      }
      for (int k = 0; k <= SNAPSHOTS; k++) {
        for (int n = 0; k > 0 && n < STEPS_PER_SNAPSHOT; n++) {
          tiles.fill(point, 1, timeOf(k - 1 + (n + 0.5) / STEPS_PER_SNAPSHOT));
          step.move(point, widths);
        }
        for (int i = 0; i < d; i++) {
          System.arraycopy(
              tiles.cells(), tiles.row(point, 1 + i), places[k][i], first, tiles.lanes());
        }
      }
    }
    double total = Arrays.stream(weights).reduce(0, Double::sum);
    Arrays.setAll(weights, path -> weights[path] / total);
  }

  /** Of one number for each path. */
  public double mean(double[] values) {
    double sum = 0;
    for (int path = 0; path < paths; path++) {
      sum += weights[path] * values[path];
    }
    return sum;
  }

  /** Their standard deviation. */
  public double spread(double[] values) {
    double mean = mean(values);
    return Math.sqrt(
        mean(Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray()));
  }

  /** Where the paths of a fit start, in turn. */
  public static List<double[]> starts(Model model) {
    CaseSpec spec = model.spec();
    return spec.method().sharedPoints().isEmpty()
        ? List.of(model.start())
        : spec.method().sharedPoints().stream()
            .map(
                point ->
                    Coefficients.read(
                        Names.constants(spec.equation()), Key.X.path(), point, model.dimension()))
            .toList();
  }

  public static long draws(Model model, int paths) {
    return (long) SNAPSHOTS * STEPS_PER_SNAPSHOT * paths * model.dimension();
  }

  public static double bytes(Model model, int paths) {
    return (SNAPSHOTS + 1.0) * Double.BYTES * paths * model.dimension();
  }

  private int lanes() {
    return Math.min(paths, model.lanes());
  }

  private double timeOf(double snapshot) {
    return model.timeline().sampledTime(model.remaining() * (1 - snapshot / SNAPSHOTS));
  }

  /** The time, which each array of points has in row 0. */
  public static Node time(Graph graph) {
    return graph.argument(0, 0, Node.SCALAR);
  }

  /** The place, which follows it. */
  public static Node place(Graph graph, Model model) {
    return graph.argument(0, 1, model.dimension());
  }

  public Pointwise program(Graph graph, List<Node> outputs) {
    return new Pointwise(graph, outputs, kernel, lanes());
  }

  /**
   * Points for a fit at one T − t, followed by so many rows that are left to the caller. Each path
   * waits at a time of its own until the others arrive, so the points are spread out even at the
   * start, and move smoothly.
   */
  public double[][] points(double remaining, int moreRows) {
    double[][] rows = new double[1 + model.dimension() + moreRows][paths];
    Arrays.fill(rows[0], model.timeline().sampledTime(remaining));
    for (int path = 0; path < paths; path++) {
      double own = (path + 0.5) * GOLDEN_RATIO % 1;
      double at = SNAPSHOTS * Math.max(1 - remaining / model.remaining(), own * own);
      int k = Math.min(SNAPSHOTS - 1, (int) at);
      for (int i = 0; i < model.dimension(); i++) {
        rows[1 + i][path] =
            places[k][i][path] + (at - k) * (places[k + 1][i][path] - places[k][i][path]);
      }
    }
    return rows;
  }

  /** The paths at every so many snapshots from the last, one after another, as rows of points. */
  public double[][] all(int stride) {
    int count = SNAPSHOTS / stride + 1;
    double[][] rows = new double[1 + model.dimension()][count * paths];
    for (int n = 0; n < count; n++) {
      Arrays.fill(rows[0], n * paths, (n + 1) * paths, timeOf(SNAPSHOTS - n * stride));
      for (int i = 0; i < model.dimension(); i++) {
        System.arraycopy(places[SNAPSHOTS - n * stride][i], 0, rows[1 + i], n * paths, paths);
      }
    }
    return rows;
  }

  /** Says whether the ends of its paths lie about where another's do. */
  public boolean isNear(Cloud other) {
    double moved = 0;
    double spread = 0;
    for (int i = 0; i < model.dimension(); i++) {
      double[] own = places[SNAPSHOTS][i];
      for (int path = 0; path < paths; path++) {
        double apart = own[path] - other.places[SNAPSHOTS][i][path];
        double between = own[path] - own[(path + 1) % paths];
        moved += weights[path] * apart * apart;
        spread += weights[path] * between * between / 2;
      }
    }
    return moved <= SETTLED * SETTLED * spread;
  }

  /** The rows of some expressions of (t, x) at some points. */
  public double[][] values(List<Expression> formulas, double[][] points) {
    Graph graph = new Graph();
    List<Node> outputs =
        formulas.stream().map(each -> each.at(graph, time(graph), place(graph, model))).toList();
    return program(graph, outputs).at(points);
  }

  /** The least and the greatest finite value of each row of an expression, over all times. */
  public List<Interval> ranges(Expression formula) {
    return Arrays.stream(values(List.of(formula), all(1)))
        .map(row -> Arrays.stream(row).filter(Double::isFinite).summaryStatistics())
        .map(row -> Interval.of(row.getMin(), row.getMax()))
        .toList();
  }

  @Override
  public double[] sizesOf(Expression formula) {
    return Arrays.stream(values(List.of(formula), all(KINK_STRIDE)))
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .filter(size -> size > 0 && Double.isFinite(size))
        .sorted()
        .toArray();
  }
}
