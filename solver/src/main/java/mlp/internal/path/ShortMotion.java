package mlp.internal.path;

import mlp.internal.kernel.Workspace;
import mlp.internal.step.Rows;

/** A chain of one segment, which its path holds. */
final class ShortMotion extends ChainMotion {
  ShortMotion(ChainDynamics chain, Workspace tiles) {
    super(chain, tiles);
  }

  @Override
  int segment(int path, int index) {
    return tiles.row(path, freeRow);
  }

  @Override
  int lastState(int path) {
    return state(segment(path, 0), chain.grid().steps());
  }

  @Override
  public void draw(int from, int path) {
    startClock(from, path);
    int segment = segment(path, 0);
    if (steering != null) {
      steering.begin(path);
    }
    drawSegment(path, 0, segment);
    if (steering != null) {
      gatherSegment(steering, path, 0, segment);
      steering.aim(path);
    }
    pushSegment(path, 0, segment, false);
  }

  @Override
  public void mirror(int path) {
    int segment = segment(path, 0);
    pushSegment(path, 0, segment, true);
    mirrorSegment(0, segment);
    if (steering != null) {
      steering.mirror(path);
    }
    pushSegment(path, 0, segment, false);
  }

  @Override
  public void move(int from, int path, int to) {
    int segment = segment(path, 0);
    startState(from, path, state(segment, 0));
    tiles.copy(walkSegment(path, 0, segment), tiles.row(to, Rows.X), chain.dimension());
  }
}
