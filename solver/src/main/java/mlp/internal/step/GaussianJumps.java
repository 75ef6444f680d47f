package mlp.internal.step;

import java.util.function.BiFunction;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Jumps;
import org.jspecify.annotations.Nullable;

/**
 * All jumps of a step at once, where the size is normal: N of them add up to N·mean + √N·(size −
 * mean). The noise is the duration, the count for each clock, and then the marks.
 *
 * @param compensation the drift that makes up for the jumps; null if that is −rate × their mean,
 *     which reads t or x
 * @param longest the duration of a step, at most
 */
public record GaussianJumps(Jumps jumps, double @Nullable [] compensation, double longest)
    implements JumpNoise {

  /** Says whether its counts are those of the first streams, which inverted them all. */
  public boolean isInverted() {
    return jumps.fastest() * longest <= PoissonCount.MANY;
  }

  private PoissonCount counts() {
    return new PoissonCount(jumps, longest);
  }

  @Override
  public int rows() {
    return counts().rows() + jumps.size().rows();
  }

  @Override
  public int normals() {
    return counts().normals() + jumps.size().normalRows();
  }

  @Override
  public int draws() {
    return counts().draws() + jumps.size().rows();
  }

  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    int slot = Transition.NOISE;
    int row = step.noise.jumpRow();
    Node t = step.time(graph.constant(0.5));
    Node count = jumps.perClock(graph, slot, row + 1);
    Node root = graph.map(Op.SQRT, count);
    Node mean =
        graph.rounded(jumps.size().expression().at(graph, t, step.position, graph.constant(0)));
    Node size = jumps.size().at(graph, t, step.position, slot, row + counts().rows());
    Node drift =
        graph.times(graph.argument(slot, row, Node.SCALAR), jumps.drift(graph, compensation, mean));
    step.shift(
        graph.add(
            graph.multiply(root, size),
            graph.add(graph.times(graph.subtract(count, root), mean), drift)));
  }

  /** Each half's marks count by the root of its jumps. */
  @Override
  public void merge(Graph graph, Program.Builder program, Node firstDuration, int row) {
    JumpNoise.addHalves(graph, program, row, counts().rows());
    Node first = jumps.perClock(graph, StepNoise.FIRST, row + 1);
    Node second = jumps.perClock(graph, StepNoise.SECOND, row + 1);
    Node both = graph.map(Op.MAX, graph.add(first, second), graph.constant(1));
    int marks = row + counts().rows();
    int d = jumps.size().rows();
    if (d > 0) {
      BiFunction<Node, Integer, Node> part =
          (count, slot) ->
              graph.multiply(
                  graph.map(Op.SQRT, graph.divide(count, both)), graph.argument(slot, marks, d));
      program.set(
          graph.argument(StepNoise.MERGED, marks, d),
          graph.add(part.apply(first, StepNoise.FIRST), part.apply(second, StepNoise.SECOND)));
    }
  }

  @Override
  public Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted) {
    if (tilted != null) {
      return (root, noise) -> {
        tilted.drawCounts(root, noise);
        tilted.drawMarks(tiles.row(noise, 1), tiles.row(noise, counts().rows()));
      };
    }
    Drawer counting = counts().bind(tiles);
    return (root, noise) -> {
      counting.draw(root, noise);
      jumps.size().draw(tiles, tiles.row(noise, counts().rows()));
    };
  }
}
