package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.RangeHazards;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Smoothing;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Traits;
import mlp.internal.operator.LinearTerms;
import org.jspecify.annotations.Nullable;

/**
 * The equation for e = u − û. For any smooth û and any a and b,
 *
 * <pre>
 * e_t + Le + b·∇e + a e + R + N = 0,   e(T) = g − û(T)
 * R = û_t + Lû + f(û, ∇û)
 * N = f(û + e, ∇û + ∇e) − f(û, ∇û) − a e − b·∇e
 * </pre>
 *
 * <p>The paths take a, b and R, and N is the new f. Here a and b are the slopes of f at û, with its
 * kinks rounded off, since the gradient differentiates them. In a system each unknown takes its own
 * slope as a, and b = 0. An R that may jump cannot be differentiated, so it goes with N.
 */
final class ErrorEquation implements Formulas, LinearTerms {
  /** Tuned: a kink of f is rounded off over half of the 10% quantile of |its argument|. */
  private static final double QUANTILE = 0.1;

  private static final double ROUNDING = 0.5;

  private final Formulas original;
  private final Graph graph = new Graph();
  private final Node t = graph.variable(Node.SCALAR);
  private final Node x;
  private final List<Node> guess;
  private final List<Node> slopes;
  private final List<Node> rates = new ArrayList<>();
  private final List<Node> residuals = new ArrayList<>();
  private final List<Node> fAtGuess;
  private final Node drift;
  private final boolean jumps;
  private final double end;
  private final double[] widths;

  /** Whether a and b take all of f, so that N = 0. */
  private final boolean linear;

  /** f, if it acts in short windows of time. */
  private final List<Expression> windowed;

  /** Builds û for the variables t and x of a graph. */
  @FunctionalInterface
  interface Guess {
    List<Node> in(Graph graph, Node t, Node x);
  }

  ErrorEquation(Model model, Guess builder, Kinks kinks) {
    int d = model.dimension();
    this.original = model.equation().formulas();
    this.x = graph.variable(d);
    this.end = model.timeline().convert(0);
    this.guess = builder.in(graph, t, x);
    this.slopes =
        guess.stream()
            .map(value -> graph.spread(graph.rounded(Derivatives.of(graph, value, x)), d))
            .toList();
    List<Node> u = guess.stream().map(value -> graph.variable(Node.SCALAR)).toList();
    List<Node> du = guess.stream().map(value -> graph.variable(d)).toList();
    List<Node> solution = Stream.concat(u.stream(), du.stream()).toList();
    List<Node> everything = Stream.concat(solution.stream(), Stream.of(x)).toList();
    Map<Node, Node> values = new HashMap<>();
    IntStream.range(0, u.size())
        .forEach(k -> values.putAll(Map.of(u.get(k), guess.get(k), du.get(k), slopes.get(k))));
    Rewriter atGuess = new Rewriter(graph, values);
    List<Node> f = original.f(graph, Formulas.Inputs.local(t, x, u, du));
    List<Node> variables = Stream.concat(Stream.of(t, x), solution.stream()).toList();
    this.windowed =
        model.windows().timeChange() == null
            ? List.of()
            : f.stream().map(each -> new Expression(each, variables)).toList();
    Map<Node, Interval> domains = new HashMap<>(Map.of(x, model.domain()));
    solution.forEach(variable -> domains.put(variable, Interval.ANY));
    Analysis shape = new Analysis(graph, f, domains);
    this.jumps = shape.jump() != null;
    this.linear =
        !jumps && u.size() == 1 && model.traits().nonlinearity() != Traits.Nonlinearity.GENERAL;
    this.fAtGuess = f.stream().map(atGuess::copy).toList();
    Node inRange = atGuess.copy(new RangeHazards(graph, f, shape).oneUnlessStruck());
    List<Node> linearPart = model.operator().apply(graph, t, x, guess);
    Node shared = graph.constant(0);
    for (int k = 0; k < f.size(); k++) {
      Node smooth =
          Smoothing.of(
              graph,
              f.get(k),
              jumps ? everything : solution,
              gap -> kinks.width(expression(atGuess.copy(gap)), QUANTILE, ROUNDING));
      rates.add(graph.rounded(atGuess.copy(Derivatives.of(graph, smooth, u.get(k)))));
      residuals.add(graph.multiply(inRange, graph.add(linearPart.get(k), fAtGuess.get(k))));
      shared =
          f.size() == 1
              ? graph.rounded(atGuess.copy(Derivatives.of(graph, smooth, du.get(k))))
              : shared;
    }
    this.drift = shared;
    this.widths = kinks.widths();
  }

