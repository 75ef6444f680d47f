package mlp.internal.transform.guide.march;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.AtGuess;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Fitter;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.LeastSquares;
import mlp.internal.transform.guide.guess.PathTable;
import mlp.internal.transform.guide.guess.Plots;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link LooseTerminal}: at each time, by Gauss–Newton on R at the points of a cloud. That
 * is exact for mixtures of normal laws and for travelling waves, in any dimension.
 */
public record MovingConstants() implements Fitter {
  /** Changes with anything that changes a guess. */
  public static final int VERSION = 1;

  private static final int PATHS = 256;
  private static final int SPANS = 64;
  private static final int ITERATIONS = 2;

  /** Tuned: with more, the paths are too few and the fit is no longer quick. */
  private static final int MOST_PARAMETERS = 64;

  /** Tuned: the weight of each parameter's own part of û_t, since many do the same. */
  private static final double DAMPING = 1e-8;

  /**
   * Tuned: it gives up once ∫|R| is this part of the spread of g; the other fits do better then.
   */
  private static final double MOST_MISFIT = 0.05;

  /** Tuned by timing: a unit of a program's work, a pair of entries of a row, a look-up, a step. */
  private static final double ADDITION = 0.25;

  private static final double PAIR = 0.5;
  private static final double LOOK_UP = 6;
  private static final double STEP = 60;

  /** The clouds take 140 MB here. */
  private static final int MOST_DIMENSIONS = 1000;

  @Override
  public String key() {
    return "constants " + VERSION;
  }

  @Override
  public List<Shape> shapes() {
    return List.of(LooseTerminal.SHAPE);
  }

  /**
   * At a point followed by the parameters, for each unknown: û, Lû + f, and the slopes of both by
   * the parameters.
   */
  private record Formulas(Graph graph, int count, List<Node> rows) {
    static Formulas of(Model model, List<Expression> smooth) {
      Graph graph = new Graph();
      Node t = Cloud.time(graph);
      Node x = Cloud.place(graph, model);
      List<Node> parameters = new ArrayList<>();
      List<Node> guess =
          LooseTerminal.at(
              graph,
              smooth,
              t,
              x,
              k -> {
                parameters.add(graph.argument(0, 1 + x.length() + k, Node.SCALAR));
                return parameters.get(k);
              });
      List<Node> rows = new ArrayList<>();
      if (parameters.size() <= MOST_PARAMETERS && graph.depends(guess, List.of(x))) {
        List<Node> changes = new AtGuess(model, graph, t, x, guess).residuals();
        for (int k = 0; k < guess.size(); k++) {
          for (Node each : List.of(guess.get(k), changes.get(k))) {
            rows.add(each);
            rows.addAll(Derivatives.of(graph, each, parameters));
          }
        }
      }
      return new Formulas(graph, parameters.size(), rows);
    }
  }

  @Override
  public @Nullable Plan plan(Model model) {
    if (model.operator().boundary() != null || model.dimension() > MOST_DIMENSIONS) {
      return null;
    }
    Formulas formulas =
        Formulas.of(model, LooseTerminal.smooth(model, Kinks.after(new double[0], null)));
    if (formulas.rows().isEmpty()) {
      return null;
    }
    int count = formulas.count();
    double point = ADDITION * Pointwise.compile(formulas.graph(), formulas.rows()).work();
    double work =
        2.0 * SPANS * ITERATIONS * PATHS * (point + PAIR * model.unknowns() * count * count);
    return new Plan(
        PATHS, 1 + 1 / Math.sqrt(model.dimension()), work, STEP + LOOK_UP * count + point, 0, 0);
  }

