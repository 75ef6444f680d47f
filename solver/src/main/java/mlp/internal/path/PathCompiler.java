package mlp.internal.path;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.Brownian;
import mlp.internal.law.EulerLaw;
import mlp.internal.law.Geometric;
import mlp.internal.law.Law;
import mlp.internal.law.LinearLaw;
import mlp.internal.law.OrnsteinUhlenbeck;
import mlp.internal.law.TimeQuadrature;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Differentiability;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Latent;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.operator.Tilt;
import mlp.internal.sigma.Mixing;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.step.AbsorbingWall;
import mlp.internal.step.Effect;
import mlp.internal.step.EvenGrid;
import mlp.internal.step.FirstPassage;
import mlp.internal.step.GaussianJumps;
import mlp.internal.step.JumpNoise;
import mlp.internal.step.ReflectingWall;
import mlp.internal.step.ShiftedGrid;
import mlp.internal.step.Step;
import mlp.internal.step.StepNoise;
import mlp.internal.step.SteppedJumps;
import mlp.internal.step.TermsEffect;
import mlp.internal.step.TiltedJumps;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest way to sample the paths of an {@link Operator}: in one exact step wherever a
 * law is known, and in many elsewhere.
 */
public final class PathCompiler {
  /** The cells of {@link Resolution#GIVEN} under automatic steps. */
  public static final int FIRST_CELLS = 8;

  /** Tuned by timing: up to here, tiles are wide enough for a loop over each row to pay. */
  private static final int MOST_UNROLLED = 6;

  /** Tuned: so many numbers in a tile's path let a thread work in about 100 MB. */
  private static final int WIDEST_PATH = 1 << 24;

  /** Tuned: a tilt bends a stepped path in so many pieces, if it has so few normals a step. */
  private static final int TILTED_PIECES = 4;

  private static final int MOST_BENT_NORMALS = 16;

  private record OneStep(Law law, @Nullable JumpNoise jumps) {}

  private final Operator operator;
  private final Sde sde;
  private final int unknowns;
  private final double[] start;
  private final double remaining;
  private final @Nullable WallChoice walls;
  private final @Nullable JumpChoice jumps;
  private final boolean classic;

  /** Whether a path may start outside the walls, as one from a second point does. */
  private final boolean mayStartOutside;

  /** The steps of each path that the job fixes, or 0. */
  private final int givenSteps;

  private final @Nullable OneStep exact;
  private final Differentiability differentiability;

  /** What has no exact law, for a message. */
  private String obstacle;

  public PathCompiler(Operator operator, CaseSpec job, double[] start) {
    this.operator = operator;
    this.sde = operator.sde();
    this.start = start;
    this.unknowns = job.equation().unknowns().size();
    this.remaining = sde.timeline.convert(job.t());
    this.walls =
        operator.boundary() == null
            ? null
            : new WallChoice(operator.boundary(), sde, start, remaining);
    this.jumps =
        operator.jumps() == null ? null : new JumpChoice(operator.jumps(), sde, start, remaining);
    this.classic = job.method().isClassic();
    this.mayStartOutside = job.process().has(Key.SECOND_POINT);
    Integer steps = job.steps();
    if (steps != null) {
      Limits.check(
          Key.STEPS.path(), "steps × dimension", (long) steps * start.length, Limits.PATH_NUMBERS);
    }
    this.givenSteps =
        steps == null
            ? 0
            : remaining == 0
                ? 1
                : (int) Math.max(1, Math.ceil(steps * (remaining / sde.timeline.horizon()) - 1e-9));
    this.obstacle = obstacleToOneStep();
    this.exact = obstacle.isEmpty() ? oneStep() : null;
    if (isAutomatic() && job.method().isClassic()) {
      throw Key.SCHEME.error(
          "the classic scheme cannot choose time steps, but "
              + obstacle
              + " needs them; use the coupled scheme, or write the process with type = \"euler\"");
    }
    this.differentiability = Differentiability.of(operator, start, remaining);
  }

