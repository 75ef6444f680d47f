package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.operator.Chart;
import mlp.internal.transform.guide.guess.Cloud;
import org.jspecify.annotations.Nullable;

/**
 * Finds points x at which one or two features take given values, by Newton's method along their
 * gradients in the chart. Where the equation sees x through the features alone, any such point
 * stands for all.
 */
final class Representatives {
  private static final int ITERATIONS = 16;

  /** A feature is met, or two results agree, to this part of their range. */
  private static final double CLOSE = 1e-6;

  private final Cloud cloud;
  private final List<Expression> features;
  private final Pointwise step;

  Representatives(Cloud cloud, List<Expression> features) {
    this.cloud = cloud;
    this.features = features;
    int d = cloud.model.dimension();
    Chart chart = cloud.model.operator().sde().chart;
    Graph graph = new Graph();
    Node x = Cloud.place(graph, cloud.model);
    List<Node> gaps = new ArrayList<>();
    List<Node> slopes = new ArrayList<>();
    for (Expression feature : features) {
      Node s = feature.at(graph, Cloud.time(graph), x);
      gaps.add(graph.subtract(graph.argument(0, 1 + d + gaps.size(), Node.SCALAR), s));
      slopes.add(graph.spread(graph.times(Derivatives.of(graph, s, x), chart.slope(graph, x)), d));
    }
    // Gram and Schmidt: the second move leaves the first feature as it is.
    Node first = slopes.get(0);
    Node shift = graph.multiply(graph.divide(gaps.get(0), graph.dot(first, first)), first);
    if (features.size() > 1) {
      Node second = slopes.get(1);
      Node across =
          graph.subtract(
              second,
              graph.multiply(
                  graph.divide(graph.dot(first, second), graph.dot(first, first)), first));
      Node left = graph.subtract(gaps.get(1), graph.dot(second, shift));
      shift =
          graph.add(shift, graph.multiply(graph.divide(left, graph.dot(across, across)), across));
    }
    this.step = cloud.program(graph, List.of(chart.shifted(graph, x, shift)));
  }

  /**
   * The rows t and x for the values [feature][point], from the cloud's nearest; null if one has
   * none.
   */
  double @Nullable [][] at(double[][] targets) {
    double[][] known = cloud.all(1);
    double[] first = cloud.values(features, known)[0];
    // The start comes last. All paths share it, and a gradient may vanish there.
    int[] order =
        IntStream.range(0, first.length - cloud.paths)
            .boxed()
            .sorted(Comparator.comparingDouble(n -> first[n]))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] sorted = Arrays.stream(order).mapToDouble(n -> first[n]).toArray();
    int[] nearest =
        Arrays.stream(targets[0])
            .mapToInt(target -> Arrays.binarySearch(sorted, target))
            .map(found -> order[Math.min(order.length - 1, found < 0 ? -found - 1 : found)])
            .toArray();
    return from(known, nearest, targets);
  }

  private double @Nullable [][] from(double[][] known, int[] starts, double[][] targets) {
    int d = cloud.model.dimension();
    double[][] rows = new double[1 + d + targets.length][];
    Arrays.setAll(
        rows,
        row ->
            row > d
                ? targets[row - 1 - d]
                : Arrays.stream(starts).mapToDouble(n -> known[row][n]).toArray());
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      System.arraycopy(step.at(rows), 0, rows, 1, d);
      if (agree(cloud.values(features, rows), targets)) {
        return Arrays.copyOf(rows, 1 + d);
      }
    }
    return null;
  }

  /**
   * Says whether the equation sees x through the features alone: whether its projection is the same
   * at the cloud's points and at others with the same features.
   */
  boolean sayAll(Projection projection, int inputs) {
    double[][] own = cloud.points(0, 0);
    int[] others = IntStream.range(0, cloud.paths).map(path -> (path + 1) % cloud.paths).toArray();
    double[][] twins = from(own, others, cloud.values(features, own));
    if (twins == null) {
      return false;
    }
    List<Node> results = new ArrayList<>(projection.results());
    results.add(projection.terminal());
    Pointwise program = cloud.program(projection.graph(), results);
    Random random = new Random(1);
    double[][] a = Arrays.copyOf(own, own.length + inputs);
    double[][] b = Arrays.copyOf(twins, own.length + inputs);
    for (int row = own.length; row < a.length; row++) {
      a[row] = DoubleStream.generate(random::nextDouble).limit(cloud.paths).toArray();
      b[row] = a[row];
    }
    a[0] =
        DoubleStream.generate(
                () ->
                    cloud
                        .model
                        .timeline()
                        .sampledTime(cloud.model.remaining() * random.nextDouble()))
            .limit(cloud.paths)
            .toArray();
    b[0] = a[0];
    return agree(program.at(a), program.at(b));
  }

  private static boolean agree(double[][] some, double[][] others) {
    for (int row = 0; row < some.length; row++) {
      double size = Arrays.stream(others[row]).map(Math::abs).max().orElseThrow();
      for (int n = 0; n < some[row].length; n++) {
        if (!(Math.abs(some[row][n] - others[row][n]) <= CLOSE * Math.max(size, CLOSE))) {
          return false;
        }
      }
    }
    return true;
  }
}
