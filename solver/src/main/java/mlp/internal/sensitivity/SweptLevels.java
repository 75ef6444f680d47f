package mlp.internal.sensitivity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import mlp.internal.difference.Shifts;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.step.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The programs of the coupled scheme's levels, for one unknown, where each estimate carries its
 * derivatives. A sweep back over each path gives those by the directions and by the path's start.
 *
 * <pre>
 * point     √(T − t) | x
 * draw      the normal numbers | √r, √(1 − r) and 1/ϱ of the random time r
 * estimate  a value | its slopes by √(T − t) | by x | along the directions
 * pair      the estimate V_l + D_l | f at V_l, in the same rows
 * </pre>
 *
 * <p>V_0 is one estimate, and a later V is m pairs, which their reader averages. The values have
 * the law that the scheme itself gives them, so twins may sample other blocks of the same series.
 */
final class SweptLevels {
  static final int TIMING_ROWS = 3;

  // The arguments.
  private static final int POINT = 0;
  private static final int DRAW = 1;
  private static final int FINE = 2;
  private static final int HERE = 3;

  final int m;
  final int normals;

  /** Of an estimate. */
  final int rows;

  /** Gives V_0. */
  final Program terminal;

  /** Gives the point at the end of a draw. */
  final Program move;

  /** These two are for level 0, and for any later one. */
  final List<Program> pairs;

  /** Give the rows of a {@link ReverseSweep}. They take zeros in the place of the point's x. */
  final List<Program> tops;

  private final Neighbours neighbours;
  private final int dimension;

  /** Throws {@link Unavailable}. With shifts, the tops give the Hessian by the paths' weight. */
  SweptLevels(Neighbours neighbours, int m, boolean mirrored, @Nullable Shifts shifts) {
    Model model = neighbours.model;
    this.neighbours = neighbours;
    this.m = m;
    this.dimension = model.dimension();
    this.normals = model.dynamics().drawsPerPath();
    this.rows = 2 + dimension + neighbours.names().size();
    Neighbours.Compared g =
        neighbours
        .new Compared(
            (graph, each) -> Neighbours.terminal(graph, each, x(graph), root(graph), mirrored));
    this.terminal = write(g, estimate(g, g.results, List.of(g.graph.constant(1))));
    Neighbours.Compared leg =
        neighbours.new Compared((graph, each) -> end(graph, each, x(graph), root(graph)));
    this.move = write(leg, leg.results);
    this.pairs = List.of(pair(false), pair(true));
    this.tops = List.of(top(false, shifts), top(true, shifts));
  }

  private Node x(Graph graph) {
    return graph.argument(POINT, Rows.X, dimension);
  }

  private static Node root(Graph graph) {
    return graph.argument(POINT, Rows.ROOT, Node.SCALAR);
  }

  private Node timing(Graph graph, int row) {
    return graph.argument(DRAW, normals + row, Node.SCALAR);
  }

  private Program write(Neighbours.Compared formula, List<Node> runs) {
    return formula.writing(runs, Map.of(x(formula.graph), neighbours.model.domain()));
  }

  /** The rows of a point. */
  private List<Node> end(Graph graph, Model model, Node x, Node root) {
    return List.of(
        graph.multiply(root, timing(graph, 1)),
        Neighbours.paths(model).end(graph, x, graph.multiply(root, timing(graph, 0))));
  }

  private static Node f(Graph graph, Model model, List<Node> point, Node u) {
    Node t = model.timeline().sampledTime(graph, graph.multiply(point.get(0), point.get(0)));
    Node flat = graph.vector(new double[model.dimension()]);
    return model
        .equation()
        .formulas()
        .f(graph, Formulas.Inputs.local(t, point.get(1), List.of(u), List.of(flat)))
        .get(0);
  }

  /** The first result, and the slopes of the seeded sum of all. */
  private List<Node> estimate(Neighbours.Compared formula, List<Node> results, List<Node> seeds) {
    Graph graph = formula.graph;
    List<Node> runs = new ArrayList<>(List.of(results.get(0)));
    runs.add(Derivatives.pullBack(graph, results, seeds, root(graph)));
    runs.add(graph.spread(Derivatives.pullBack(graph, results, seeds, x(graph)), dimension));
    runs.addAll(formula.derivatives(results, seeds));
    return runs;
  }

  /** Some rows of a V: of its estimate, or from {@link #rows} on of its mean f. */
  private Node read(Graph graph, int slot, boolean later, int row, int length) {
    Node sum = graph.argument(slot, row, length);
    for (int j = 1; later && j < m; j++) {
      sum = graph.add(sum, graph.argument(slot, 2 * j * rows + row, length));
    }
    return later ? graph.multiply(1.0 / m, sum) : sum;
  }