  /** By which the kinks of the guess and of f were rounded off. */
  double[] widths() {
    return widths;
  }

  private Expression expression(Node result) {
    return new Expression(result, List.of(t, x));
  }

  /** b, or null if it is 0. */
  @Nullable Expression drift() {
    return drift.is(0) ? null : expression(drift);
  }

  List<Expression> guess() {
    return guess.stream().map(this::expression).toList();
  }

  /** û and ∇û at a point, as an estimate. */
  double[] estimateAt(double time, double[] place) {
    Graph own = new Graph();
    Rewriter at = into(own, own.argument(0, 0, Node.SCALAR), own.argument(0, 1, place.length));
    List<Node> rows =
        Stream.concat(
                guess.stream().map(at::copy),
                slopes.stream().map(slope -> own.spread(at.copy(slope), place.length)))
            .toList();
    double[][] point =
        DoubleStream.concat(DoubleStream.of(time), Arrays.stream(place))
            .mapToObj(number -> new double[] {number})
            .toArray(double[][]::new);
    return Arrays.stream(new Pointwise(own, rows).at(point)).mapToDouble(row -> row[0]).toArray();
  }

  private Rewriter into(Graph target, Node time, Node place) {
    return new Rewriter(target, Map.of(t, time, x, place));
  }

  @Override
  public Values at(Graph target, Node time, Node place) {
    Rewriter at = into(target, time, place);
    return new Values(
        at.copy(drift),
        rates.stream().map(at::copy).toList(),
        residuals.stream().map(r -> jumps ? target.constant(0) : at.copy(r)).toList());
  }

  @Override
  public List<Node> f(Graph target, Inputs error) {
    if (linear) {
      return List.of(target.constant(0));
    }
    Rewriter at = into(target, error.t(), error.x());
    List<Node> u =
        IntStream.range(0, guess.size())
            .mapToObj(k -> target.add(at.copy(guess.get(k)), error.u().get(k)))
            .toList();
    List<Node> du =
        IntStream.range(0, guess.size())
            .mapToObj(k -> target.add(at.copy(slopes.get(k)), error.du().get(k)))
            .toList();
    List<Node> whole = original.f(target, Inputs.local(error.t(), error.x(), u, du));
    List<Node> results = new ArrayList<>();
    for (int k = 0; k < whole.size(); k++) {
      Node along = target.total(target.times(at.copy(drift), error.du().get(k)), x.length());
      Node taken =
          target.add(
              at.copy(fAtGuess.get(k)),
              target.add(target.times(at.copy(rates.get(k)), error.u().get(k)), along));
      Node rest = target.subtract(whole.get(k), taken);
      results.add(jumps ? target.add(rest, at.copy(residuals.get(k))) : rest);
    }
    return results;
  }

  /**
   * The guess is smooth between its knots, which are too many to cut the grid at. But a, b and R
   * have the windows of f.
   */
  @Override
  public List<Expression> formulas(int dimension) {
    return Stream.concat(Stream.of(expression(t)), windowed.stream()).toList();
  }

  /** a and b are rounded off, and R is here only if f does not jump. */
  @Override
  public boolean mayJump(int dimension) {
    return false;
  }

  /** Says whether f holds R. */
  boolean hasSource() {
    return jumps;
  }

  @Override
  public List<Node> g(Graph target, Node place) {
    List<Node> g = original.g(target, place);
    Rewriter at = into(target, target.constant(end), place);
    return IntStream.range(0, g.size())
        .mapToObj(k -> target.subtract(g.get(k), at.copy(guess.get(k))))
        .toList();
  }
}
