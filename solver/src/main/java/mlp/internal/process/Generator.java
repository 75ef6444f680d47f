package mlp.internal.process;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The linear part of an equation, checked: a diffusion with its jumps and walls. It finds the
 * cheapest way to sample them, which is exact wherever a law is known and takes steps elsewhere.
 */
public final class Generator {
  /** The cells of {@link Resolution#GIVEN} under automatic steps. */
  public static final int FIRST_CELLS = 8;

  /** With more break points than these, the random shift of the grid alone has to do. */
  private static final int MOST_BREAKS = 64;

  /** With more images than these, hardly any path survives, and their sum is rounding error. */
  private static final int MOST_IMAGES = 32;

  private static final double WILD_VOLATILITY = 4;

  private final Sde sde;
  private final int unknowns;
  private final double remaining;
  private final @Nullable Jumps jumps;
  private final @Nullable Box box;
  private final boolean absorbing;
  private final List<Expression> wallValues = new ArrayList<>();

  /** The steps of each path that the job fixes, or 0. */
  private final int givenSteps;

  private final Transition.@Nullable Recipe exact;
  private @Nullable Law exactLaw;
  private final Differentiability differentiability;
  private String obstacle = "";

  /** Each scope must be fresh, and know the constants alone. */
  public Generator(CaseSpec job, Supplier<Scope> scopes, Timeline timeline, double[] start) {
    ProcessSpec spec = job.process();
    spec.requireWholeSections();
    this.unknowns = job.equation().unknowns().size();
    this.remaining = timeline.convert(job.t());
    this.sde = new Sde(spec, scopes.get(), start.length, timeline);
    this.jumps = Jumps.read(spec, scopes, start.length, remaining);
    this.box = spec.boundary() == null ? null : new Box(spec, scopes.get(), start, sde.chart);
    this.absorbing = spec.boundary() == ProcessSpec.Boundary.ABSORBING;
    readWallValues(spec.values().formulas(Key.WALL_VALUE), scopes.get());
    Integer steps = job.steps();
    if (steps != null) {
      Limits.check(
          Key.STEPS.path(), "steps × dimension", (long) steps * start.length, Limits.PATH_NUMBERS);
    }
    this.givenSteps =
        steps == null
            ? 0
            : (int) Math.max(1, Math.ceil(steps * (remaining / timeline.horizon()) - 1e-9));
    this.exact = exactRecipe();
    if (isAutomatic() && job.method().isClassic()) {
      throw Key.SCHEME.error(
          "the classic scheme cannot choose time steps, but "
              + obstacle
              + " needs them; use the coupled scheme, or write the process with type = \"euler\"");
    }
    Box walls = box;
    this.differentiability =
        Differentiability.of(
            sde, jumps, start, remaining, i -> absorbing && walls != null && walls.hasWall(i));
  }

  private void readWallValues(List<String> formulas, Scope scope) {
    if (formulas.size() > 1 && formulas.size() != unknowns) {
      throw Key.WALL_VALUE.error(
          "needs one formula, or one for each unknown, " + unknowns + ", not " + formulas.size());
    }
    List<Node> variables =
        List.of(scope.graph().variable(Node.SCALAR), scope.graph().variable(sde.dimension));
    scope.bind("t", () -> variables.get(Sde.T)).bind("x", () -> variables.get(Sde.X));
    for (int k = 0; k < unknowns && !formulas.isEmpty(); k++) {
      String key = Key.WALL_VALUE.path() + (formulas.size() == 1 ? "" : "[" + (k + 1) + "]");
      wallValues.add(
          new Expression(scope.number(key, formulas.get(formulas.size() == 1 ? 0 : k)), variables));
    }
  }

