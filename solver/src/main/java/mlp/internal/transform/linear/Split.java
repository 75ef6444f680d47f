package mlp.internal.transform.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Affine;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.RangeHazards;
import mlp.internal.law.TimeQuadrature;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.Semilinear;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.BreakPoints;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.operator.SimplestSde;
import mlp.internal.path.PathCompiler;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * f = h + a u + b·∇u + rest, and the equation whose f is the rest.
 *
 * <ul>
 *   <li>b joins the drift.
 *   <li>The part of a that reads t alone becomes a {@link Discount}, which needs no steps.
 *   <li>The other part of a is integrated along the paths. So is h, if they take steps anyway, or
 *       if it has break points in t, between which samples of f could miss it.
 * </ul>
 *
 * <p>A term that may jump in x, or have no value, stays in f. So do all but the discount under
 * given steps, whose error is outside the bound.
 */
final class Split {
  /** Derived: the inverse of a discount, which the rest may read, is finite up to e^709. */
  private static final double LARGEST_EXPONENT = 600;

  /** Derived: a path strays so many standard deviations with a chance below 2e-17. */
  private static final double REACH = 8.5;

  /** Any of the models that share this split. */
  private final Model model;

  private final Graph graph = new Graph();
  private final Formulas.Inputs inputs;
  private final List<Affine> parts;

  // For each unknown.
  private final List<Node> exponents = new ArrayList<>();
  private final List<Node> potentials = new ArrayList<>();
  private final List<Node> sources = new ArrayList<>();
  private final List<Node> rests = new ArrayList<>();

  /** What has joined the drift. */
  private final Node drift;

  private final boolean stepped;
  private Operator operator;

  private @Nullable Semilinear equation;

  /** Without {@code takesF}, only the operator is simplified. */
  static Split of(Model model, boolean takesF) {
    return model
        .memo()
        .once(
            takesF ? "split" : "split of the operator",
            Split.class,
            () -> new Split(model, takesF));
  }

  private Split(Model model, boolean takesF) {
    this.model = model;
    int d = model.dimension();
    this.inputs = Formulas.Inputs.variables(graph, model.unknowns(), d);
    List<Node> f = takesF ? model.equation().formulas().f(graph, inputs) : List.of();
    this.parts = f.stream().map(result -> Affine.of(graph, result, solution())).toList();
    Node shared = sharedDrift();
    Operator drifting = Affine.isZero(shared) ? null : simplest(shared);
    this.drift = drifting != null ? shared : graph.constant(0);
    this.operator =
        drifting != null ? drifting : Objects.requireNonNull(simplest(graph.constant(0)));
    this.stepped = takesF && !model.paths().hasGivenSteps() && takesSteps();
    IntStream.range(0, parts.size()).forEach(this::divide);
    dropFarWalls(takesF ? graph.depends(rests, inputs.du()) : model.traits().readsGradient());
  }

  private List<Node> solution() {
    return Stream.of(inputs.u(), inputs.du(), inputs.uy()).flatMap(List::stream).toList();
  }

  private Expression expression(Node node) {
    return new Expression(node, List.of(inputs.t(), inputs.x()));
  }

  /** The mean b of the unknowns, which share their paths; 0 if those cannot take it. */
  private Node sharedDrift() {
    List<Node> all =
        IntStream.range(0, parts.size())
            .mapToObj(k -> parts.get(k).coefficient(graph, inputs.du().get(k)))
            .distinct()
            .toList();
    Node sum = all.stream().reduce(graph.constant(0), graph::add);
    Node mean = graph.times(graph.constant(1.0 / Math.max(1, all.size())), sum);
    return canBeCarried(mean) ? mean : graph.constant(0);
  }

  private @Nullable Operator simplest(Node more) {
    Operator given = model.operator();
    boolean chartIsFree =
        given.jumps() == null
            && !given.dates().moveX()
            && model.secondPoint() == null
            && Arrays.stream(model.start()).allMatch(x -> x > 0);
    Sde sde =
        model.paths().hasGivenSteps()
            ? given.sde()
            : SimplestSde.of(given.sde(), expression(more), chartIsFree, model.remaining());
    if (sde == null || sde.equals(given.sde())) {
      return sde == null ? null : given;
    }
    Boundary walls = given.boundary() == null ? null : given.boundary().in(sde.chart);
    return given.with(sde, walls);
  }

  private boolean canBeCarried(Node term) {
    Map<Node, Interval> domains =
        Map.of(inputs.t(), Interval.of(0, model.timeline().horizon()), inputs.x(), model.domain());
    Analysis shape = new Analysis(graph, List.of(term), domains);
    return !model.paths().hasGivenSteps()
        && !term.reads(inputs.y())
        && expression(term).jumpIn(Sde.X) == null
        && shape.isTotal()
        && !new RangeHazards(graph, List.of(term), shape).exist();
  }

  private List<Node> slopeTerms(int unknown) {
    return Affine.summands(graph, parts.get(unknown).coefficient(graph, inputs.u().get(unknown)));
  }

  private boolean takesSteps() {
    for (int k = 0; k < parts.size(); k++) {
      List<Expression> sourceTerms =
          Affine.summands(graph, parts.get(k).constant()).stream()
              .filter(term -> term.reads(inputs.t()) && canBeCarried(term))
              .map(this::expression)
              .toList();
      double[] breaks = BreakPoints.of(sourceTerms, model.timeline(), model.remaining());
      if (breaks == null
          || breaks.length > 0
          || slopeTerms(k).stream()
              .anyMatch(term -> term.reads(inputs.x()) && canBeCarried(term))) {
        return true;
      }
    }
    return new PathCompiler(operator, model.spec(), model.start()).isAutomatic();
  }

