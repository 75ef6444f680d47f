package mlp.internal.exercise;

import static mlp.internal.exercise.PathBounds.FIRST_HALF;
import static mlp.internal.exercise.PathBounds.LOWER;
import static mlp.internal.exercise.PathBounds.SIDES;
import static mlp.internal.exercise.PathBounds.UPPER;

import java.util.Arrays;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import org.jspecify.annotations.Nullable;

/**
 * Adds Γe + h f to the bounds of going on. f is wanted at (C, ∇C) = E(Y), where Y = the second
 * inner mean + (Γ, Z) e. Around the first inner mean A, which is independent of Y,
 *
 * <pre>
 * f(Y) = f(A) + f′(A) (Y − A) + N
 * </pre>
 *
 * <p>The linear terms have the right mean. The upper bound gains N where that is above 0, and the
 * lower one where it is below. For a convex or concave f, Jensen's inequality makes both true
 * bounds (Bender, Schweizer and Zhuo, 2017). For any other, they are so where f is convex or
 * concave over the noise of Y.
 */
final class Remainder {
  /**
   * The tiles of one step.
   *
   * @param factors Γ for each unknown, followed by Z for each if f reads the gradient
   */
  record Step(double t, double duration, int x, int first, int second, int factors) {}

  private final Workspace tiles;
  private final Quantities quantities;
  private final int rows;
  private final Routine values;
  private final Routine withSlopes;
  private final int time;
  private final int linear;
  private final int moved;
  private final int f;

  /** N, indexed as the errors are. The third side's is that of the inner noise alone. */
  private final double[][][] rests;

  Remainder(Model model, Driver driver, Workspace tiles) {
    this.tiles = tiles;
    this.quantities = model.quantities();
    this.rows = driver.rows;
    this.values = driver.values.bind(tiles);
    this.withSlopes = driver.withSlopes.bind(tiles);
    this.time = tiles.push(1);
    this.linear = tiles.push(model.unknowns() * (1 + rows));
    this.moved = tiles.push(rows);
    this.f = tiles.push(model.unknowns());
    this.rests = new double[FIRST_HALF + 1][model.unknowns()][tiles.lanes()];
  }

  void add(Step step, double[][][] errors, int dual, double[][][] goingOn) {
    tiles.fill(time, 1, step.t() + step.duration() / 2);
    withSlopes.run(step.x(), time, step.first(), 0, linear);
    for (int side = LOWER; side <= FIRST_HALF; side++) {
      findRests(step, side == FIRST_HALF ? null : errors[side], rests[side]);
    }
    int unknowns = quantities.unknowns();
    double h = step.duration();
    double[] cells = tiles.cells();
    double[] carried = new double[unknowns];
    for (int k = 0; k < unknowns; k++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double known = cells[tiles.row(linear, k) + lane];
        Arrays.fill(carried, 0);
        carried[k] = cells[tiles.row(step.factors(), k) + lane];
        for (int row = 0; row < rows; row++) {
          int cell = tiles.row(0, row) + lane;
          double slope = cells[slopes(k) + cell];
          known += slope * (cells[step.second() + cell] - cells[step.first() + cell]);
          carried[quantities.unknownOf(row)] += h * slope * cells[step.factors() + cell];
        }
        for (int side = LOWER; side < SIDES; side++) {
          int bound = side >= FIRST_HALF ? dual : side;
          double rest = rests[bound][k][lane];
          double sum = h * (known + (bound == UPPER ? Math.max(rest, 0) : Math.min(rest, 0)));
          for (int j = 0; j < unknowns; j++) {
            sum += carried[j] * errors[carried[j] >= 0 ? side : 1 - bound][j][lane];
          }
          double noise = side >= FIRST_HALF ? h * Math.abs(rests[FIRST_HALF][k][lane]) : 0;
          goingOn[side][k][lane] += sum + (dual == UPPER ? noise : -noise);
        }
      }
    }
  }

  private int slopes(int unknown) {
    return tiles.row(linear, quantities.unknowns() + unknown * rows);
  }

  private void findRests(Step step, double @Nullable [][] errors, double[][] out) {
    int lanes = tiles.lanes();
    tiles.copy(step.second(), moved, rows);
    double[] cells = tiles.cells();
    for (int row = 0; errors != null && row < rows; row++) {
      double[] own = errors[quantities.unknownOf(row)];
      for (int lane = 0; lane < lanes; lane++) {
        cells[tiles.row(moved, row) + lane] +=
            cells[tiles.row(step.factors(), row) + lane] * own[lane];
      }
    }
    values.run(step.x(), time, moved, 0, f);
    tiles.map(Op.SUBTRACT, moved, moved, step.first(), rows);
    tiles.map(Op.SUBTRACT, f, f, linear, out.length);
    for (int k = 0; k < out.length; k++) {
      int change = tiles.push(1);
      tiles.reduce(Reduction.DOT, change, slopes(k), moved, rows);
      for (int lane = 0; lane < lanes; lane++) {
        out[k][lane] = tiles.get(f, k, lane) - tiles.get(change, 0, lane);
      }
      tiles.pop(change);
    }
  }
}
