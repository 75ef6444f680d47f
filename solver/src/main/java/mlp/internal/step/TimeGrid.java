package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Workspace;

/** The steps into which a chain cuts a path. It keeps its own rows in the path's tile. */
public interface TimeGrid {
  /**
   * One step, as expressions of its clock tile. A sum of values at the starts of the steps stands
   * for an integral along the path: by {@code quadrature} without bias, and by {@code before} plus
   * {@code after} as the trapezoidal rule.
   *
   * @param remaining T − t at its start
   * @param root of its duration
   * @param firstHalf the duration of the first of the two finer steps that it is made of
   * @param share its part of the path's duration
   * @param rest the part that follows it
   * @param moves 0 for a step that only pads the grid, and else 1
   */
  record Tick(
      Node remaining,
      Node root,
      Node firstHalf,
      Node share,
      Node rest,
      Node quadrature,
      Node before,
      Node after,
      Node moves) {}

  int steps();

  int rows();

  /** The random numbers that it takes. */
  int draws();

  Tick tick(Graph graph, int slot);

  Clocks bind(Workspace tiles);

  /** The grid on one thread's tiles. */
  interface Clocks {
    /** Lays the grid of a path out in its own rows. */
    void start(int from, int path, int own);

    /** The clock tile of a step; good until the next call. */
    int at(int own, int step);
  }
}
