package mlp.internal.process;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Workspace;

/** How jumps enter one step of a chain: some rows of noise, and the shifts that they stand for. */
interface JumpNoise {
  int rows();

  /** The random numbers that filling the rows counts as. */
  int draws();

  /** The shift of x before the diffusion. The noise starts at a row of an argument. */
  default Node before(Graph graph, Node t, Node x, Node duration, int slot, int row) {
    return graph.constant(0);
  }

  /** The shift after it. */
  default Node after(Graph graph, int slot, int row) {
    return graph.constant(0);
  }

  /** Adds the assignments that join the noise of two steps into that of one. */
  default void merge(Graph graph, Program.Builder program, Node firstDuration, int row) {
    throw new IllegalStateException("exact jumps take no steps");
  }

  Drawer bind(Workspace tiles);

  /** Fills the rows for a path. */
  @FunctionalInterface
  interface Drawer {
    void draw(int path, int noise);
  }
}