  private void divide(int unknown) {
    Node u = inputs.u().get(unknown);
    List<Node> slopes = slopeTerms(unknown);
    List<Node> constants = Affine.summands(graph, parts.get(unknown).constant());
    Node steady = take(slopes, term -> !term.reads(inputs.x()) && isOfTime(term));
    Expression integral =
        TimeQuadrature.integral(expression(steady), model.timeline(), model.remaining());
    Node end = graph.constant(model.timeline().convert(0));
    if (integral == null
        || !(Math.abs(graph.rounded(integral.at(graph, end)).value(0)) < LARGEST_EXPONENT)) {
      slopes.add(steady);
      integral = null;
    }
    exponents.add(integral == null ? graph.constant(0) : integral.at(graph, inputs.t()));
    potentials.add(take(slopes, this::canBeCarried));
    sources.add(
        take(constants, term -> (stepped || !potentials.get(unknown).is(0)) && canBeCarried(term)));
    Node rest =
        graph.add(take(constants, term -> true), graph.times(take(slopes, term -> true), u));
    Node du = inputs.du().get(unknown);
    Map<Node, Node> others = new LinkedHashMap<>(parts.get(unknown).coefficients());
    Node own = parts.get(unknown).coefficient(graph, du);
    others.remove(u);
    others.put(du, own.equals(drift) ? graph.constant(0) : graph.subtract(own, drift));
    for (Map.Entry<Node, Node> term : others.entrySet()) {
      rest =
          graph.add(
              rest, graph.total(graph.times(term.getValue(), term.getKey()), term.getKey().rows()));
    }
    rests.add(rest);
  }

  private boolean isOfTime(Node term) {
    Interval horizon = Interval.of(0, model.timeline().horizon());
    return !term.reads(inputs.y())
        && new Analysis(graph, List.of(term), List.of(inputs.t()), horizon).isTotal();
  }

  /** Removes some terms from a list, and returns their sum. */
  private Node take(List<Node> terms, Predicate<Node> wanted) {
    List<Node> taken = terms.stream().filter(wanted).toList();
    terms.removeAll(taken);
    return taken.stream().reduce(graph.constant(0), graph::add);
  }

  /** A wall makes each path carry a factor, which costs the gradient its centre. */
  private void dropFarWalls(boolean readsGradient) {
    Sde sde = operator.sde();
    Boundary walls = operator.boundary();
    boolean free = sde.type == ProcessSpec.Type.BROWNIAN || sde.type == ProcessSpec.Type.GEOMETRIC;
    // Where nothing else varies, the chance of the wall is the answer, however small.
    boolean allThereIs = Arrays.stream(model.traits().ranges()).allMatch(range -> range == 0);
    if (walls == null
        || allThereIs
        || !free
        || sde.readsTime()
        || !operator.dates().areAbsent()
        || operator.jumps() != null
        || model.secondPoint() != null
        || readsGradient) {
      return;
    }
    double[] speeds = sde.values(Key.DRIFT);
    double[] reach = new double[speeds.length];
    for (int i = 0; i < reach.length; i++) {
      double variance = sde.volatility.mixing().variance(i) * model.remaining();
      // A g like e^y moves the weight of the paths by their variance.
      reach[i] =
          Math.abs(speeds[i]) * model.remaining()
              + 2 * sde.chart.curvature() * variance
              + REACH * Math.sqrt(variance);
    }
    Boundary near = walls.near(model.start(), reach);
    if (near == null || near.count() < walls.count()) {
      operator = operator.with(sde, near);
    }
  }

  /**
   * Says whether it surely pays. It may not if the rest reads the solution, or if a discount alone
   * brings steps, by making the value on the walls vary.
   */
  boolean isPlainGain() {
    boolean bringsSteps =
        !stepped
            && operator.absorbingWalls() != null
            && takesSlope()
            && potentials.stream().allMatch(node -> node.is(0))
            && new PathCompiler(equation().operator(), model.spec(), model.start()).isAutomatic();
    return !bringsSteps && !graph.depends(rests, solution());
  }

  boolean takesSlope() {
    return !drift.is(0)
        || !Stream.concat(exponents.stream(), potentials.stream()).allMatch(node -> node.is(0));
  }

  boolean changesF() {
    return takesSlope() || !sources.stream().allMatch(node -> node.is(0));
  }

  boolean changesAnything() {
    return changesF() || !operator.equals(model.operator());
  }

  synchronized Semilinear equation() {
    if (equation == null) {
      equation = model.memo().share(rewritten());
    }
    return equation;
  }

  private Semilinear rewritten() {
    Formulas original = model.equation().formulas();
    if (!changesF()) {
      return new Semilinear(operator, original, Set.of());
    }
    Discount discount = new Discount(original, inputs, exponents, rests, model.timeline());
    Operator discounted = discount.values(operator);
    boolean hasTerms =
        !Stream.concat(potentials.stream(), sources.stream()).allMatch(node -> node.is(0));
    return new Semilinear(
        hasTerms ? discounted.plus(discount.terms(potentials, sources)) : discounted,
        discount,
        Set.of());
  }
}
