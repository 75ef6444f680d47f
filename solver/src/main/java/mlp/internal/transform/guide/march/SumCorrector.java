package mlp.internal.transform.guide.march;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.Model;
import mlp.internal.operator.Sde;
import mlp.internal.transform.guide.guess.AtGuess;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parameters of a {@link SumShape} at one time from ∇R = 0, and the constant from the
 * mean of R. Each ∂R/∂x_i holds only the terms that read x_i, so each coordinate is a small {@link
 * SlopeRegression} of its own, and the work grows as d does. A link takes the mean of what its two
 * coordinates find.
 */
final class SumCorrector implements BackwardDifferences.Corrector {
  /** The speeds are differenced over this part of a cell. */
  private static final double NUDGE = 1e-3;

  /** Tuned: the march has run away if R spreads, over the time so far, by this part of g or û. */
  private static final double RUNAWAY = 0.25;

  private final Cloud cloud;
  private final SumLayout layout;
  private final int dimension;
  private final double smoothing;

  private double spreadOfG;

  /** They hold a line in time, through the present parameters with the present rates. */
  private final List<Table> live;

  /** ∇R, the speeds μ + b, the variances, and a. */
  private final Pointwise slopes;

  private final Pointwise speeds;

  /** R, a and û. */
  private final Pointwise residual;

  /** ∇(g − û), and then g − û. */
  private final Pointwise terminal;

  SumCorrector(Cloud cloud, SumLayout layout, double smoothing) {
    this.smoothing = smoothing;
    Model model = cloud.model;
    Sde sde = model.operator().sde();
    this.cloud = cloud;
    this.layout = layout;
    this.dimension = model.dimension();
    this.live = layout.tables(new Times(0, model.remaining()), new double[3][layout.size()]);
    Graph graph = new Graph();
    Node t = Cloud.time(graph);
    Node x = Cloud.place(graph, model);
    Kinks kinks = Kinks.after(new double[0], cloud);
    AtGuess at =
        new AtGuess(model, graph, t, x, SumShape.SHAPE.guess(model, live, kinks).in(graph, t, x));
    Node r = at.residuals().get(0);
    Node rate = at.mean(Derivatives.of(graph, at.f.get(0), at.inputs.u().get(0)));
    Node speed =
        graph.add(
            sde.drift(graph, t, x),
            at.mean(Derivatives.of(graph, at.f.get(0), at.inputs.du().get(0))));
    Node gap =
        graph.subtract(LooseTerminal.smooth(model, kinks).get(0).at(graph, t, x), at.values.get(0));
    UnaryOperator<Node> rows = node -> graph.spread(node, dimension);
    Node variances = sde.volatility.at(graph, t, x).variances(graph, dimension);
    this.slopes =
        cloud.program(
            graph,
            List.of(
                rows.apply(Derivatives.of(graph, r, x)),
                rows.apply(speed),
                rows.apply(variances),
                rate));
    this.speeds = cloud.program(graph, List.of(rows.apply(speed)));
    this.residual = cloud.program(graph, List.of(r, rate, at.values.get(0)));
    this.terminal = cloud.program(graph, List.of(rows.apply(Derivatives.of(graph, gap, x)), gap));
  }

  /** The parameters at the end; null if g has no slope at some point. */
  double @Nullable [] matchG() {
    double[][] points = cloud.points(0, 0);
    double[] none = new double[layout.size()];
    double[][] still = new double[dimension][];
    Arrays.fill(still, new double[cloud.paths]);
    setLine(0, none, none);
    double[][] g = terminal.at(points);
    spreadOfG = cloud.spread(g[dimension]);
    double[] found =
        solve(new SlopeRegression.Rows(points, g, still, still, still, still[0], 1), none, none);
    if (found != null) {
      setLine(0, found, none);
      found[0] = cloud.mean(terminal.at(points)[dimension]);
    }
    return found;
  }

  @Override
  public double @Nullable [] change(
      double remaining, double[] parameters, double[] rates, double alpha) {
    double[][] points = cloud.points(remaining, 0);
    setLine(remaining, parameters, rates);
    double[][] rows = slopes.at(points);
    IntFunction<double[][]> block =
        n -> Arrays.copyOfRange(rows, n * dimension, (n + 1) * dimension);
    double[] change =
        solve(
            new SlopeRegression.Rows(
                points,
                block.apply(0),
                block.apply(1),
                block.apply(2),
                pulls(points, block.apply(1)),
                rows[3 * dimension],
                alpha),
            parameters,
            rates);
    if (change == null) {
      return null;
    }
    double[] changed =
        IntStream.range(0, change.length).mapToDouble(k -> parameters[k] + change[k]).toArray();
    setLine(
        remaining,
        changed,
        IntStream.range(0, change.length).mapToDouble(k -> rates[k] + alpha * change[k]).toArray());
    double[][] left = residual.at(points);
    change[0] = cloud.mean(left[0]) / (alpha - Math.min(0, cloud.mean(left[1])));
    return remaining * cloud.spread(left[0]) > RUNAWAY * Math.max(spreadOfG, cloud.spread(left[2]))
        ? null
        : change;
  }

  private void setLine(double remaining, double[] parameters, double[] rates) {
    for (int part = 0; part < live.size(); part++) {
      int start = layout.start(part, 0);
      for (int node = 0; node < 3; node++) {
        double later = live.get(part).times().node(node) - remaining;
        Arrays.setAll(
            live.get(part).coefficients()[node],
            k -> parameters[start + k] + later * rates[start + k]);
      }
    }
  }

  /** How fast each speed falls along its own coordinate. All move at once, with mixed signs. */
  private double[][] pulls(double[][] points, double[][] before) {
    double[][] moved = points.clone();
    double[][] nudges = new double[dimension][cloud.paths];
    for (int i = 0; i < dimension; i++) {
      double size = NUDGE * layout.parts.get(1).axes().get(i).step();
      moved[1 + i] = points[1 + i].clone();
      for (int path = 0; path < cloud.paths; path++) {
        nudges[i][path] = Integer.bitCount(i & path) % 2 == 0 ? size : -size;
        moved[1 + i][path] += nudges[i][path];
      }
    }
    double[][] pulls = speeds.at(moved);
    for (int i = 0; i < dimension; i++) {
      for (int path = 0; path < cloud.paths; path++) {
        pulls[i][path] = Math.max(0, (before[i][path] - pulls[i][path]) / nudges[i][path]);
      }
    }
    return pulls;
  }

  private double @Nullable [] solve(
      SlopeRegression.Rows rows, double[] parameters, double[] rates) {
    SlopeRegression.Shared shared = new SlopeRegression.Shared(cloud, rows, smoothing);
    double[] change = new double[layout.size()];
    List<SlopeRegression> all =
        IntStream.range(0, dimension)
            .mapToObj(i -> new SlopeRegression(layout, shared, i, parameters, rates))
            .toList();
    boolean solved =
        all.stream().allMatch(each -> each.addHalfOfLinks(change))
            && all.stream().allMatch(each -> each.setOwn(change));
    return solved ? change : null;
  }
}
