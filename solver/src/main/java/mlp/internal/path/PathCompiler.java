package mlp.internal.path;

import java.util.Arrays;
import java.util.stream.IntStream;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.Law;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Differentiability;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Latent;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.PartialWeight;
import mlp.internal.operator.Sde;
import mlp.internal.operator.Tilt;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;
import mlp.internal.step.DatedGrid;
import mlp.internal.step.EvenGrid;
import mlp.internal.step.ShiftedGrid;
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

  /** Tuned: so many numbers in a tile's path let a thread work in about 100 MB. */
  private static final int WIDEST_PATH = 1 << 24;

  /** Tuned: a tilt bends a stepped path in so many pieces, if it has so few normals a step. */
  private static final int TILTED_PIECES = 4;

  private static final int MOST_BENT_NORMALS = 16;

  private final Operator operator;
  private final Sde sde;
  private final double remaining;

  /** The steps of each path that the job fixes, or 0. */
  private final int givenSteps;

  private final CaseSpec job;
  private final double[] start;
  private final Recipes recipes;
  private final Differentiability differentiability;

  public PathCompiler(Operator operator, CaseSpec job, double[] start) {
    this.operator = operator;
    this.sde = operator.sde();
    this.remaining = sde.timeline.convert(job.t());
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
    this.job = job;
    this.start = start;
    this.recipes = new Recipes(operator, job, start, givenSteps == 0);
    if (isAutomatic() && job.method().isClassic()) {
      throw Key.SCHEME.error(
          "the classic scheme cannot choose time steps, but "
              + recipes.obstacle()
              + " needs them; use the coupled scheme, or write the process with type = \"euler\"");
    }
    this.differentiability = Differentiability.of(operator, start, remaining);
  }

  public Dynamics compile(Resolution resolution, Weighting weighting) {
    PartialWeight partial = weighting == Weighting.ALONE ? differentiability.partial() : null;
    if (partial != null || !operator.dates().beforeHorizon().isEmpty()) {
      return withDates(resolution, weighting, partial);
    }
    boolean weighs = weighting != Weighting.NONE;
    // The slope of an exact geometric path divides by its start.
    boolean plain =
        !operator.hasJumpsOrWalls()
            && operator.terms().isEmpty()
            && operator.tilt() == null
            && !(sde.chart.keepsSign() && Arrays.stream(start).anyMatch(x -> x == 0));
    Pairing pairing = resolution.pairing();
    if (recipes.areExact()) {
      return plain && recipes.law() instanceof Law.Constant law
          ? new ExactDynamics(law, sde, weighs)
          : ChainDynamics.of(recipes.of(1), new EvenGrid(1), false, weighting, tilting(false));
    } else if (givenSteps > 0
        && plain
        && weighs
        && sde.volatility.columns().isEmpty()
        && sde.factors() == sde.dimension) {
      return PlainEuler.of(sde, cells(resolution), pairing);
    }
    int cells = cells(resolution);
    boolean fine = pairing == Pairing.FINE;
    TimeGrid grid =
        isShifted()
            ? new ShiftedGrid(operator.breakPoints(remaining), cells, fine, true)
            : new EvenGrid(fine ? 2 * cells : cells);
    return ChainDynamics.of(
        recipes.of(cells), grid, pairing == Pairing.COARSE, weighting, tilting(fine));
  }

  /**
   * An exact law takes one step from date to date. Given steps are no longer than without dates.
   */
  private Dynamics withDates(
      Resolution resolution, Weighting weighting, @Nullable PartialWeight partial) {
    double[] dates =
        operator.dates().beforeHorizon().keySet().stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double horizon = sde.timeline.horizon();
    double longest =
        IntStream.rangeClosed(0, dates.length)
            .mapToDouble(
                j -> (j < dates.length ? dates[j] : horizon) - (j > 0 ? dates[j - 1] : job.t()))
            .max()
            .orElseThrow();
    boolean stepped = !recipes.areExact();
    int cells =
        !stepped
            ? 1
            : givenSteps == 0
                ? cells(resolution)
                : (int) Math.max(1, Math.ceil(cells(resolution) * (longest / remaining) - 1e-9));
    boolean fine = stepped && resolution.pairing() == Pairing.FINE;
    double[] breaks = isShifted() ? operator.breakPoints(remaining) : new double[0];
    DatedGrid grid = new DatedGrid(dates, breaks, horizon, cells, fine, isShifted());
    Recipes own =
        partial == null
            ? recipes
            : new Recipes(
                operator.with(partial.sde(), operator.boundary()), job, start, givenSteps == 0);
    Transition.Recipe recipe = own.of(cells);
    return ChainDynamics.of(
        recipe,
        DatedSteps.of(operator, recipe, grid, weighting, partial),
        stepped && resolution.pairing() == Pairing.COARSE,
        tilting(fine));
  }

  private int cells(Resolution resolution) {
    if (givenSteps > 0) {
      return resolution.cells() > 0 ? Math.min(givenSteps, resolution.cells()) : givenSteps;
    }
    return resolution.cells() > 0 ? resolution.cells() : Math.max(FIRST_CELLS, cellsOfTerms());
  }

  private boolean isShifted() {
    return isAutomatic() && operator.formulas().stream().anyMatch(formula -> formula.reads(Sde.T));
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
    return recipes.normalsOfStep();
  }

  private int pieces() {
    if (recipes.areExact() || normalsOfStep() > MOST_BENT_NORMALS) {
      return 1;
    }
    return givenSteps == 0
        ? TILTED_PIECES
        : Math.min(TILTED_PIECES, Integer.highestOneBit(givenSteps));
  }

  public Differentiability differentiability() {
    return differentiability;
  }

  /** Says whether the paths need steps, which the solver chooses. */
  public boolean isAutomatic() {
    return !recipes.areExact() && givenSteps == 0;
  }

  /** 3 if that version of the stream changed these paths or their blocks, and else 1. */
  public int streamVersion() {
    Boundary boundary = operator.boundary();
    boolean newWalls =
        boundary != null
            && boundary.absorbing() != null
            && (boundary.hasVaryingValue()
                || !sde.isDiagonal()
                || job.process().has(Key.SECOND_POINT)
                || operator.jumps() != null);
    boolean newJumps = recipes.haveJumpsOfStream3();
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
    int own = Math.max(operator.tilt() == null ? 1 : TILTED_PIECES, recipes.leastCells());
    return Math.max(own, cellsOfTerms());
  }

  private int cellsOfTerms() {
    return operator.terms().stream().mapToInt(LinearTerms::leastCells).max().orElse(1);
  }

  public boolean hasGivenSteps() {
    return givenSteps > 0;
  }
}
