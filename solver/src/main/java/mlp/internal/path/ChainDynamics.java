package mlp.internal.path;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.Rows;
import mlp.internal.step.StepNoise;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * A path as a chain of steps, with gradients by one sweep back along it.
 *
 * @param merger null unless each step takes the noise of two
 * @param drawsAtOnce whether one call draws the normal numbers of many steps
 * @param segmentSteps the steps whose noise and states are held at a time
 * @param tilting null if the paths follow their own law
 * @param dated null if all steps are alike
 */
record ChainDynamics(
    int dimension,
    TimeGrid grid,
    StepNoise noise,
    @Nullable Program merger,
    StepPrograms programs,
    boolean drawsAtOnce,
    int segmentSteps,
    @Nullable Tilting tilting,
    @Nullable DatedSteps dated)
    implements Dynamics {

  /** Tuned by timing: the rows of so many steps stay in the second-level cache. */
  private static final int CACHED_STEPS = 16;

  /**
   * Derived: so many steps are whole strips of {@link Streams}, so drawing may pause after them.
   */
  private static final int ALIGNED_STEPS = 64;

  static ChainDynamics of(
      Transition.Recipe recipe,
      TimeGrid grid,
      boolean merges,
      Weighting weighting,
      @Nullable Tilting tilting) {
    return new ChainDynamics(
        recipe.sde().dimension,
        grid,
        recipe.noise(),
        merges ? recipe.noise().merger(grid) : null,
        StepPrograms.of(recipe, grid, weighting),
        false,
        segmentOf(grid, false),
        tilting,
        null);
  }

  static ChainDynamics of(
      Transition.Recipe recipe, DatedSteps dated, boolean merges, @Nullable Tilting tilting) {
    TimeGrid grid = dated.grid();
    return new ChainDynamics(
        recipe.sde().dimension,
        grid,
        recipe.noise(),
        merges ? recipe.noise().merger(grid) : null,
        dated.kinds().get(0),
        false,
        segmentOf(grid, false),
        tilting,
        dated);
  }

  /** The plain step comes first. */
  List<StepPrograms> kinds() {
    return dated == null ? List.of(programs) : dated.kinds();
  }

  int kindOf(int step) {
    return dated == null ? 0 : dated.kindOf(step);
  }

  /** What the events add to some measure of the plain steps. */
  private double ofEvents(ToDoubleFunction<StepPrograms> measure) {
    if (dated == null) {
      return 0;
    }
    double[] each = kinds().stream().mapToDouble(measure).toArray();
    return Arrays.stream(dated.kindOfDate())
        .mapToDouble(kind -> each[kind] - each[0])
        .reduce(0, Double::sum);
  }

  int stateRows() {
    return dimension + 2 * programs.factorRows();
  }

  /** Near √steps, memory is least. A sample holds several paths for one segment, so it is above. */
  static int segmentOf(TimeGrid grid, boolean drawsAtOnce) {
    int least = drawsAtOnce ? ALIGNED_STEPS : CACHED_STEPS;
    int steps = grid.steps();
    return steps <= Math.max(least, 2 * CACHED_STEPS)
        ? steps
        : Math.max(least, Integer.highestOneBit((int) Math.sqrt(2.0 * steps)));
  }

  int segments() {
    return (grid.steps() - 1) / segmentSteps + 1;
  }

  /** Each step's noise, and then the states from the first to the last. */
  int segmentRows() {
    return segmentSteps * noise.rows() + (segmentSteps + 1) * stateRows();
  }

  @Override
  public int drawsPerPath() {
    return grid.draws()
        + (tilting == null ? 0 : 1)
        + (merger == null ? 1 : 2) * grid.steps() * noise.draws();
  }

  /** The first of a path's rows that hold its segments. */
  int freeRow() {
    return Rows.OWN + grid.rows() + (tilting == null ? 0 : tilting.rows());
  }

  @Override
  public int pathRows() {
    return freeRow() + (segments() == 1 ? segmentRows() : LongMotion.rows(this));
  }

  @Override
  public long rows() {
    return kinds().stream().mapToLong(StepPrograms::rows).sum()
        + 4L * (noise.rows() + stateRows())
        + (segments() == 1 ? 0 : segmentRows())
        + (drawsAtOnce && merger != null ? 2L * segmentSteps * noise.rows() : 0);
  }

  @Override
  public double work() {
    return grid.steps() * (programs.step().work() + noise.work())
        + (tilting == null ? 0 : tilting.work())
        + ofEvents(kind -> kind.step().work());
  }

  @Override
  public double sweepWork() {
    return work()
        + grid.steps() * programs.workOfPullbacks()
        + ofEvents(StepPrograms::workOfPullbacks);
  }

  @Override
  public int steps() {
    return grid.steps();
  }

  @Override
  public int drawnSteps() {
    return (merger == null ? 1 : 2) * grid.steps();
  }

  @Override
  public int normalsPerStep() {
    return noise.normals() + (noise.jumps() == null ? 0 : noise.jumps().normals());
  }

  @Override
  public boolean hasFactor() {
    return programs.factorRows() > 0;
  }

  @Override
  public Motion bind(Workspace workspace) {
    return segments() == 1 ? new ShortMotion(this, workspace) : new LongMotion(this, workspace);
  }
}
