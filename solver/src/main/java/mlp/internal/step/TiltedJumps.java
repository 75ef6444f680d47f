package mlp.internal.step;

import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Latent;
import mlp.internal.operator.Lean;

/**
 * Draws the jumps of each lane from its own {@link Lean}, on one thread's tiles, and adds up their
 * {@link Latent} numbers. Its tile holds the factors of the rates, the marks' parameters, and then
 * those numbers.
 */
public final class TiltedJumps {
  /** Derived: e^(−mean) of a count at {@link #mostExpected} stays within a double's range. */
  public static final double MOST_EXPECTED = 125;

  private final Workspace tiles;
  private final Jumps jumps;
  private final Latent layout;
  private int tile;
  private boolean tallying;

  public TiltedJumps(Workspace tiles, Jumps jumps, Latent layout) {
    this.tiles = tiles;
    this.jumps = jumps;
    this.layout = layout;
  }

  /** Tuned: how many jumps a tilt may expect of a clock that expects so many by itself. */
  public static double mostExpected(double own) {
    return Math.max(32, 4 * own);
  }

  public static int rows(Latent layout) {
    return 3 * layout.clocks() + 2 * layout.marks();
  }

  /** Turns to the tile of a path. Its numbers are added up only the first time that it is drawn. */
  public void select(int own, boolean first) {
    tile = own;
    tallying = first;
  }

  public void start(int lane, Lean lean) {
    for (int clock = 0; clock < layout.clocks(); clock++) {
      tiles.set(tile, clock, lane, lean.rates[clock]);
    }
    for (int mark = 0; mark < layout.marks(); mark++) {
      tiles.set(tile, layout.clocks() + mark, lane, lean.marks[mark]);
    }
    for (int index = layout.normals(); index < layout.size(); index++) {
      tiles.set(tile, rowOf(index), lane, 0);
    }
  }

  public void read(int lane, double[] latent) {
    for (int index = layout.normals(); index < layout.size(); index++) {
      latent[index] = tiles.get(tile, rowOf(index), lane);
    }
  }

  private int rowOf(int index) {
    return layout.clocks() + layout.marks() + index - layout.normals();
  }

  private void tally(int index, int lane, double more) {
    if (tallying) {
      tiles.cells()[tiles.row(tile, rowOf(index)) + lane] += more;
    }
  }

  private double expected(int root, int clock, int lane) {
    return tiles.get(root, 0, lane) * tiles.get(root, 0, lane) * jumps.rates()[clock];
  }

  /** Notes that the clocks run for a whole duration, given its root. */
  void expose(int root) {
    for (int clock = 0; clock < layout.clocks(); clock++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        tally(layout.expected(clock), lane, expected(root, clock, lane));
      }
    }
  }

  /** Fills the rows of a {@link PoissonCount}, by inversion. */
  void drawCounts(int root, int out) {
    expose(root);
    jumps.drawClocks(tiles, tiles.row(out, 1));
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      tiles.set(out, 0, lane, tiles.get(root, 0, lane) * tiles.get(root, 0, lane));
      for (int clock = 0; clock < layout.clocks(); clock++) {
        double mean = expected(root, clock, lane) * tiles.get(tile, clock, lane);
        double chance = Elementary.exp(-mean);
        double left = tiles.get(out, 1 + clock, lane) - chance;
        int count = 0;
        while (left > 0 && chance > 0) {
          chance *= mean / ++count;
          left -= chance;
        }
        tiles.set(out, 1 + clock, lane, count);
      }
    }
  }

  /** Draws for each clock the uniform number e^(−rate × the wait for its next jump). */
  void drawClocks(int out) {
    jumps.drawClocks(tiles, out);
    for (int clock = 0; clock < layout.clocks(); clock++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double log = Elementary.log(tiles.get(out, clock, lane)) / tiles.get(tile, clock, lane);
        tiles.set(out, clock, lane, Elementary.exp(log));
      }
    }
  }

  /** Fills the noise of {@link SteppedJumps}. A clock runs only until its first jump. */
  void drawFirstJumps(int root, int out) {
    drawClocks(out);
    int jumped = tiles.push(layout.clocks());
    for (int clock = 0; clock < layout.clocks(); clock++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        double wait = -Elementary.log(tiles.get(out, clock, lane));
        double most = expected(root, clock, lane);
        tally(layout.expected(clock), lane, Math.min(wait, most));
        tiles.set(jumped, clock, lane, wait < most ? 1 : 0);
      }
    }
    drawMarks(jumped, tiles.row(out, layout.clocks()));
    tiles.pop(jumped);
  }

  /** Draws the marks of one jump of each clock for which a < b, given as operands of a map. */
  void drawMarksWhere(int a, int b, int out) {
    int due = tiles.push(layout.clocks());
    tiles.map(Op.LESS, due, a, b, layout.clocks());
    drawMarks(due, out);
    tiles.pop(due);
  }

  /**
   * Draws the marks of so many jumps of each clock. Only normal marks can stand for more than one,
   * as their sum over its root.
   */
  void drawMarks(int counts, int out) {
    jumps.size().draw(tiles, out);
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      for (int clock = 0; clock < layout.clocks(); clock++) {
        tally(layout.count(clock), lane, tiles.get(counts, clock, lane));
      }
      for (int mark = 0; mark < layout.marks(); mark++) {
        double root = Math.sqrt(tiles.get(counts, layout.clockOf(mark), lane));
        double drawn = tiles.get(out, mark, lane);
        double parameter = tiles.get(tile, layout.clocks() + mark, lane);
        if (mark < layout.normalMarks()) {
          tiles.set(out, mark, lane, drawn + root * parameter);
          tally(layout.sum(mark), lane, root * (drawn + root * parameter));
        } else if (root > 0) {
          double log = parameter * Elementary.log(drawn);
          tiles.set(out, mark, lane, Elementary.exp(log));
          tally(layout.sum(mark), lane, -log);
        }
      }
    }
  }
}
