package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The random rows of one step: the diffusion's normal numbers, a uniform one for each coordinate if
 * a wall needs them, and the jumps' rows.
 */
public record StepNoise(int normals, int uniforms, @Nullable JumpNoise jumps) {
  // The arguments of the program that merges two steps' noise; the first is the clock.
  public static final int FIRST = 1;
  public static final int SECOND = 2;
  public static final int MERGED = 4;

  /** Tuned by timing: for counting the jumps, and for each number that they draw. */
  private static final double COUNT_WORK = 100;

  private static final double JUMP_WORK = 12;

  int jumpRow() {
    return normals + uniforms;
  }

  public int rows() {
    return jumpRow() + (jumps == null ? 0 : jumps.rows());
  }

  public int draws() {
    return jumpRow() + (jumps == null ? 0 : jumps.draws());
  }

  /** Of turning its random numbers into noise, as {@link Program#work} counts it. */
  public double work() {
    return jumps == null ? 0 : COUNT_WORK + JUMP_WORK * jumps.draws();
  }

  public JumpNoise.Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted) {
    JumpNoise.Drawer jumping = jumps == null ? (path, noise) -> {} : jumps.bind(tiles, tilted);
    return (path, noise) -> {
      tiles.normals(noise, normals);
      for (int row = normals; row < jumpRow(); row++) {
        tiles.uniforms(tiles.row(noise, row));
      }
      jumping.draw(path, tiles.row(noise, jumpRow()));
    };
  }

  /** Gives a step of the grid the noise of the two steps that it is made of. */
  public Program merger(TimeGrid grid) {
    Graph graph = new Graph();
    TimeGrid.Tick tick = grid.tick(graph, 0);
    Node one = graph.constant(1);
    Node share =
        graph.map(
            Op.MIN, graph.divide(tick.firstHalf(), graph.multiply(tick.root(), tick.root())), one);
    Node first = graph.multiply(graph.map(Op.SQRT, share), graph.argument(FIRST, 0, normals));
    Node second =
        graph.multiply(
            graph.map(Op.SQRT, graph.subtract(one, share)), graph.argument(SECOND, 0, normals));
    Program.Builder program =
        Program.of(graph).set(graph.argument(MERGED, 0, normals), graph.add(first, second));
    if (uniforms > 0) {
      program.set(
          graph.argument(MERGED, normals, uniforms), graph.argument(FIRST, normals, uniforms));
    }
    if (jumps != null) {
      jumps.merge(graph, program, tick.firstHalf(), jumpRow());
    }
    return program.compile();
  }
}