  /** Compiles the paths, with their gradient weight if {@code weighs}. */
  public Dynamics compile(Resolution resolution, boolean weighs) {
    boolean plain =
        !operator.hasJumpsOrWalls() && operator.terms().isEmpty() && operator.tilt() == null;
    if (exact != null) {
      return plain && exact.law() instanceof Law.Constant law
          ? new ExactDynamics(law, sde, weighs)
          : ChainDynamics.of(
              recipe(exact.law(), exact.jumps()), new EvenGrid(1), false, weighs, tilting(false));
    }
    Pairing pairing = resolution.pairing();
    int given = resolution.cells() > 0 ? Math.min(givenSteps, resolution.cells()) : givenSteps;
    if (givenSteps > 0
        && plain
        && weighs
        && sde.volatility.columns().isEmpty()
        && sde.factors() == sde.dimension) {
      return PlainEuler.of(sde, given, pairing);
    }
    int cells =
        givenSteps > 0
            ? given
            : resolution.cells() > 0 ? resolution.cells() : Math.max(FIRST_CELLS, cellsOfTerms());
    boolean fine = pairing == Pairing.FINE;
    boolean readsTime = operator.formulas().stream().anyMatch(formula -> formula.reads(Sde.T));
    TimeGrid grid =
        givenSteps == 0 && readsTime
            ? new ShiftedGrid(operator.breakPoints(remaining), cells, fine)
            : new EvenGrid(fine ? 2 * cells : cells);
    return ChainDynamics.of(
        recipe(stepLaw(0), steppedJumps(cells)),
        grid,
        pairing == Pairing.COARSE,
        weighs,
        tilting(fine));
  }

  private @Nullable Tilting tilting(boolean fine) {
    Tilt tilt = operator.tilt();
    return tilt == null
        ? null
        : new Tilting(tilt, latent(), tiltedJumps(), fine ? 2 : 1, remaining);
  }

  /** The numbers of a path that a tilt can change. They are the same for all steps. */
  public Latent latent() {
    Jumps tilted = tiltedJumps();
    int normals = pieces() * normalsOfStep();
    return tilted == null
        ? Latent.withoutJumps(pieces(), normals)
        : new Latent(
            pieces(),
            normals,
            Arrays.stream(tilted.rates()).map(rate -> rate * remaining).toArray(),
            tilted.size().normalRows(),
            tilted.size().rows());
  }

  private @Nullable Jumps tiltedJumps() {
    Jumps all = operator.jumps();
    return all != null && all.fastest() * remaining <= TiltedJumps.MOST_EXPECTED ? all : null;
  }

  private int normalsOfStep() {
    return recipe(exact != null ? exact.law() : stepLaw(0), null).noise().normals();
  }

  private int pieces() {
    if (exact != null || normalsOfStep() > MOST_BENT_NORMALS) {
      return 1;
    }
    return givenSteps == 0
        ? TILTED_PIECES
        : Math.min(TILTED_PIECES, Integer.highestOneBit(givenSteps));
  }

  /** The classic scheme keeps the steps that its stored checkpoints hold. */
  private @Nullable JumpNoise steppedJumps(int cells) {
    if (jumps == null || operator.jumps() == null) {
      return null;
    }
    return classic ? new SteppedJumps(operator.jumps(), sde) : jumps.inSteps(cells);
  }

  /** In order: added terms, stepped jumps, the diffusion, exact jumps, the walls. */
  private Transition.Recipe recipe(Law law, @Nullable JumpNoise jumps) {
    boolean stepped = exact == null;
    int normals = law.noises() * sde.factors();
    AbsorbingWall absorbing = walls == null ? null : walls.absorbing(stepped, normals);
    ReflectingWall reflecting = walls == null ? null : walls.reflecting(stepped);
    List<Effect> effects = new ArrayList<>();
    if (operator.tilt() != null) {
      effects.add(Step::carryFactors);
    }
    if (absorbing != null && mayStartOutside) {
      effects.add(absorbing::enter);
    }
    FirstPassage passage = absorbing == null ? null : absorbing.passage();
    normals += passage == null ? 0 : passage.normals(sde);
    for (LinearTerms terms : operator.terms()) {
      effects.add(new TermsEffect(terms, normals));
      normals += terms.normals();
    }
    if (jumps != null && stepped) {
      effects.add(jumps);
    }
    if (stepped && (jumps != null || !operator.terms().isEmpty())) {
      effects.add(step -> step.position = operator.admit(step.graph, step.position));
    }
    if (absorbing != null && (jumps != null || hasAddedDrift())) {
      effects.add(absorbing::enter);
    }
    effects.add(step -> step.diffuse(law));
    if (jumps != null && !stepped) {
      effects.add(jumps);
    }
    Stream.<@Nullable Effect>of(reflecting, absorbing)
        .filter(Objects::nonNull)
        .forEach(effects::add);
    StepNoise noise =
        new StepNoise(normals, reflecting != null && stepped ? sde.dimension : 0, jumps);
    return new Transition.Recipe(
        sde, unknowns, noise, effects, isAutomatic() && sde.dimension <= MOST_UNROLLED);
  }