  @Override
  public @Nullable Draft fit(Cloud cloud, @Nullable Draft before, Runnable checkCancelled) {
    Model model = cloud.model;
    Kinks kinks = Kinks.after(new double[0], cloud);
    List<Expression> smooth = LooseTerminal.smooth(model, kinks);
    Formulas formulas = Formulas.of(model, smooth);
    Times times = Times.graded(model, SPANS, Times.GENTLE);
    double spread =
        Arrays.stream(cloud.values(smooth, cloud.points(0, 0)))
            .mapToDouble(cloud::spread)
            .max()
            .orElseThrow();
    Newton newton =
        new Newton(cloud, cloud.program(formulas.graph(), formulas.rows()), MOST_MISFIT * spread);
    double[][] found =
        BackwardDifferences.run(times, new double[formulas.count()], newton, checkCancelled);
    return found == null || Arrays.stream(found).anyMatch(each -> hasPole(model, smooth, each))
        ? null
        : new Draft(
            LooseTerminal.SHAPE,
            List.of(new PathTable(times, found, 0, formulas.count())),
            kinks.widths());
  }

  private static boolean hasPole(Model model, List<Expression> smooth, double[] parameters) {
    Graph graph = new Graph();
    Node x = graph.variable(model.dimension());
    List<Node> guess =
        LooseTerminal.at(
            graph, smooth, graph.variable(Node.SCALAR), x, k -> graph.constant(parameters[k]));
    return new Analysis(graph, guess, List.of(x), model.domain()).singularity() != null;
  }

  /** It keeps count of the misfit. */
  private static final class Newton implements BackwardDifferences.Corrector {
    private final Cloud cloud;
    private final Pointwise program;
    private double misfitLeft;
    private double reached;

    Newton(Cloud cloud, Pointwise program, double mostMisfit) {
      this.cloud = cloud;
      this.program = program;
      this.misfitLeft = mostMisfit;
    }

    @Override
    public double @Nullable [] change(
        double remaining, double[] parameters, double[] rates, double alpha) {
      int count = parameters.length;
      double[][] points = cloud.points(remaining, count);
      double[] change = new double[count];
      double misfit = 0;
      for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        double[] speeds = new double[count];
        for (int k = 0; k < count; k++) {
          Arrays.fill(points[points.length - count + k], parameters[k] + change[k]);
          speeds[k] = rates[k] + alpha * change[k];
        }
        LeastSquares problem = linearise(program.at(points), speeds, alpha);
        double[] step = problem.solve();
        if (step == null) {
          return null;
        }
        Arrays.setAll(change, k -> change[k] + step[k]);
        misfit = Math.sqrt(Math.max(0, problem.squares() - problem.gain(step)));
      }
      misfitLeft -= (remaining - reached) * misfit;
      reached = remaining;
      return misfitLeft >= 0 ? change : null;
    }

    private LeastSquares linearise(double[][] rows, double[] speeds, double alpha) {
      int count = speeds.length;
      LeastSquares problem = new LeastSquares(count);
      int[] all = IntStream.range(0, count).toArray();
      double[] slopes = new double[count];
      double[] sizes = new double[count];
      for (int guess = 0; guess < rows.length; guess += 2 * (1 + count)) {
        int rest = guess + 1 + count;
        for (int path = 0; path < cloud.paths; path++) {
          double residual = rows[rest][path];
          for (int k = 0; k < count; k++) {
            double own = rows[guess + 1 + k][path];
            residual -= own * speeds[k];
            slopes[k] = rows[rest + 1 + k][path] - alpha * own;
            sizes[k] += Double.isFinite(own) ? cloud.weights[path] * own * own : 0;
          }
          problem.add(all, slopes, residual, cloud.weights[path]);
        }
      }
      // The mean size holds a parameter that does nothing at all.
      double least = DAMPING * Arrays.stream(sizes).reduce(0, Double::sum) / count;
      for (int k = 0; k < count; k++) {
        problem.add(new int[] {k}, new double[] {alpha}, speeds[k], DAMPING * (sizes[k] + least));
      }
      return problem;
    }
  }

  @Override
  public Plots plots(Draft draft, List<Expression> guess, Cloud cloud) {
    List<Features.Feature> features =
        Features.of(cloud.model, Kinks.after(new double[0], cloud), false).all();
    return features.isEmpty()
        ? Plots.alongFirstCoordinate(guess, List.of(), cloud)
        : Plots.alongFeatures(guess, features, cloud);
  }
}
