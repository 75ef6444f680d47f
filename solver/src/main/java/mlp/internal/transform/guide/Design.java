package mlp.internal.transform.guide;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.operator.Sde;
import mlp.internal.path.Dynamics;
import mlp.internal.path.Motion;
import mlp.internal.path.Pairing;
import mlp.internal.path.Resolution;
import mlp.internal.step.Rows;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Kinks;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a guess is fitted: paths, seen at some times. They start a little spread out,
 * follow the guide's drift, and are each pushed along the features to cover their tails.
 */
final class Design implements Kinks.Sample {
  /** Tuned: the largest push, in standard deviations of the paths. */
  private static final double PUSH = 4;

  /** Tuned: the paths start as spread out as after up to this part of the time. */
  private static final double HEAD_START = 0.06;

  private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

  /** The fractional parts of multiples of √prime spread the pushes evenly in any dimension. */
  private static final int[] PRIMES = {2, 3, 7, 11, 13, 17, 19, 23};

  static final int MOST_FEATURES = PRIMES.length;

  /** Kinks are measured at every so many times. */
  private static final int KINK_STRIDE = 4;

  final Model model;
  final int paths;

  /** Values of T − t, rising from 0. */
  final double[] times;

  /** The weight of each path in a sum of squares; 0 for one that has left the finite numbers. */
  final double[] weights;

  private final Kernel kernel;

  /** x − start, as [time][coordinate][path]. Single precision halves the memory, and is plenty. */
  private final float[][][] offsets;

