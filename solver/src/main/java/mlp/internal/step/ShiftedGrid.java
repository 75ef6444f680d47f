package mlp.internal.step;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Timeline;

/**
 * An even grid between each two break points, shifted by a uniform U for each path, so that no
 * feature of t can hide between the nodes. With n cells, node j lies at the part (j − 1 + U)/n of
 * its stretch, clamped to it. The fine grid of a pair has its nodes at (j − 2 + 2U)/n, which
 * include the coarse ones; one of its steps is empty.
 */
public final class ShiftedGrid implements TimeGrid {
  private static final int CLOCK_ROWS = 8;

  /** An empty step gets this part of the path's duration, so that nothing divides by 0. */
  private static final double EMPTY = 1e-30;

  // The rows that say which step is meant.
  private static final int SHIFT = 0;
  private static final int STRETCH_START = 1;
  private static final int STRETCH_END = 2;
  private static final int INDEX = 3;

  /** Values of T − t, falling from +∞ to −∞. */
  private final double[] breaks;

  private final int stepsPerStretch;
  private final Program layOut;

  /** The cells are those of the coarse grid, even if this is the fine one. */
  public ShiftedGrid(double[] innerBreaks, int coarseCells, boolean fine) {
    this.breaks =
        DoubleStream.concat(
                DoubleStream.of(Double.POSITIVE_INFINITY),
                DoubleStream.concat(
                    Arrays.stream(innerBreaks), DoubleStream.of(Double.NEGATIVE_INFINITY)))
            .toArray();
    int ratio = fine ? 2 : 1;
    this.stepsPerStretch = ratio * (coarseCells + 1);
    this.layOut = compile(ratio, 1.0 / (ratio * coarseCells));
  }

  /** Takes the point, the path, the step's description and its clock. */
  private Program compile(int ratio, double cell) {
    Graph graph = new Graph();
    Node zero = graph.constant(0);
    Node one = graph.constant(1);
    Node remaining = square(graph, graph.argument(0, Rows.ROOT, Node.SCALAR));
    Node duration = square(graph, graph.argument(1, Rows.ROOT, Node.SCALAR));
    IntFunction<Node> step = row -> graph.argument(2, row, Node.SCALAR);
    boolean whole = breaks.length == 2;
    Node from =
        whole ? zero : Timeline.elapsedAt(graph, remaining, step.apply(STRETCH_START), duration);
    Node length =
        graph.subtract(
            whole
                ? duration
                : Timeline.elapsedAt(graph, remaining, step.apply(STRETCH_END), duration),
            from);
    Node node =
        graph.multiply(
            cell,
            graph.add(
                step.apply(INDEX), graph.multiply(ratio, graph.subtract(step.apply(SHIFT), one))));
    DoubleFunction<Node> time =
        cells ->
            graph.multiply(
                length,
                graph.map(
                    Op.MIN,
                    graph.map(Op.MAX, graph.add(node, graph.constant(cells * cell)), zero),
                    one));
    Node start = time.apply(0);
    Node h =
        graph.map(Op.MAX, graph.subtract(time.apply(1), start), graph.multiply(EMPTY, duration));
    Node unfinished = graph.map(Op.LESS, node, one);
    Node last = graph.map(Op.LESS_OR_EQUAL, graph.constant(1 - cell), node);
    Node elapsed = graph.add(from, start);
    List<Node> rows =
        List.of(
            graph.subtract(remaining, elapsed),
            graph.map(Op.SQRT, h),
            graph.map(Op.MIN, graph.subtract(time.apply(0.5), start), h),
            graph.divide(h, duration),
            graph.subtract(one, graph.divide(graph.add(elapsed, h), duration)),
            graph.multiply(
                graph.multiply(cell, length),
                graph.multiply(unfinished, graph.map(Op.LESS, zero, node))),
            graph.multiply(graph.multiply(0.5, unfinished), graph.subtract(start, time.apply(-1))),
            graph.multiply(graph.multiply(0.5, h), graph.add(one, last)));
    Program.Builder program = Program.of(graph);
    for (int row = 0; row < CLOCK_ROWS; row++) {
      program.set(graph.argument(3, row, Node.SCALAR), rows.get(row));
    }
    return program.compile();
  }

  private static Node square(Graph graph, Node root) {
    return graph.multiply(root, root);
  }

  @Override
  public Tick tick(Graph graph, int slot) {
    IntFunction<Node> row = index -> graph.argument(slot, index, Node.SCALAR);
    return new Tick(
        row.apply(0),
        row.apply(1),
        row.apply(2),
        row.apply(3),
        row.apply(4),
        row.apply(5),
        row.apply(6),
        row.apply(7));
  }

  @Override
  public int steps() {
    return (breaks.length - 1) * stepsPerStretch;
  }

  @Override
  public int rows() {
    return steps() * CLOCK_ROWS;
  }

  @Override
  public int draws() {
    return 1;
  }

  @Override
  public Clocks bind(Workspace tiles) {
    Routine layingOut = layOut.bind(tiles);
    return new Clocks() {
      @Override
      public void start(int from, int path, int own) {
        int step = tiles.push(INDEX + 1);
        tiles.uniforms(tiles.row(step, SHIFT));
        for (int k = 0; k < steps(); k++) {
          if (k % stepsPerStretch == 0) {
            tiles.fill(tiles.row(step, STRETCH_START), 1, breaks[k / stepsPerStretch]);
            tiles.fill(tiles.row(step, STRETCH_END), 1, breaks[k / stepsPerStretch + 1]);
          }
          tiles.fill(tiles.row(step, INDEX), 1, k % stepsPerStretch);
          layingOut.run(from, path, step, at(own, k), 0);
        }
        tiles.pop(step);
      }

      @Override
      public int at(int own, int step) {
        return tiles.row(own, step * CLOCK_ROWS);
      }
    };
  }
}