  /** Null if the law turns out too costly, which {@link #obstacle} then says. */
  private @Nullable OneStep oneStep() {
    Law law =
        sde.readsTime() && remaining > 0
            ? TimeQuadrature.exactLaw(sde, remaining)
            : stepLaw(remaining);
    if (law == null) {
      obstacle = "a coefficient that varies so much with t";
      return null;
    }
    return new OneStep(law, jumps == null ? null : jumps.inOneStep());
  }

  private String obstacleToOneStep() {
    if (sde.type == ProcessSpec.Type.EULER) {
      return "an Euler process";
    } else if (!operator.terms().isEmpty()) {
      return "an integral along the path";
    } else if (jumps != null && !jumps.obstacleToOneStep().isEmpty()) {
      return jumps.obstacleToOneStep();
    } else if (walls == null) {
      return "";
    } else if (jumps != null || sde.isReverting() || sde.readsTime()) {
      return "a wall with jumps, mean reversion or coefficients of t";
    }
    return walls.obstacleToOneStep();
  }

  /** The law of a step up to this length: exact if the coefficients are constant. */
  private Law stepLaw(double longest) {
    Mixing mixing = sde.volatility.mixing();
    if (sde.type == ProcessSpec.Type.EULER) {
      return new EulerLaw(sde, givenSteps == 0, walls != null, start, remaining);
    } else if (sde.readsTime() || (sde.isReverting() && longest < remaining && !sde.isDiagonal())) {
      return LinearLaw.midpoint(sde);
    } else if (sde.isReverting()) {
      return new OrnsteinUhlenbeck(
          sde.values(Key.RATE), sde.values(Key.MEAN), sde.values(Key.DRIFT), mixing, longest);
    }
    return sde.type == ProcessSpec.Type.GEOMETRIC
        ? new Geometric(sde.values(Key.DRIFT), mixing)
        : new Brownian(sde.values(Key.DRIFT), mixing);
  }

  public Differentiability differentiability() {
    return differentiability;
  }

  /** Says whether the paths need steps, which the solver chooses. */
  public boolean isAutomatic() {
    return exact == null && givenSteps == 0;
  }

  /** 3 if that version of the stream changed these paths or their blocks, and else 1. */
  public int streamVersion() {
    Boundary boundary = operator.boundary();
    boolean newWalls =
        boundary != null
            && boundary.absorbing() != null
            && (boundary.hasVaryingValue()
                || !sde.isDiagonal()
                || mayStartOutside
                || operator.jumps() != null);
    boolean newJumps =
        exact == null
            ? jumps != null && !classic
            : exact.jumps() instanceof GaussianJumps normal && !normal.isInverted();
    boolean narrowed = lanes() < Workspace.lanesFor(sde.dimension);
    return isAutomatic() || newWalls || newJumps || narrowed ? 3 : sde.volatility.streamVersion();
  }

  /** The samples in a tile. Only very many given steps make it narrower than the dimension does. */
  public int lanes() {
    int lanes = Workspace.lanesFor(sde.dimension);
    while (lanes > Workspace.lanesFor(Limits.DIMENSION)
        && (long) lanes * givenSteps * sde.dimension > WIDEST_PATH) {
      lanes /= 2;
    }
    return lanes;
  }

  /** Of automatic steps. */
  public int leastCells() {
    int own =
        Math.max(
            operator.tilt() == null ? 1 : TILTED_PIECES, jumps == null ? 1 : jumps.leastCells());
    return Math.max(own, cellsOfTerms());
  }

  private boolean hasAddedDrift() {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(sde.dimension);
    return operator.terms().stream().anyMatch(terms -> !terms.at(graph, t, x).drift().is(0));
  }

  private int cellsOfTerms() {
    return operator.terms().stream().mapToInt(LinearTerms::leastCells).max().orElse(1);
  }

  public boolean hasGivenSteps() {
    return givenSteps > 0;
  }
}