  /** Null if some part has no exact law, which {@link #obstacle} then names. */
  private Transition.@Nullable Recipe exactRecipe() {
    obstacle = obstacleToOneStep();
    Law law =
        !obstacle.isEmpty()
            ? null
            : sde.readsTime() && remaining > 0
                ? Panels.exactLaw(sde, remaining)
                : stepLaw(remaining);
    if (law == null) {
      obstacle = obstacle.isEmpty() ? "a coefficient that varies so much with t" : obstacle;
      return null;
    }
    JumpNoise noise = jumps == null ? null : exactJumps(jumps);
    if (jumps != null && noise == null) {
      obstacle = "the compensation of a size that reads so many draws";
      return null;
    }
    exactLaw = law;
    return recipe(law, noise, null, true);
  }

  private Transition.Recipe recipe(
      Law law, @Nullable JumpNoise noise, @Nullable LinearTerms terms, boolean oneStep) {
    List<Effect> effects = new ArrayList<>();
    Box mirror = absorbing ? null : box;
    if (terms != null) {
      effects.add(new TermsEffect(terms));
    }
    if (noise != null && !oneStep) {
      effects.add(noise);
    }
    if (mirror != null && !effects.isEmpty()) {
      effects.add(step -> step.position = mirror.fold(step.graph, step.position));
    }
    effects.add(step -> step.diffuse(law));
    if (noise != null && oneStep) {
      effects.add(noise);
    }
    if (box != null) {
      effects.add(
          absorbing
              ? new AbsorbingWall(box, oneStep ? images(box) : 0, wallValues)
              : new ReflectingWall(box, oneStep));
    }
    int uniforms = mirror != null && !oneStep ? sde.dimension : 0;
    return new Transition.Recipe(
        sde, unknowns, new StepNoise(law.noises() * sde.factors(), uniforms, noise), effects);
  }

  private String obstacleToOneStep() {
    if (sde.type == ProcessSpec.Type.EULER) {
      return "an Euler process";
    }
    if (jumps != null && (jumps.size().readsState() || (sde.isReverting() && sde.readsTime()))) {
      return "a jump whose effect depends on t or x";
    }
    if (box == null) {
      return "";
    }
    if (jumps != null || sde.isReverting() || sde.readsTime()) {
      return "a wall with jumps, mean reversion or coefficients of t";
    }
    int[] walled = IntStream.range(0, sde.dimension).filter(box::hasWall).toArray();
    if (!sde.isDiagonal() && (walled.length > 1 || !absorbing)) {
      return "a wall with correlation";
    }
    if (absorbing) {
      boolean varies = wallValues.stream().anyMatch(value -> !value.result().isConstant());
      return varies
          ? "a value on the wall that varies"
          : images(box) > MOST_IMAGES ? "so narrow a box" : "";
    }
    double[] drift = sde.values(Key.DRIFT);
    Mixing mixing = sde.volatility.mixing();
    boolean drifts =
        Arrays.stream(walled)
            .anyMatch(i -> drift[i] != sde.chart.curvature() * mixing.variance(i) / 2);
    return drifts ? "a reflecting wall with a drift" : "";
  }

  private int images(Box walls) {
    Mixing mixing = sde.volatility.mixing();
    return AbsorbingWall.imagesFor(
        IntStream.range(0, sde.dimension)
            .mapToDouble(i -> walls.width(i) / Math.sqrt(mixing.variance(i) * remaining))
            .min()
            .orElseThrow());
  }

  private @Nullable JumpNoise exactJumps(Jumps given) {
    double[] drift =
        given.compensated()
            ? MarkMeans.of(given.size(), sde.dimension, sde.chart)
            : new double[sde.dimension];
    if (drift == null) {
      return null;
    }
    if (!Arrays.stream(drift).allMatch(Double::isFinite)) {
      throw Key.JUMP_SIZE.error(
          "a jump has no finite mean, so no drift can compensate for it; give it a lighter tail, or"
              + " set compensated = false");
    }
    Arrays.setAll(drift, i -> -drift[i] * given.rates()[given.clocks() == 1 ? 0 : i]);
    return given.size().isGaussian() && !sde.isReverting()
        ? new GaussianJumps(given, drift, remaining)
        : new ArrivingJumps(given, sde, drift, remaining);
  }

