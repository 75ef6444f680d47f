package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Sde;
import org.jspecify.annotations.Nullable;

/**
 * At most one jump for each clock and step, at the start of the step, which errs at first order.
 * The size may read t and x. The noise is a uniform number for each clock, and then the marks.
 */
public record SteppedJumps(Jumps jumps, Sde sde) implements JumpNoise {
  @Override
  public int rows() {
    return jumps.clocks() + jumps.size().rows();
  }

  @Override
  public int normals() {
    return jumps.size().normalRows();
  }

  @Override
  public int draws() {
    return rows();
  }

  /** The marks are independent of the clock, so they compensate for their own mean. */
  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    int row = step.noise.jumpRow();
    Node t = step.time(graph.constant(0.5));
    Node size = jumps.size().at(graph, t, step.start, Transition.NOISE, row + jumps.clocks());
    Node none = chanceOfNoJump(graph, step.duration);
    Node jump =
        graph.map(
            Op.SELECT,
            graph.map(Op.LESS, none, jumps.perClock(graph, Transition.NOISE, row)),
            size,
            graph.constant(0));
    Node change = sde.chart.relativeChange(graph, size);
    Node chance = graph.subtract(graph.constant(1), none);
    step.shift(jumps.compensated() ? graph.subtract(jump, graph.multiply(chance, change)) : jump);
  }

  /**
   * A clock does not jump if its U is below q = e^(−rate·h). So U is the first step's if that
   * jumped, with its marks, and else q times the second's, which is again uniform on the whole.
   */
  @Override
  public void merge(Graph graph, Program.Builder program, Node firstDuration, int row) {
    Node none = chanceOfNoJump(graph, firstDuration);
    Node first = jumps.perClock(graph, StepNoise.FIRST, row);
    Node jumped = graph.map(Op.LESS, none, first);
    Node later = graph.multiply(none, jumps.perClock(graph, StepNoise.SECOND, row));
    program.set(
        jumps.perClock(graph, StepNoise.MERGED, row), graph.map(Op.SELECT, jumped, first, later));
    int d = sde.dimension;
    for (int mark = row + jumps.clocks(); mark < row + rows(); mark += d) {
      program.set(
          graph.argument(StepNoise.MERGED, mark, d),
          graph.map(
              Op.SELECT,
              jumped,
              graph.argument(StepNoise.FIRST, mark, d),
              graph.argument(StepNoise.SECOND, mark, d)));
    }
  }

  private Node chanceOfNoJump(Graph graph, Node duration) {
    return graph.map(
        Op.EXP, graph.multiply(graph.multiply(-1, duration), graph.coefficients(jumps.rates())));
  }

  @Override
  public Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted) {
    if (tilted != null) {
      return tilted::drawFirstJumps;
    }
    return (path, noise) -> {
      jumps.drawClocks(tiles, noise);
      jumps.size().draw(tiles, tiles.row(noise, jumps.clocks()));
    };
  }
}
