package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Smoothing;
import mlp.internal.kernel.Op;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Times;

/**
 * g with each kink and step spread as diffusion spreads it, over √(variance · (T − t)). A grid then
 * holds u less this, which is far smoother, and the guess meets g between the nodes too.
 */
final class Fading {
  /** Tuned: a kink starts as after this part of the time, a sixteenth of the finest cell. */
  private static final double HEAD_START = 3e-6;

  /** The variance of a kink's argument is its mean over this part of the points, the nearest. */
  private static final double NEAREST = 0.1;

  private Fading() {}

  /**
   * A formula of (t, x) for each unknown; the variances are replayed as the widths of the kinks.
   */
  static List<Expression> of(Model model, Kinks variances) {
    return build(model, gap -> variances.width(gap, 0, 0));
  }

  /** 0 for each unknown. */
  static List<Expression> none(Model model) {
    return Collections.nCopies(
        model.unknowns(), new Expression(new Graph().constant(0), List.of()));
  }

  private static List<Expression> build(Model model, ToDoubleFunction<Expression> variance) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());
    Node age =
        graph.add(Times.remaining(model, graph, t), graph.constant(HEAD_START * model.remaining()));
    UnaryOperator<Node> width =
        gap ->
            graph.map(
                Op.SQRT,
                graph.multiply(variance.applyAsDouble(new Expression(gap, List.of(t, x))), age));
    return model.equation().formulas().g(graph, x).stream()
        .map(g -> new Expression(Smoothing.diffused(graph, g, List.of(x), width), List.of(t, x)))
        .toList();
  }

  /** The variances; none if the paths cross no kink, or if it cannot be part of a guess. */
  static double[] measure(Cloud cloud) {
    Model model = cloud.model;
    Boundary walls = model.operator().boundary();
    // An f of ∇u would give R a step too narrow for any grid, and no such formula is without flux.
    if (model.traits().readsGradient() || (walls != null && walls.reflecting() != null)) {
      return new double[0];
    }
    List<double[][]> kinks = new ArrayList<>();
    List<Double> variances = new ArrayList<>();
    List<Expression> faded =
        build(
            model,
            gap -> {
              kinks.add(nearestFirst(cloud, gap));
              double[][] points = kinks.get(kinks.size() - 1);
              int count = (int) (NEAREST * points.length);
              variances.add(
                  Arrays.stream(points, 0, count).map(point -> point[1]).reduce(0.0, Double::sum)
                      / count);
              return variances.get(variances.size() - 1);
            });
    boolean crossed =
        kinks.stream()
            .anyMatch(
                points -> Arrays.stream(points).map(point -> point[0] > 0).distinct().count() > 1);
    return crossed
            && variances.stream().allMatch(variance -> variance > 0)
            && faded.stream().allMatch(each -> isSmooth(model, each))
        ? variances.stream().mapToDouble(Double::doubleValue).toArray()
        : new double[0];
  }

  private static boolean isSmooth(Model model, Expression formula) {
    Graph graph = new Graph();
    Node x = graph.variable(model.dimension());
    Node t = graph.constant(model.spec().t());
    return Features.flaw(model, graph, formula.at(graph, t, x), graph.variable(Node.SCALAR), x)
        == null;
  }

  /** For each row of a gap at each of the cloud's ends: its value, and the rate of its variance. */
  private static double[][] nearestFirst(Cloud cloud, Expression gap) {
    Graph graph = new Graph();
    Node t = Cloud.time(graph);
    Node x = Cloud.place(graph, cloud.model);
    Node y = gap.at(graph, t, x);
    Node variance = cloud.model.operator().sde().ito(graph, t, x).covariation(y, y);
    double[][] rows =
        cloud
            .program(
                graph, List.of(y, y.isScalar() ? variance : graph.spread(variance, y.length())))
            .at(cloud.points(0, 0));
    return IntStream.range(0, y.rows() * cloud.paths)
        .mapToObj(
            n ->
                new double[] {
                  rows[n / cloud.paths][n % cloud.paths],
                  rows[y.rows() + n / cloud.paths][n % cloud.paths]
                })
        .sorted(Comparator.comparingDouble(point -> Math.abs(point[0])))
        .toArray(double[][]::new);
  }
}
