package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Leads;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.model.Formulas;
import mlp.internal.model.JobFormulas;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Sde;
import mlp.internal.probe.Trials.Sample;
import mlp.internal.scheme.Trial;
import mlp.internal.step.Rows;

/**
 * Says of each trial how close it came to some rare event, and in which direction that lies.
 *
 * @param switches whether the event begins at once, as under a comparison
 * @param swing how large the event may be, as far as the formulas show; unscaled
 */
record Compass(Function<List<Sample>, Reading> reader, boolean switches, DoubleSupplier swing) {
  /** Tuned: each takes a search, so a formula with more sleeping parts has only its outer ones. */
  private static final int MOST = 24;

  /**
   * What it says of some samples.
   *
   * @param closeness a logarithm of the event's size, as in {@link Leads.Lead}
   * @param directions unit vectors among the Brownian motions; empty where there is none
   */
  record Reading(List<Sample> samples, double[] closeness, double[][] directions) {}

  /**
   * One for each part of the job's own formulas that sleeps at the ends of ordinary paths.
   *
   * @param typical the value at which f takes each unknown
   */
  static List<Compass> ofFormulas(
      Model model, Trial.Kind kind, double[] typical, Supplier<double[][]> ordinaryEnds) {
    if (model.spec().equation().code() != null) {
      return List.of();
    }
    Sde sde = model.operator().sde();
    Graph graph = new Graph();
    Node root = graph.argument(0, Rows.ROOT, Node.SCALAR);
    Node t = model.timeline().sampledTime(graph, graph.multiply(root, root));
    Node x = graph.argument(0, Rows.X, model.dimension());
    JobFormulas own = model.own();
    List<Node> formulas =
        new ArrayList<>(kind == Trial.Kind.TERMINAL ? own.g(graph, x) : List.of());
    // A transform may have moved parts of f into the paths.
    if (kind == Trial.Kind.SOURCE || !model.operator().terms().isEmpty()) {
      List<Node> u = Arrays.stream(typical).mapToObj(graph::constant).toList();
      List<Node> du = Collections.nCopies(u.size(), graph.vector(new double[model.dimension()]));
      formulas.addAll(own.f(graph, Formulas.Inputs.local(t, x, u, du)));
    }
    if (kind == Trial.Kind.TERMINAL) {
      formulas.addAll(valuesOfWalls(model, graph, t, x));
      formulas.addAll(own.operator().dates().valuesOnLastDates(graph, x));
    }
    Leads leads = new Leads(graph, formulas, x, model.domain());
    double[][] ends = leads.isEmpty() ? new double[0][] : ordinaryEnds.get();
    return ends.length == 0
        ? List.of()
        : leads.asleepAt(ends).stream()
            .limit(MOST)
            .map(lead -> of(graph, sde, t, x, lead))
            .toList();
  }

  /** What a path gains that ends beyond the walls of one side, or has been absorbed before. */
  private static List<Node> valuesOfWalls(Model model, Graph graph, Node t, Node x) {
    Boundary boundary = model.operator().boundary();
    Box walls = model.operator().absorbingWalls();
    if (boundary == null || walls == null) {
      return List.of();
    }
    Node y = walls.chart.toY(graph, x);
    Node alive = graph.argument(0, Rows.X + model.dimension(), Node.SCALAR);
    List<Node> gaps = new ArrayList<>();
    if (walls.hasLower()) {
      gaps.add(graph.subtract(y, walls.lower(graph)));
    }
    if (walls.hasUpper()) {
      gaps.add(graph.subtract(walls.upper(graph), y));
    }
    List<Node> gains = new ArrayList<>();
    Node zero = graph.constant(0);
    for (Node gap : gaps) {
      Node left = graph.map(Op.SELECT, alive, graph.reduce(Reduction.MIN, gap), zero);
      Node hit = graph.map(Op.LESS_OR_EQUAL, left, zero);
      boundary.values().forEach(value -> gains.add(graph.times(hit, value.at(graph, t, x))));
    }
    return gains;
  }

  private static Compass of(Graph graph, Sde sde, Node t, Node x, Leads.Lead lead) {
    Node slope;
    try {
      slope = graph.spread(Derivatives.of(graph, lead.pull(), x), sde.dimension);
    } catch (UnsupportedFormula hasNoSlope) {
      slope = graph.vector(new double[sde.dimension]);
    }
    Node direction = graph.spread(sde.z(graph, t, x, slope), sde.factors());
    Pointwise program = new Pointwise(graph, List.of(lead.closeness(), direction));
    return new Compass(
        samples -> {
          double[][] rows = program.at(Trials.ends(samples));
          double[] closeness =
              Arrays.stream(rows[0])
                  .map(each -> Double.isFinite(each) ? each : Double.NEGATIVE_INFINITY)
                  .toArray();
          return new Reading(samples, closeness, units(rows, 1));
        },
        lead.switches(),
        lead.swing());
  }

  /** Points to the samples of an unknown that lie furthest from their usual value. */
  static Compass ofSamples(Model model, int unknown, double usual) {
    Sde sde = model.operator().sde();
    Graph graph = new Graph();
    Node slope = graph.argument(0, 0, model.dimension());
    Node direction =
        sde.z(graph, graph.constant(model.spec().t()), graph.vector(model.start()), slope);
    Pointwise program = new Pointwise(graph, List.of(graph.spread(direction, sde.factors())));
    int first = model.quantities().gradientRow(unknown);
    return new Compass(
        samples -> {
          double[] closeness = new double[samples.size()];
          double[][] slopes = new double[model.dimension()][samples.size()];
          for (int s = 0; s < closeness.length; s++) {
            double[] estimate = samples.get(s).estimate();
            double gap = estimate[unknown] - usual;
            closeness[s] = gap == 0 ? Double.NEGATIVE_INFINITY : Elementary.log(Math.abs(gap));
            for (int i = 0; i < slopes.length; i++) {
              slopes[i][s] = Math.signum(gap) * estimate[first + i];
            }
          }
          return new Reading(samples, closeness, units(program.at(slopes), 0));
        },
        false,
        () -> 0);
  }

  Reading read(List<Sample> samples) {
    return samples.isEmpty()
        ? new Reading(samples, new double[0], new double[0][])
        : reader.apply(samples);
  }

  private static double[][] units(double[][] rows, int first) {
    double[][] directions = new double[rows[0].length][];
    double[] column = new double[rows.length - first];
    for (int s = 0; s < directions.length; s++) {
      for (int i = 0; i < column.length; i++) {
        column[i] = rows[first + i][s];
      }
      directions[s] = unit(column);
    }
    return directions;
  }

  /** Empty if the vector has no direction. */
  static double[] unit(double[] vector) {
    double largest = 0;
    for (double entry : vector) {
      largest = Math.max(largest, Math.abs(entry));
    }
    if (!(largest > 0 && Double.isFinite(largest))) {
      return new double[0];
    }
    double[] unit = new double[vector.length];
    double squares = 0;
    for (int i = 0; i < unit.length; i++) {
      unit[i] = vector[i] / largest;
      squares += unit[i] * unit[i];
    }
    double length = Math.sqrt(squares);
    for (int i = 0; i < unit.length; i++) {
      unit[i] /= length;
    }
    return unit;
  }
}
