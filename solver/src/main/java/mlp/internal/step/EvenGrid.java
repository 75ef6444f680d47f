package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;

/** Equal steps that end exactly at the path's time. */
public record EvenGrid(int steps) implements TimeGrid {
  // The rows of the clock.
  private static final int START_ROOT = 0;
  private static final int PATH_ROOT = 1;
  private static final int INDEX = 2;

  @Override
  public int rows() {
    return INDEX + 1;
  }

  @Override
  public int draws() {
    return 0;
  }

  @Override
  public Tick tick(Graph graph, int slot) {
    Node start = graph.argument(slot, START_ROOT, Node.SCALAR);
    Node root = graph.multiply(1 / Math.sqrt(steps), graph.argument(slot, PATH_ROOT, Node.SCALAR));
    Node index = steps == 1 ? graph.constant(0) : graph.argument(slot, INDEX, Node.SCALAR);
    Node h = graph.multiply(root, root);
    Node rest = graph.multiply(1.0 / steps, graph.subtract(graph.constant(steps - 1), index));
    Node half = graph.multiply(0.5, h);
    Node before = graph.multiply(half, graph.map(Op.LESS, graph.constant(0), index));
    Node after =
        graph.add(half, graph.multiply(half, graph.map(Op.LESS, graph.constant(steps - 2), index)));
    return new Tick(
        graph.subtract(graph.multiply(start, start), graph.times(index, h)),
        root,
        half,
        graph.constant(1.0 / steps),
        rest,
        graph.add(before, after),
        before,
        after,
        graph.constant(1));
  }

  @Override
  public Clocks bind(Workspace tiles) {
    return new Clocks() {
      @Override
      public void start(int from, int path, int own) {
        tiles.copy(tiles.row(from, Rows.ROOT), tiles.row(own, START_ROOT), 1);
        tiles.copy(tiles.row(path, Rows.ROOT), tiles.row(own, PATH_ROOT), 1);
      }

      @Override
      public int at(int own, int step) {
        tiles.fill(tiles.row(own, INDEX), 1, step);
        return own;
      }
    };
  }

  /** Fills the clock of a path's only step, which is the same in every lane. */
  public static void setClock(Workspace tiles, int clock, double remaining, double duration) {
    tiles.fill(tiles.row(clock, START_ROOT), 1, Math.sqrt(remaining));
    tiles.fill(tiles.row(clock, PATH_ROOT), 1, Math.sqrt(duration));
  }
}