  /** D_l, the point at its end, f there, and the duration over ϱ. */
  private List<Node> level(Graph graph, Model model, Node x, Node root, boolean later) {
    List<Node> end = end(graph, model, x, root);
    Node f = f(graph, model, end, read(graph, FINE, later, 0, Node.SCALAR));
    Node weight = graph.multiply(graph.multiply(root, root), timing(graph, 2));
    Node bracket = later ? graph.subtract(f, read(graph, FINE, true, rows, Node.SCALAR)) : f;
    return List.of(graph.multiply(weight, bracket), end.get(0), end.get(1), f, weight);
  }

  /** The estimate of D_l, whose slopes pass through V_l at its end as well. */
  private List<Node> difference(Neighbours.Compared formula, boolean later) {
    Graph graph = formula.graph;
    Node slope =
        Derivatives.of(graph, formula.results.get(3), read(graph, FINE, later, 0, Node.SCALAR));
    BiFunction<Integer, Integer, Node> inner =
        (row, length) -> {
          Node fine = graph.times(slope, read(graph, FINE, later, row, length));
          return graph.times(
              formula.results.get(4),
              later ? graph.subtract(fine, read(graph, FINE, true, rows + row, length)) : fine);
        };
    List<Node> runs =
        estimate(
            formula,
            formula.results.subList(0, 3),
            List.of(graph.constant(1), inner.apply(1, Node.SCALAR), inner.apply(2, dimension)));
    return plus(graph, runs, 3, inner);
  }

  /** Adds a node for its rows to each run of an estimate, from one on. */
  private static List<Node> plus(
      Graph graph, List<Node> runs, int first, BiFunction<Integer, Integer, Node> more) {
    List<Node> sums = new ArrayList<>();
    int row = 0;
    for (Node run : runs) {
      sums.add(sums.size() < first ? run : graph.add(run, more.apply(row, run.length())));
      row += run.rows();
    }
    return sums;
  }

  private Program pair(boolean later) {
    Neighbours.Compared formula =
        neighbours
        .new Compared(
            (graph, model) -> {
              List<Node> results =
                  new ArrayList<>(level(graph, model, x(graph), root(graph), later));
              results.add(
                  f(
                      graph,
                      model,
                      List.of(root(graph), x(graph)),
                      read(graph, HERE, later, 0, Node.SCALAR)));
              return results;
            });
    Graph graph = formula.graph;
    BiFunction<Integer, Integer, Node> here =
        (row, length) -> read(graph, HERE, later, row, length);
    Node f = formula.results.get(5);
    Node slope = Derivatives.of(graph, f, here.apply(0, Node.SCALAR));
    List<Node> runs = plus(graph, difference(formula, later), 0, here);
    runs.addAll(
        plus(
            graph,
            estimate(formula, List.of(f), List.of(graph.constant(1))),
            1,
            (row, length) -> graph.times(slope, here.apply(row, length))));
    return write(formula, runs);
  }

  private Program top(boolean later, @Nullable Shifts shifts) {
    Neighbours.Compared formula =
        neighbours
        .new Compared(
            (graph, model) ->
                level(
                    graph,
                    model,
                    graph.add(graph.vector(model.start()), x(graph)),
                    graph.constant(Math.sqrt(model.remaining())),
                    later));
    Graph graph = formula.graph;
    Model model = neighbours.model;
    List<Node> estimate = difference(formula, later);
    List<Node> runs = new ArrayList<>(estimate.subList(3, estimate.size()));
    if (shifts != null) {
      // ∂ E G_i/∂x_j = E[G_i Z_j], less G_i/x_i on the diagonal where the path is a multiple of x.
      Node start = graph.vector(model.start());
      Node weight =
          Neighbours.paths(model)
              .weight(graph, start, graph.multiply(Math.sqrt(model.remaining()), timing(graph, 0)));
      Node own =
          graph.times(
              graph.constant(-model.operator().sde().chart.curvature()),
              graph.divide(estimate.get(2), start));
      runs.addAll(
          Sums.entries(
              graph,
              shifts,
              estimate.get(2),
              graph.multiply(graph.coefficients(shifts.sizes), weight),
              own));
    }
    return formula.writing(
        runs.stream().map(run -> graph.multiply(model.scale(), run)).toList(),
        Map.of(x(graph), Interval.of(0, 0)));
  }
}
