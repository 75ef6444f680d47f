package mlp.internal.transform.guide.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.RangeHazards;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Ridges;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Semilinear;
import mlp.internal.model.Traits;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Chart;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.MarkRule;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.transform.Transform;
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
 * <p>The paths take the {@link Linearisation} and R, and N is the new f. Under jumps or a second
 * point R holds a mean, which each step estimates without bias. An R that jumps or has a kink goes
 * with N instead, with that mean by a fixed rule, and the paths keep only the rule's error. On an
 * absorbing wall, e is its value less û.
 */
public final class ErrorEquation implements Formulas, LinearTerms {
  /** Tuned: each takes two more passes over the gradient. */
  private static final int MOST_RIDGES = 4;

  private final Model model;
  private final Formulas original;
  private final Graph graph = new Graph();
  private final Node t = graph.variable(Node.SCALAR);
  private final Node x;
  private final Node y;
  private final Node normals;
  private final List<Node> guess;
  private final List<Node> slopes;

  /** The part of R that the paths carry. */
  private final List<Node> sources = new ArrayList<>();

  /** What f loses for that, at one second point. */
  private final List<Node> taken = new ArrayList<>();

  private final Linearisation terms;
  private final boolean jumps;

  private final double end;
  private final double[] widths;
  private final @Nullable List<double[]> ridges;

  /** Whether a and b take all of f, so that N = 0. */
  private final boolean linear;

  /** f, if it acts in short windows of time. */
  private final List<Expression> windowed;

  public ErrorEquation(Model model, Guess builder, Kinks kinks) {
    this.model = model;
    this.original = model.equation().formulas();
    this.x = graph.variable(model.dimension());
    this.normals = graph.variable(normals());
    this.end = model.timeline().convert(0);
    this.guess = builder.in(graph, t, x);
    AtGuess at = new AtGuess(model, graph, t, x, guess);
    this.slopes = at.slopes;
    this.y = at.inputs.y();
    List<Node> solution =
        Stream.of(at.inputs.u(), at.inputs.du(), at.inputs.uy())
            .flatMap(List::stream)
            .distinct()
            .toList();
    List<Node> variables = Stream.concat(Stream.of(t, x, y), solution.stream()).distinct().toList();
    this.windowed =
        model.windows().timeChange() == null
            ? List.of()
            : at.f.stream().map(each -> new Expression(each, variables)).toList();
    Map<Node, Interval> domains = new HashMap<>(Map.of(y, Interval.ANY));
    domains.put(x, model.domain());
    solution.forEach(variable -> domains.put(variable, Interval.ANY));
    Analysis shape = new Analysis(graph, at.f, domains);
    this.jumps = shape.jump() != null;
    Node inRange = at.at(new RangeHazards(graph, at.f, shape).oneUnlessStruck(), x);
    this.linear =
        !jumps
            && isLocalAndSingle()
            && model.traits().nonlinearity() != Traits.Nonlinearity.GENERAL;
    this.terms =
        new Linearisation(
            model, at, jumps ? variables.subList(1, variables.size()) : solution, kinks);
    List<Node> carried = jumps && normals() > 0 ? terms.smooth : at.f;
    List<Node> residuals = at.residuals(carried, normals);
    List<Node> inF = at.residuals(carried, MarkRule.fixed(graph));
    for (int k = 0; k < guess.size(); k++) {
      Node whole = graph.multiply(inRange, residuals.get(k));
      Node moved = hasSourceInF() ? graph.multiply(inRange, inF.get(k)) : graph.constant(0);
      sources.add(whole.equals(moved) ? graph.constant(0) : graph.subtract(whole, moved));
      taken.add(graph.subtract(at.at(carried.get(k), y), moved));
    }
    this.widths = kinks.widths();
    this.ridges = ridges(at.f);
  }

  /** If the paths move alike from every x, e varies only along what f, g and û vary along. */
  private @Nullable List<double[]> ridges(List<Node> f) {
    Operator operator = model.operator();
    boolean alike =
        model.traits().readsGradient()
            && model.secondPoint() == null
            && operator.boundary() == null
            && operator.sde().chart == Chart.IDENTITY
            && !operator.sde().isReverting()
            && operator.formulas().stream().noneMatch(formula -> formula.reads(Sde.X));
    List<Node> all = Stream.of(f, original.g(graph, x), guess).flatMap(List::stream).toList();
    return alike ? Ridges.of(graph, all, x, Math.min(MOST_RIDGES, x.length() - 1)) : null;
  }

  /** An estimate of ∇e has noise in the other directions too, which a nonlinear f would amplify. */
  private Node alongRidges(Graph target, Node gradient) {
    if (ridges == null) {
      return gradient;
    }
    Node sum = target.vector(new double[x.length()]);
    for (double[] ridge : ridges) {
      Node direction = target.vector(ridge);
      sum = target.add(sum, target.multiply(target.dot(direction, gradient), direction));
    }
    return sum;
  }