  /** The law of a step up to this length: exact if the coefficients are constant. */
  private Law stepLaw(double longest) {
    Mixing mixing = sde.volatility.mixing();
    if (sde.type == ProcessSpec.Type.EULER) {
      return new EulerLaw(sde, givenSteps == 0, remaining);
    } else if (sde.readsTime() || (sde.isReverting() && longest < remaining && !sde.isDiagonal())) {
      return LinearLaw.midpoint(sde);
    } else if (sde.isReverting()) {
      return new OrnsteinUhlenbeck(sde.values(Key.RATE), sde.values(Key.MEAN), mixing, longest);
    }
    return sde.type == ProcessSpec.Type.GEOMETRIC
        ? new Geometric(sde.values(Key.DRIFT), mixing)
        : new Brownian(sde.values(Key.DRIFT), mixing);
  }

  /**
   * Compiles the paths. Steered ones always take automatic steps.
   *
   * @param weighs whether the gradient weight is wanted
   */
  public Dynamics compile(Resolution resolution, @Nullable LinearTerms steering, boolean weighs) {
    boolean plain = jumps == null && box == null;
    if (exact != null && steering == null) {
      return plain && exactLaw instanceof Law.Constant law
          ? new ExactDynamics(law, sde, weighs)
          : new ChainDynamics(exact, new EvenGrid(1), false, weighs);
    }
    Pairing pairing = resolution.pairing();
    if (givenSteps > 0
        && plain
        && weighs
        && sde.volatility.columns().isEmpty()
        && sde.factors() == sde.dimension) {
      return new EulerDynamics(sde, givenSteps, pairing);
    }
    int cells =
        givenSteps > 0 ? givenSteps : resolution.cells() > 0 ? resolution.cells() : FIRST_CELLS;
    boolean fine = pairing == Pairing.FINE;
    boolean shifted =
        givenSteps == 0
            && (steering != null || timed().stream().anyMatch(formula -> formula.reads(Sde.T)));
    TimeGrid grid =
        shifted
            ? new ShiftedGrid(breakPoints(), cells, fine)
            : new EvenGrid(fine ? 2 * cells : cells);
    Transition.Recipe recipe =
        recipe(stepLaw(0), jumps == null ? null : new SteppedJumps(jumps, sde), steering, false);
    return new ChainDynamics(recipe, grid, pairing == Pairing.COARSE, weighs);
  }

  /** All formulas that a step evaluates. */
  private List<Expression> timed() {
    List<Expression> formulas = new ArrayList<>(sde.formulas());
    formulas.addAll(wallValues);
    if (jumps != null) {
      formulas.add(jumps.size().expression());
    }
    return formulas;
  }

  /** The values of T − t at which a coefficient has a kink or a jump, falling. */
  public double[] breakPoints() {
    double[] breaks = BreakPoints.of(timed(), sde.timeline, remaining);
    return breaks == null || breaks.length > MOST_BREAKS ? new double[0] : breaks;
  }

  public Sde sde() {
    return sde;
  }

  public Differentiability differentiability() {
    return differentiability;
  }

  /** Says whether the paths need steps, which the solver chooses. */
  public boolean isAutomatic() {
    return exact == null && givenSteps == 0;
  }

  public boolean hasGivenSteps() {
    return givenSteps > 0;
  }

  public boolean hasJumpsOrWalls() {
    return jumps != null || box != null;
  }

  /** Where a point that a formula has put anywhere lies for the process. */
  public Node admit(Graph graph, Node x) {
    return box == null || absorbing ? x : box.fold(graph, x);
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
    return wild ? List.of("process.sigma is a volatility above 400%; write 30% as 0.3") : List.of();
  }
}
