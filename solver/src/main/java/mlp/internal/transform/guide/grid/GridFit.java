package mlp.internal.transform.guide.grid;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Interval;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Axis;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Fitter;
import mlp.internal.transform.guide.guess.Plots;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * A guess from a grid, where the equation can be {@link Reduced}.
 *
 * @param curved whether it takes the features that are not linear, or all others. The fit on paths
 *     follows a curved one better, so that comes first.
 */
public record GridFit(boolean curved) implements Fitter {
  /** Changes with anything that changes a guess. */
  public static final int VERSION = 1;

  private static final int PATHS = 256;

  /** Tuned: with so many paths and this much noise, a range reaches about 7 standard deviations. */
  private static final double WIDEST = 2.6;

  /** Tuned: a grid will do for paths that pass its ends by this part of it, some 2 of those 7. */
  private static final double OVERHANG = 0.12;

  /** Tuned: the cells along an axis, for a few curves, for each of more, and for a surface. */
  private static final int CURVE_CELLS = 512;

  private static final int SUM_CELLS = 128;
  private static final int FEW_FIELDS = 8;
  private static final int SURFACE_CELLS = 160;
  private static final int FEWEST_CELLS = 24;

  /**
   * Tuned: the fewest spans of time, which crowd toward g by the square, and the numbers of all
   * tables.
   */
  private static final int FEWEST_SPANS = 16;

  private static final double NUMBERS = 1 << 21;

  /** Tuned: the nanoseconds that the steps may be expected to take, and take in the end. */
  private static final double WORK = 1e9;

  private static final double OVERRUN = 4;

  /** Derived: a range of 14 standard deviations in n cells takes (n/14)² steps of two stages. */
  private static final double STAGES_PER_SQUARE = 2 / (14.0 * 14 * 0.7);

  /** Tuned by timing: a look-up along each axis of each field, with its gradient, and a step. */
  private static final double LOOK_UP = 40;

  private static final double STEP = 60;

  @Override
  public String key() {
    return "grid " + VERSION;
  }

  @Override
  public List<Shape> shapes() {
    return GridShape.ALL;
  }

  @Override
  public @Nullable Plan plan(Model model) {
    Reduced reduced = Reduced.of(model);
    if (reduced == null
        || reduced.curved() != curved
        || numbers(reduced, FEWEST_CELLS, FEWEST_SPANS) > NUMBERS) {
      return null;
    }
    int cells = mostCells(reduced);
    double nodes = nodes(reduced, cells);
    return new Plan(
        PATHS,
        // In many dimensions a little more noise moves a sum of squares far.
        curved ? Math.min(WIDEST, 1 + 4 / Math.sqrt(model.dimension())) : WIDEST,
        Math.min(WORK, STAGES_PER_SQUARE * cells * cells * nodes * reduced.nodeWork()),
        STEP
            + LOOK_UP
                * (reduced.variables() == Variables.SEPARATE ? model.dimension() : reduced.fields())
                * reduced.axes()
                * reduced.axes()
            + 2 * reduced.nodeWork(),
        Double.BYTES * numbers(reduced, cells, spans(reduced, cells)),
        Double.BYTES * 3 * nodes * model.dimension());
  }

  private static double nodes(Reduced reduced, int cells) {
    return StrictMath.pow(cells + 1 + 2 * Axis.OUTER, reduced.axes());
  }

  private static double numbers(Reduced reduced, int cells, int spans) {
    return nodes(reduced, cells) * reduced.fields() * (2 * spans + 1);
  }

  private static int mostCells(Reduced reduced) {
    int cells =
        reduced.axes() == 2
            ? SURFACE_CELLS
            : reduced.fields() > FEW_FIELDS ? SUM_CELLS : CURVE_CELLS;
    while (numbers(reduced, cells, Math.max(FEWEST_SPANS, cells / 6)) > NUMBERS
        && fewer(cells) >= FEWEST_CELLS) {
      cells = fewer(cells);
    }
    return cells;
  }

  private static int fewer(int cells) {
    return 4 * cells / 5;
  }

  private static int spans(Reduced reduced, int cells) {
    return (int)
        Math.max(FEWEST_SPANS, Math.min(cells / 2.0, NUMBERS / numbers(reduced, cells, 0) / 2));
  }

  @Override
  public @Nullable Draft fit(Cloud cloud, @Nullable Draft before, Runnable checkCancelled) {
    Reduced reduced = Objects.requireNonNull(Reduced.of(cloud.model));
    GridProblem problem =
        new GridProblem(
            cloud,
            reduced.variables(),
            curved,
            before == null ? List.of() : before.tables().get(0).axes());
    for (int cells = mostCells(reduced); cells >= FEWEST_CELLS; cells = fewer(cells)) {
      List<Field> fields = problem.fields(cells);
      Differences solver = problem.solver(fields);
      double steps = solver == null ? Double.NaN : solver.steps();
      double affordable = WORK / (2 * nodes(reduced, cells) * reduced.nodeWork());
      if (solver == null || Double.isNaN(steps)) {
        return null;
      } else if (steps <= affordable
          || (fewer(cells) < FEWEST_CELLS && steps <= OVERRUN * affordable)) {
        Times times = Times.graded(cloud.model, spans(reduced, cells), 2);
        double[][][] splines =
            solver.run(times, times.nodes() + OVERRUN * affordable, checkCancelled);
        return splines == null ? null : problem.draft(fields, times, splines);
      }
      checkCancelled.run();
    }
    return null;
  }

  /** The widest of the guided paths may pass the end of an axis a little. */
  @Override
  public boolean isSettled(Draft draft, Cloud own, Cloud guided) {
    List<Interval> seen = ((GridShape) draft.shape()).variables().ranges(guided);
    List<Integer> curves = draft.tables().get(0).curves();
    List<Axis> axes = draft.tables().get(0).axes();
    return IntStream.range(0, seen.size())
        .allMatch(a -> covers(axes.get(curves.isEmpty() ? a : curves.get(a)), seen.get(a)));
  }

  private static boolean covers(Axis axis, Interval seen) {
    int slack = (int) (OVERHANG * axis.cells());
    return seen.low() >= axis.node(-slack) && seen.high() <= axis.node(axis.cells() + slack);
  }

  @Override
  public Plots plots(Draft draft, List<Expression> guess, Cloud cloud) {
    Variables variables = ((GridShape) draft.shape()).variables();
    return variables == Variables.SEPARATE
        ? Plots.alongFirstCoordinate(guess, List.of("each other x[i]"), cloud)
        : Plots.alongFeatures(guess, variables.features(cloud.model), cloud);
  }
}
