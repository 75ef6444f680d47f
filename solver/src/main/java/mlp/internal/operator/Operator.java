package mlp.internal.operator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Scope;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The linear part of an equation, apart from any way to sample it:
 *
 * <pre>
 * Lu + h,   Lu = μ·∇u + ½ tr(σσᵀ∇²u) + Σ λ E[u(x + J) − u − J·∇u] + b·∇u + a u
 * </pre>
 *
 * @param sde μ and σ
 * @param jumps λ and J
 * @param dates on which u jumps, or may be exercised
 * @param terms b, a and h are the sums of theirs; a job has none until a transform adds them
 * @param tilt changes how the paths are drawn, but not their means
 */
public record Operator(
    Sde sde,
    @Nullable Jumps jumps,
    @Nullable Boundary boundary,
    Dates dates,
    List<LinearTerms> terms,
    @Nullable Tilt tilt) {
  private static final double WILD_VOLATILITY = 4;

  /** Each scope must be fresh, and know the constants alone. */
  public static Operator read(
      CaseSpec job, Supplier<Scope> scopes, Timeline timeline, double[] start) {
    job.process().requireWholeSections();
    Dates dates = Dates.read(job, scopes);
    Sde sde = new Sde(job, scopes.get(), start.length, timeline);
    Jumps jumps = Jumps.read(job.process(), scopes, start.length, timeline.convert(job.t()));
    Boundary walls = Boundary.read(job, scopes, start, sde.chart);
    return new Operator(sde, jumps, walls, dates, List.of(), null);
  }

  public Operator plus(LinearTerms more) {
    if (more.mayJump(sde.dimension)) {
      throw new IllegalArgumentException("a term that may jump in x must stay in f");
    }
    return new Operator(
        sde, jumps, boundary, dates, Stream.concat(terms.stream(), Stream.of(more)).toList(), tilt);
  }

  /** Gives each unknown's value at (t, x) from the present ones. */
  @FunctionalInterface
  public interface Values {
    List<Node> of(Graph graph, Node t, Node x, List<Node> present);

    default List<Expression> applyTo(List<Expression> present, int dimension) {
      Graph graph = new Graph();
      Node t = graph.variable(Node.SCALAR);
      Node x = graph.variable(dimension);
      return of(graph, t, x, present.stream().map(value -> value.at(graph, t, x)).toList()).stream()
          .map(value -> new Expression(value, List.of(t, x)))
          .toList();
    }
  }

  public Operator withWallValues(int unknowns, Values change) {
    if (boundary == null || boundary.absorbing() == null) {
      return this;
    }
    List<Expression> present =
        boundary.values().isEmpty()
            ? Collections.nCopies(unknowns, new Expression(new Graph().constant(0), List.of()))
            : boundary.values();
    return with(
        sde,
        new Boundary(
            boundary.absorbing(), boundary.reflecting(), change.applyTo(present, sde.dimension)));
  }

  /** With other payments and payoffs on its dates. */
  public Operator withDatedValues(Values change) {
    return new Operator(sde, jumps, boundary, dates.withValues(sde.dimension, change), terms, tilt);
  }

  public Operator with(Sde other, @Nullable Boundary walls) {
    return new Operator(other, jumps, walls, dates, terms, tilt);
  }

  public Operator under(Tilt other) {
    return new Operator(sde, jumps, boundary, dates, terms, other);
  }

  /** What some events do, one after another. */
  public Dates.Outcome onDate(Graph graph, List<Integer> events, Node t, Node x) {
    return dates.apply(graph, events, t, x, boundary);
  }

  /** Says why the events on the paths must not be differentiated, or returns null if they may. */
  public @Nullable String roughnessOfEvents() {
    for (Event event : dates.onPaths()) {
      for (Map.Entry<String, Expression> formula : event.formulas().entrySet()) {
        Graph graph = new Graph();
        Node x = graph.variable(sde.dimension);
        Node value = formula.getValue().at(graph, graph.variable(Node.SCALAR), x);
        String why =
            new Analysis(graph, List.of(value), List.of(x), Interval.ANY)
                .roughness(formula.getKey());
        if (why != null) {
          return why;
        }
      }
      if (event.move() != null && absorbingWalls() != null) {
        return event.name() + ".x may cross an absorbing wall";
      }
    }
    return null;
  }

  /**
   * φ_t + Lφ between the walls, for a formula φ of each unknown, with time running as the paths do.
   * Under jumps it is the mean of the result over the normal numbers of their {@link MarkRule}.
   */
  public List<Node> apply(Graph graph, Node t, Node x, Node normals, List<Node> formulas) {
    Ito ito = sde.ito(graph, t, x);
    List<Node> results = new ArrayList<>();
    for (Node formula : formulas) {
      Node slope = graph.spread(Derivatives.of(graph, formula, x), sde.dimension);
      Node sum =
          graph.add(
              ito.generator(formula), lowerOrder(graph, t, x, results.size(), formula, slope));
      UnaryOperator<Node> landed =
          place ->
              place.equals(x)
                  ? formula
                  : new Rewriter(graph, Map.of(x, admit(graph, place))).copy(formula);
      results.add(
          jumps == null
              ? sum
              : graph.add(sum, jumps.apply(graph, sde.chart, t, x, normals, landed, slope)));
    }
    return results;
  }

  /** b·∇u + a u, for one unknown. */
  public Node lowerOrder(Graph graph, Node t, Node x, int unknown, Node u, Node du) {
    Node sum = graph.constant(0);
    for (LinearTerms each : terms) {
      LinearTerms.Values at = each.at(graph, t, x);
      sum = graph.add(sum, graph.total(graph.times(at.drift(), du), sde.dimension));
      sum = graph.add(sum, graph.times(at.potentials().get(unknown), u));
    }
    return sum;
  }

  public @Nullable Box absorbingWalls() {
    return boundary == null ? null : boundary.absorbing();
  }

  public boolean hasJumpsOrWalls() {
    return jumps != null || boundary != null;
  }

  /** The formulas that a step evaluates. */
  public List<Expression> formulas() {
    List<Expression> formulas = new ArrayList<>(sde.formulas());
    if (boundary != null) {
      formulas.addAll(boundary.values());
    }
    if (jumps != null) {
      formulas.add(jumps.size().expression());
    }
    terms.forEach(each -> formulas.addAll(each.formulas(sde.dimension)));
    return formulas;
  }

  /**
   * The values of T − t at which one of them has a kink, a jump or the edge of a narrow pulse,
   * falling. With too many there are none, and the random shift of the grid alone has to do.
   */
  public double[] breakPoints(double remaining) {
    return new TimeFeatures(formulas(), sde.timeline, remaining).stepBreaks();
  }

  /** Where a point that a formula has put anywhere lies for the process. */
  public Node admit(Graph graph, Node x) {
    return boundary == null || boundary.reflecting() == null
        ? x
        : boundary.reflecting().fold(graph, x);
  }

  /** The key of a coefficient that has no finite value at a point, or null. */
  public @Nullable Key undefinedAt(double t, double[] x) {
    Graph graph = new Graph();
    Node time = graph.constant(t);
    Node place = graph.vector(x);
    Predicate<Node> undefined =
        node -> IntStream.range(0, node.rows()).anyMatch(row -> !Double.isFinite(node.value(row)));
    if (undefined.test(graph.rounded(sde.drift(graph, time, place)))) {
      return sde.isReverting() ? Key.RATE : Key.DRIFT;
    }
    return sde.volatility.formulas().stream()
            .map(f -> graph.rounded(f.at(graph, time, place)))
            .anyMatch(undefined)
        ? Key.SIGMA
        : null;
  }

  /** Settings that are valid, but probably a slip. */
  public List<String> warnings() {
    boolean wild =
        sde.type == ProcessSpec.Type.GEOMETRIC
            && sde.volatility.formulas().isEmpty()
            && IntStream.range(0, sde.dimension)
                .anyMatch(i -> Math.sqrt(sde.volatility.mixing().variance(i)) > WILD_VOLATILITY);
    List<String> slips =
        wild ? List.of("process.sigma is a volatility above 400%; write 30% as 0.3") : List.of();
    return Stream.of(sde.volatility.warnings(), slips, dates.warnings())
        .flatMap(List::stream)
        .toList();
  }
}
