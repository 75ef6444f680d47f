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
    drawSegment(path, 0, segment(path, 0));
  }

  @Override
  public void mirror(int path) {
    mirrorSegment(0, segment(path, 0));
  }

  @Override
  public void move(int from, int path, int to) {
    int segment = segment(path, 0);
    startState(from, state(segment, 0));
    tiles.copy(walkSegment(path, 0, segment), tiles.row(to, Rows.X), chain.dimension());
  }
}
