package mlp.internal.transform.guide.march;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.operator.Chart;
import mlp.internal.operator.Sde;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Fitter;
import mlp.internal.transform.guide.guess.Plots;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link SumShape}, with the links that the equation's {@link Coupling} asks for.
 *
 * @param entangled whether it takes the equations that couple all coordinates in a way that is not
 *     quadratic, or all others. A few features often describe the former, so those fits come first.
 */
public record SumFit(boolean entangled) implements Fitter {
  /** Changes with anything that changes a guess. */
  public static final int VERSION = 1;

  /** Tuned: the cells of each φ and each ψ, and the spans of time. */
  private static final int FEWEST_CELLS = 16;

  private static final int PATHS_A_CELL = 64;
  private static final int SPANS = 32;

  /** Tuned: the second is tried where the first leaves the march unstable. */
  private static final double[] SMOOTHINGS = {1e-3, 1e-1};

  /** Tuned: the paths hold about so many numbers, within these counts. */
  private static final int NUMBERS = 1 << 15;

  private static final int FEWEST_PATHS = 256;
  private static final int MOST_PATHS = 2048;
  private static final double WIDEST = 2;

  /** Tuned: a coupling at more distances counts as one of all coordinates. */
  private static final int MOST_DISTANCES = 4;

  /** Tuned: links reach over so many couplings in a row; further ones fade. */
  private static final int REACH = 2;

  private static final int QUADRATIC_REACH = 6;

  /** Tuned: a full quadratic form costs d² a step, and d⁴ a node of the fit. */
  private static final int MOST_FULL = 100;

  private static final int MOST_FULL_ENTANGLED = 32;
  private static final int MOST_DIMENSIONS = 1000;

  /**
   * Tuned by timing, in nanoseconds: a spline and a product, at a point of the fit and in a step.
   */
  private static final double FITTED_SPLINE = 250;

  private static final double FITTED_PRODUCT = 30;
  private static final double SPLINE = 60;
  private static final double PRODUCT = 12;

  @Override
  public String key() {
    return "sums " + VERSION;
  }

  @Override
  public List<Shape> shapes() {
    return List.of(SumShape.SHAPE);
  }

  /** The distances that get links, of which the curved ones get splines. */
  private record Links(
      NavigableSet<Integer> all, Set<Integer> curved, boolean entangled, boolean quadratic) {
    static Links of(Model model) {
      int d = model.dimension();
      Coupling coupling = Coupling.of(model);
      boolean quadratic = coupling.quadratic();
      if (coupling.direct().size() <= Math.min(MOST_DISTANCES, d - 2)) {
        return new Links(
            coupling.reached(quadratic ? QUADRATIC_REACH : REACH, d),
            coupling.curved(),
            false,
            quadratic);
      }
      boolean entangled = !coupling.curved().isEmpty();
      boolean full = d <= (entangled ? MOST_FULL_ENTANGLED : MOST_FULL);
      return new Links(
          new TreeSet<>(IntStream.range(1, full ? d : 1).boxed().toList()),
          Set.of(),
          entangled || !full,
          quadratic);
    }
  }

  private static int paths(int dimension) {
    return Math.max(FEWEST_PATHS, Math.min(MOST_PATHS, Integer.highestOneBit(NUMBERS / dimension)));
  }

  private static int cells(int dimension) {
    return Math.max(FEWEST_CELLS, paths(dimension) / PATHS_A_CELL);
  }

  @Override
  public @Nullable Plan plan(Model model) {
    int d = model.dimension();
    if (model.unknowns() > 1
        || model.operator().hasJumpsOrWalls()
        || model.secondPoint() != null
        || model.operator().sde().chart != Chart.IDENTITY
        || d < 3
        || d > MOST_DIMENSIONS) {
      return null;
    }
    Links links = Links.of(model);
    if (links.entangled() != entangled) {
      return null;
    }
    int paths = links.quadratic() ? FEWEST_PATHS : paths(d);
    double splines = d * (1.0 + links.curved().size());
    double products = links.all().stream().mapToInt(k -> d - k).sum();
    double numbers = (2 * SPANS + 1) * (splines * (cells(d) + Axis.LIVE) + products);
    return new Plan(
        paths,
        WIDEST,
        2.0 * SPANS * paths * (FITTED_SPLINE * splines + FITTED_PRODUCT * products),
        SPLINE * splines + PRODUCT * products,
        Double.BYTES * numbers,
        Double.BYTES * (double) d * d);
  }

  @Override
  public @Nullable Draft fit(Cloud cloud, @Nullable Draft before, Runnable checkCancelled) {
    Model model = cloud.model;
    Links links = Links.of(model);
    Graph graph = new Graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(model.dimension()));
    Node x = variables.get(Sde.X);
    BiFunction<Node, Integer, List<Axis>> axes =
        (rows, cells) ->
            cloud.ranges(new Expression(rows, variables)).stream()
                // A coordinate that stands still needs some axis all the same.
                .map(
                    seen ->
                        Axis.between(
                            seen.low(),
                            seen.high() > seen.low() ? seen.high() : seen.low() + 1,
                            cells))
                .toList();
    List<SumLayout.Part> parts = new ArrayList<>();
    parts.add(new SumLayout.Part(Node.SCALAR, List.of()));
    parts.add(
        new SumLayout.Part(x.length(), axes.apply(x, links.quadratic() ? 1 : cells(x.length()))));
    for (int k : links.all()) {
      parts.add(
          new SumLayout.Part(
              x.length() - k,
              links.curved().contains(k)
                  ? axes.apply(SumShape.difference(graph, x, k), cells(x.length()))
                  : List.of()));
    }
    SumLayout layout = new SumLayout(parts);
    Times times = Times.graded(model, SPANS, 2);
    for (double smoothing : SMOOTHINGS) {
      SumCorrector corrector = new SumCorrector(cloud, layout, smoothing);
      double[] start = corrector.matchG();
      double[][] found =
          start == null ? null : BackwardDifferences.run(times, start, corrector, checkCancelled);
      if (found != null) {
        return new Draft(SumShape.SHAPE, layout.tables(times, found), new double[0]);
      }
    }
    return null;
  }

  /** A quadratic is exact everywhere, so where the paths go is of no account. */
  @Override
  public boolean isSettled(Draft draft, Cloud own, Cloud guided) {
    return draft.tables().get(1).axes().get(0).cells() == 1 || guided.isNear(own);
  }

  @Override
  public Plots plots(Draft draft, List<Expression> guess, Cloud cloud) {
    int d = cloud.model.dimension();
    List<Table> links = draft.tables().subList(SumShape.LINKS, draft.tables().size());
    Stream<String> names =
        links.size() == d - 1 && links.get(0).axes().isEmpty()
            ? Stream.of("each x[i] * x[j]")
            : links.stream()
                .map(
                    link ->
                        (link.axes().isEmpty() ? "each x[i] * x[i+" : "each x[i] - x[i+")
                            + (d - link.length())
                            + "]");
    return Plots.alongFirstCoordinate(
        guess, Stream.concat(Stream.of("each other x[i]"), names).toList(), cloud);
  }
}
