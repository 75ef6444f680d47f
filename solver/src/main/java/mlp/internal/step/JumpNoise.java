package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/** The effect of jumps on a step, with the rows of noise that it reads. */
public interface JumpNoise extends Effect {
  int rows();

  /** The random numbers that filling the rows counts as. */
  int draws();

  /** The rows of normal numbers that every step takes, outside detours. */
  int normals();

  /** Adds the assignments that join the noise of two steps into that of one. */
  default void merge(Graph graph, Program.Builder program, Node firstDuration, int row) {
    throw new IllegalStateException("exact jumps take no steps");
  }

  Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted);

  /** Merges rows that add up over the two halves of a step. */
  static void addHalves(Graph graph, Program.Builder program, int row, int rows) {
    program.set(
        graph.argument(StepNoise.MERGED, row, rows),
        graph.add(
            graph.argument(StepNoise.FIRST, row, rows),
            graph.argument(StepNoise.SECOND, row, rows)));
  }

  /** Fills the rows for a step, given the root of its duration. */
  @FunctionalInterface
  interface Drawer {
    void draw(int root, int noise);
  }
}