  /** The paths cannot take a part of R whose slope is wild, since gradients differentiate them. */
  private boolean hasSourceInF() {
    return jumps || terms.sharp;
  }

  private boolean isLocalAndSingle() {
    return guess.size() == 1 && model.secondPoint() == null;
  }

  /** The equation, with its walls and its way back. */
  public Transform.Rewriting rewriting() {
    Set<Property> properties = EnumSet.of(Property.REMAINDER, Property.COSTLY_STEPS);
    if (model.secondPoint() == null) {
      properties.add(Property.FLAT_F);
      if (!hasSourceInF()) {
        properties.add(Property.SECOND_ORDER_F);
      }
    }
    Set<Op> kinks = Set.of(Op.ABS, Op.MIN, Op.MAX, Op.SELECT);
    if (model.traits().readsGradient()
        && (terms.sharp
            || original.g(graph, x).stream()
                .anyMatch(g -> Structure.applies(graph, g, x, kinks)))) {
      properties.add(Property.ROUGH);
    }
    Operator operator = model.operator().withWallValues(guess.size(), this::lessGuess).plus(this);
    return new Transform.Rewriting(
        new Semilinear(operator, this, properties),
        new WayBack(estimateAt(model.spec().t(), model.start()), null, List.of(guess())));
  }

  private List<Node> lessGuess(Graph target, Node time, Node place, List<Node> values) {
    Rewriter at = into(target, time, place);
    return IntStream.range(0, values.size())
        .mapToObj(k -> target.subtract(values.get(k), at.copy(guess.get(k))))
        .toList();
  }

  /** By which the kinks of the guess and of f were rounded off. */
  public double[] widths() {
    return widths;
  }

  private Expression expression(Node result) {
    return new Expression(result, List.of(t, x));
  }

  /** b, or null if it is 0. */
  public @Nullable Expression drift() {
    return terms.drift.is(0) ? null : expression(terms.drift);
  }

  public List<Expression> guess() {
    return guess.stream().map(this::expression).toList();
  }

  /** û and ∇û at a point, as an estimate. */
  private double[] estimateAt(double time, double[] place) {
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
  public int normals() {
    return AtGuess.normals(model);
  }

  @Override
  public Values at(Graph target, Node time, Node place) {
    return inStep(target, time, place, MarkRule.fixed(target), target.constant(0));
  }

  @Override
  public int leastCells() {
    return terms.leastCells;
  }

  @Override
  public Values inStep(Graph target, Node time, Node place, Node drawn, Node length) {
    Rewriter at =
        new Rewriter(target, Map.of(t, time, x, place, normals, drawn, terms.duration, length));
    return new Values(
        at.copy(terms.driftOfStep),
        terms.rates.stream().map(at::copy).toList(),
        sources.stream().map(at::copy).toList());
  }

  @Override
  public List<Node> f(Graph target, Inputs error) {
    if (linear) {
      return List.of(target.constant(0));
    }
    Map<Node, Node> places = new HashMap<>(Map.of(t, error.t(), y, error.y()));
    places.put(x, error.x());
    Rewriter at = new Rewriter(target, places);
    List<Node> u = sums(target, at, guess, error.u());
    List<Node> uy =
        model.secondPoint() == null
            ? u
            : sums(target, into(target, error.t(), error.y()), guess, error.uy());
    List<Node> du = error.du().stream().map(each -> alongRidges(target, each)).toList();
    List<Node> whole =
        original.f(
            target,
            new Inputs(error.t(), error.x(), u, sums(target, at, slopes, du), error.y(), uy));
    List<Node> results = new ArrayList<>();
    for (int k = 0; k < whole.size(); k++) {
      Node along = target.total(target.times(at.copy(terms.drift), du.get(k)), x.length());
      Node slope = target.add(target.times(at.copy(terms.rates.get(k)), error.u().get(k)), along);
      results.add(target.subtract(whole.get(k), target.add(at.copy(taken.get(k)), slope)));
    }
    return results;
  }

  private static List<Node> sums(
      Graph target, Rewriter at, List<Node> ofGuess, List<Node> ofError) {
    return IntStream.range(0, ofGuess.size())
        .mapToObj(k -> target.add(at.copy(ofGuess.get(k)), ofError.get(k)))
        .toList();
  }

  /**
   * The guess is smooth between its knots, which are too many to cut the grid at. But a, b and R
   * have the windows of f.
   */
  @Override
  public List<Expression> formulas(int dimension) {
    return Stream.concat(Stream.of(expression(t)), windowed.stream()).toList();
  }

  /** a and b are rounded off, and so is the f in R, if that may jump. */
  @Override
  public boolean mayJump(int dimension) {
    return false;
  }

  @Override
  public List<Node> g(Graph target, Node place) {
    return lessGuess(target, target.constant(end), place, original.g(target, place));
  }
}