  /**
   * Walks the paths.
   *
   * @param drift the guide's b, as an expression of (t, x), or null
   */
  Design(
      Model model,
      Kernel kernel,
      double[] times,
      int paths,
      List<Expression> features,
      @Nullable Expression drift) {
    this.model = model;
    this.kernel = kernel;
    this.times = times;
    this.paths = paths;
    this.offsets = new float[times.length][model.dimension()][paths];
    this.weights = new double[paths];
    Workspace tiles = new Workspace(kernel, Math.min(paths, model.lanes()));
    Dynamics dynamics = dynamics(model);
    Motion motion = dynamics.bind(tiles);
    Routine pushing = pusher(model, features, drift).bind(tiles);
    tiles.seed(StreamKey.of(0));
    List<double[]> starts = Cloud.starts(model);
    for (int first = 0; first < paths; first += tiles.lanes()) {
      int point = model.startIn(tiles);
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double[] start = starts.get((first + lane) % starts.size());
        for (int i = 0; i < start.length; i++) {
          tiles.set(point, Rows.X + i, lane, start[i]);
        }
      }
      int next = tiles.push(model.layout().pointRows());
      int path = tiles.push(dynamics.pathRows());
      int pushes = tiles.push(2 + features.size());
      setPushes(tiles, tiles.row(pushes, 2), features.size(), first);
      double[] clocks = new double[tiles.lanes()];
      for (int k = times.length - 1; k >= 0; k--) {
        double before = k + 1 < times.length ? times[k + 1] : model.remaining();
        tiles.fill(tiles.row(point, Rows.ROOT), 1, Math.sqrt(before));
        tiles.fill(tiles.row(next, Rows.ROOT), 1, Math.sqrt(times[k]));
        tiles.fill(pushes, 1, before - times[k]);
        for (int lane = 0; lane < clocks.length; lane++) {
          double clock = clock(first + lane, model.remaining() - times[k]);
          tiles.set(path, Rows.ROOT, lane, Math.sqrt(clock - clocks[lane]));
          tiles.set(pushes, 1, lane, Math.sqrt(clock) - Math.sqrt(clocks[lane]));
          clocks[lane] = clock;
        }
        motion.draw(point, path);
        motion.move(point, path, next);
        pushing.run(next, pushes, point);
        keep(tiles, point, k, first);
      }
      tiles.pop(point);
    }
  }

  /**
   * How long a path has diffused: √(elapsed² + head start²). The head start must fade, since in
   * many dimensions even a short one moves a sum of squares by many of its standard deviations.
   */
  private double clock(int path, double elapsed) {
    return StrictMath.hypot(
        elapsed, HEAD_START * model.remaining() * ((path + 0.5) * GOLDEN_RATIO % 1));
  }

  /** Of a path from one time to the next. */
  static Dynamics dynamics(Model model) {
    return model.at(new Resolution(Pairing.NONE, 1)).dynamics();
  }

  static long draws(Model model, int times, int paths) {
    return (long) times * paths * model.dimension();
  }

  private void setPushes(Workspace tiles, int rows, int features, int first) {
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      double squares = 0;
      for (int a = 0; a < features; a++) {
        double push =
            PUSH
                * (2 * ((first + lane + 0.5) * Math.sqrt(PRIMES[a]) % 1) - 1)
                / Math.sqrt(Math.sqrt(features));
        tiles.set(rows, a, lane, push);
        squares += push * push;
      }
      // e^(−θ²/4) for a push θ. The paths' own e^(−θ²/2) would leave errors in the tails, which G
      // feels.
      weights[first + lane] = StrictMath.exp(-squares / 4);
    }
  }

  /**
   * Takes a point, the rows (duration, growth of √time, a push for each feature), and a new point.
   */
  static Program pusher(Model model, List<Expression> features, @Nullable Expression drift) {
    Graph graph = new Graph();
    Sde sde = model.operator().sde();
    Node root = graph.argument(0, Rows.ROOT, Node.SCALAR);
    Node t = model.timeline().sampledTime(graph, graph.multiply(root, root));
    Node x = graph.argument(0, Rows.X, model.dimension());
    Node shift =
        drift == null
            ? graph.constant(0)
            : graph.times(graph.argument(1, 0, Node.SCALAR), drift.at(graph, t, x));
    for (int a = 0; a < features.size(); a++) {
      Node slope =
          graph.spread(
              Derivatives.of(graph, features.get(a).at(graph, t, x), x), model.dimension());
      Node direction = graph.spread(sde.covariance(graph, t, x, slope), model.dimension());
      Node speed =
          graph.map(
              Op.SQRT,
              graph.add(
                  graph.map(Op.ABS, graph.dot(slope, direction)),
                  graph.constant(Double.MIN_NORMAL)));
      Node push =
          graph.multiply(graph.argument(1, 1, Node.SCALAR), graph.argument(1, 2 + a, Node.SCALAR));
      shift = graph.add(shift, graph.multiply(graph.divide(push, speed), direction));
    }
    return Program.of(graph)
        .set(graph.argument(2, Rows.X, model.dimension()), sde.chart.displaced(graph, x, shift))
        .compile();
  }

  private void keep(Workspace tiles, int point, int time, int first) {
    double[] start = model.start();
    boolean ratios = model.operator().sde().chart.keepsSign();
    for (int i = 0; i < start.length; i++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double x = tiles.get(point, Rows.X + i, lane);
        float offset = (float) (ratios ? x / start[i] : x - start[i]);
        boolean lost = !Float.isFinite(offset);
        offsets[time][i][first + lane] = lost ? ratios ? 1 : 0 : offset;
        weights[first + lane] = lost ? 0 : weights[first + lane];
      }
    }
  }

  /** The time, which {@link #points} puts in row 0. */
  static Node time(Graph graph) {
    return graph.argument(0, 0, Node.SCALAR);
  }

  /** The place, which follows it. */
  static Node place(Graph graph, Model model) {
    return graph.argument(0, 1, model.dimension());
  }

  /** The rows at one time, followed by so many that are left to the caller. */
  double[][] points(int time, int moreRows) {
    double[] start = model.start();
    boolean ratios = model.operator().sde().chart.keepsSign();
    double[][] rows = new double[1 + start.length + moreRows][paths];
    Arrays.fill(rows[0], model.timeline().sampledTime(times[time]));
    for (int i = 0; i < start.length; i++) {
      for (int path = 0; path < paths; path++) {
        rows[1 + i][path] =
            ratios ? start[i] * offsets[time][i][path] : start[i] + offsets[time][i][path];
      }
    }
    return rows;
  }

  Pointwise program(Graph graph, List<Node> outputs) {
    return new Pointwise(graph, outputs, kernel, Math.min(paths, model.lanes()));
  }

  /** Expressions of (t, x) at every so many times, as [time][row][path]. */
  double[][][] values(List<Expression> formulas, int stride) {
    Graph graph = new Graph();
    Pointwise program =
        program(
            graph,
            formulas.stream()
                .map(formula -> formula.at(graph, time(graph), place(graph, model)))
                .toList());
    return IntStream.range(0, (times.length + stride - 1) / stride)
        .mapToObj(k -> program.at(points(stride * k, 0)))
        .toArray(double[][][]::new);
  }

  /** Of a long vector, it takes fewer times. */
  @Override
  public double[] sizesOf(Expression formula) {
    return Arrays.stream(
            values(List.of(formula), KINK_STRIDE * (1 + formula.result().rows() / 256)))
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .map(Math::abs)
        .filter(size -> size > 0 && Double.isFinite(size))
        .sorted()
        .toArray();
  }
}
