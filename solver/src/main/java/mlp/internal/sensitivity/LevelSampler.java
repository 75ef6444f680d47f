package mlp.internal.sensitivity;

import java.util.List;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.scheme.RandomTimes;
import mlp.internal.step.Rows;

/** The recursion of {@link SweptLevels} on one thread's tiles. Compare {@code Coupled}. */
final class LevelSampler {
  private final SweptLevels programs;
  private final Workspace tiles;
  private final Runnable checkCancelled;
  private final Model model;
  private final boolean weighted;
  private final Routine terminal;
  private final Routine move;
  private final List<Routine> pairs;
  private final List<Routine> tops;
  private final RandomTimes times;
  private final int start;
  private final int zeros;

  /** With {@code weighted}, the times at the top offset the pole of the weight. */
  LevelSampler(
      SweptLevels programs,
      Model model,
      boolean weighted,
      Workspace tiles,
      Runnable checkCancelled) {
    this.programs = programs;
    this.model = model;
    this.weighted = weighted;
    this.tiles = tiles;
    this.checkCancelled = checkCancelled;
    this.terminal = programs.terminal.bindFused(tiles);
    this.move = programs.move.bindFused(tiles);
    this.pairs = programs.pairs.stream().map(each -> each.bindFused(tiles)).toList();
    this.tops = programs.tops.stream().map(each -> each.bindFused(tiles)).toList();
    this.times = new RandomTimes(tiles);
    this.start = model.startIn(tiles);
    this.zeros = tiles.pushZeros(Rows.X + model.dimension());
  }

  /** Writes the rows of one sample of D_l. */
  void sample(int level, int out) {
    int draw = draw(level, weighted);
    tops.get(Math.min(level, 1)).run(zeros, draw, v(level, end(start, draw)), 0, out);
    tiles.pop(draw);
  }

  private int draw(int level, boolean forWeight) {
    int draw = tiles.push(programs.normals + SweptLevels.TIMING_ROWS);
    times.draw(level, forWeight, tiles.row(draw, programs.normals));
    tiles.normals(draw, programs.normals);
    return draw;
  }

  private int end(int point, int draw) {
    int end = tiles.push(Rows.X + model.dimension());
    move.run(point, draw, 0, 0, end);
    return end;
  }

  /** Pushes V_l. */
  private int v(int level, int point) {
    int out = tiles.push((level == 0 ? 1 : 2 * programs.m) * programs.rows);
    if (level == 0) {
      int draw = tiles.push(programs.normals);
      tiles.normals(draw, programs.normals);
      terminal.run(point, draw, 0, 0, out);
      tiles.pop(draw);
      return out;
    }
    checkCancelled.run();
    for (int j = 0; j < programs.m; j++) {
      int draw = draw(level - 1, false);
      int fine = v(level - 1, end(point, draw));
      pairs
          .get(Math.min(level - 1, 1))
          .run(point, draw, fine, v(level - 1, point), tiles.row(out, 2 * j * programs.rows));
      tiles.pop(draw);
    }
    return out;
  }
}
