package mlp.internal.path;

import java.util.Arrays;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.Rows;

/**
 * A chain of many segments. Its path holds only the state and the stream's place at the start of
 * each, and a sweep computes them again. So memory grows like √steps, and the bits are those that a
 * {@link ShortMotion} would give.
 */
final class LongMotion extends ChainMotion {
  // The flags of a path, in the first lanes of one row.
  private static final int MIRRORED = 0;
  private static final int STALE = 1;

  LongMotion(ChainDynamics chain, Workspace tiles) {
    super(chain, tiles);
  }

  /** The flags, and then a state and a place for each segment and for the end. */
  static int rows(ChainDynamics chain) {
    return 1 + (chain.segments() + 1) * (chain.stateRows() + Workspace.PLACE_ROWS);
  }

  private int firstState(int path, int index) {
    return tiles.row(path, freeRow + 1 + index * (stateRows + Workspace.PLACE_ROWS));
  }

  private int place(int path, int index) {
    return tiles.row(firstState(path, index), stateRows);
  }

  @Override
  int lastState(int path) {
    return firstState(path, chain.segments());
  }

  /** It walks as it draws, since the noise is not kept. */
  @Override
  public void draw(int from, int path) {
    startClock(from, path);
    tiles.fill(tiles.row(path, freeRow), 1, 0);
    if (steering != null) {
      aim(steering, path);
    }
    walk(from, path);
  }

  /** The weight needs all of the noise before the first step, so that is drawn once more. */
  private void aim(Steering tilted, int path) {
    tilted.begin(path);
    tiles.saveStream(place(path, 0));
    again(
        place(path, 0),
        () -> {
          int segment = tiles.push(chain.segmentRows());
          for (int index = 0; index < chain.segments(); index++) {
            drawSegment(path, index, segment);
            gatherSegment(tilted, path, index, segment);
          }
          tiles.pop(segment);
        });
    tilted.aim(path);
  }

  @Override
  public void mirror(int path) {
    tiles.set(path, freeRow, MIRRORED, 1 - tiles.get(path, freeRow, MIRRORED));
    tiles.set(path, freeRow, STALE, 1);
    if (steering != null) {
      steering.mirror(path);
    }
  }

  @Override
  public void move(int from, int path, int to) {
    int x = tiles.row(from, Rows.X);
    int walked = firstState(path, 0);
    int size = tiles.row(0, chain.dimension());
    double[] cells = tiles.cells();
    if (tiles.get(path, freeRow, STALE) != 0
        || !Arrays.equals(cells, x, x + size, cells, walked, walked + size)) {
      again(place(path, 0), () -> walk(from, path));
      tiles.set(path, freeRow, STALE, 0);
    }
    tiles.copy(lastState(path), tiles.row(to, Rows.X), chain.dimension());
  }

  @Override
  int segment(int path, int index) {
    int segment = tiles.push(chain.segmentRows());
    again(place(path, index), () -> fill(path, index, segment));
    return segment;
  }

  private void walk(int from, int path) {
    int segment = tiles.push(chain.segmentRows());
    startState(from, path, firstState(path, 0));
    for (int index = 0; index < chain.segments() && !tiles.isRecording(); index++) {
      tiles.saveStream(place(path, index));
      tiles.copy(fill(path, index, segment), firstState(path, index + 1), stateRows);
    }
    tiles.pop(segment);
  }

  /** Draws and walks one segment, and returns its last state. */
  private int fill(int path, int index, int segment) {
    if (steering != null) {
      steering.turnTo(path, false);
    }
    drawSegment(path, index, segment);
    if (tiles.get(path, freeRow, MIRRORED) != 0) {
      mirrorSegment(index, segment);
    }
    pushSegment(path, index, segment, false);
    tiles.copy(firstState(path, index), state(segment, 0), stateRows);
    return walkSegment(path, index, segment);
  }

  /** Takes numbers from an earlier place in the stream, which then goes on where it was. */
  private void again(int place, Runnable drawing) {
    if (tiles.isRecording()) {
      return;
    }
    int present = tiles.push(Workspace.PLACE_ROWS);
    tiles.saveStream(present);
    tiles.restoreStream(place);
    drawing.run();
    tiles.restoreStream(present);
    tiles.pop(present);
  }
}
