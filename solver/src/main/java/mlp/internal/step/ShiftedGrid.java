package mlp.internal.step;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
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

  /** An empty step gets this part of the path's duration, so that nothing divides by 0. */
  private static final double EMPTY = 1e-30;

  // The rows of the clock.
  private static final int START_ROOT = 0;
  private static final int PATH_ROOT = 1;
  private static final int SHIFT = 2;
  private static final int STRETCH_START = 3;
  private static final int STRETCH_END = 4;
  private static final int INDEX = 5;

  /** Values of T − t, falling from +∞ to −∞. */
  private final double[] breaks;

  private final int stepsPerStretch;
  private final int ratio;
  private final double cell;
  private final boolean shifted;

  /**
   * The cells are those of the coarse grid, even if this is the fine one.
   *
   * @param shifted false sets U = 1, and leaves out the steps that would be empty
   */
  public ShiftedGrid(double[] innerBreaks, int coarseCells, boolean fine, boolean shifted) {
    this.shifted = shifted;
    this.breaks =
        DoubleStream.concat(
                DoubleStream.of(Double.POSITIVE_INFINITY),
                DoubleStream.concat(
                    Arrays.stream(innerBreaks), DoubleStream.of(Double.NEGATIVE_INFINITY)))
            .toArray();
    this.ratio = fine ? 2 : 1;
    this.stepsPerStretch = ratio * (coarseCells + (shifted ? 1 : 0));
    this.cell = 1.0 / (ratio * coarseCells);
  }

  @Override
  public Tick tick(Graph graph, int slot) {
    Node zero = graph.constant(0);
    Node one = graph.constant(1);
    IntFunction<Node> step = row -> graph.argument(slot, row, Node.SCALAR);
    Node remaining = startOfPath(graph, slot);
    Node duration = durationOfPath(graph, slot);
    boolean whole = breaks.length == 2;
    Node from =
        whole ? zero : Timeline.elapsedAt(graph, remaining, step.apply(STRETCH_START), duration);
    Node length =
        graph.subtract(
            whole
                ? duration
                : Timeline.elapsedAt(graph, remaining, step.apply(STRETCH_END), duration),
            from);
    Node shift = shifted ? graph.multiply(ratio, graph.subtract(step.apply(SHIFT), one)) : zero;
    Node node = graph.multiply(cell, graph.add(step.apply(INDEX), shift));
    DoubleFunction<Node> time =
        cells ->
            graph.multiply(
                length,
                graph.map(
                    Op.MIN,
                    graph.map(Op.MAX, graph.add(node, graph.constant(cells * cell)), zero),
                    one));
    Node start = time.apply(0);
    Node span = graph.subtract(time.apply(1), start);
    Node h = graph.map(Op.MAX, span, graph.multiply(EMPTY, duration));
    Node unfinished = graph.map(Op.LESS, node, one);
    Node last = graph.map(Op.LESS_OR_EQUAL, graph.constant(1 - (shifted ? 1 : 1.5) * cell), node);
    Node elapsed = graph.add(from, start);
    Node before =
        graph.multiply(graph.multiply(0.5, unfinished), graph.subtract(start, time.apply(-1)));
    Node after = graph.multiply(graph.multiply(0.5, h), graph.add(one, last));
    return new Tick(
        graph.subtract(remaining, elapsed),
        graph.map(Op.SQRT, h),
        graph.map(Op.MIN, graph.subtract(time.apply(0.5), start), h),
        graph.divide(h, duration),
        graph.subtract(one, graph.divide(graph.add(elapsed, h), duration)),
        shifted
            ? graph.multiply(
                graph.multiply(cell, length),
                graph.multiply(unfinished, graph.map(Op.LESS, zero, node)))
            : graph.add(before, after),
        before,
        after,
        graph.map(Op.LESS, zero, span));
  }

  /** T − t there. */
  Node startOfPath(Graph graph, int slot) {
    return square(graph, graph.argument(slot, START_ROOT, Node.SCALAR));
  }

  Node durationOfPath(Graph graph, int slot) {
    return square(graph, graph.argument(slot, PATH_ROOT, Node.SCALAR));
  }

  int stretchOf(int step) {
    return step / stepsPerStretch;
  }

  private static Node square(Graph graph, Node root) {
    return graph.multiply(root, root);
  }

  @Override
  public int steps() {
    return (breaks.length - 1) * stepsPerStretch;
  }

  @Override
  public int rows() {
    return INDEX + 1;
  }

  @Override
  public int draws() {
    return shifted ? 1 : 0;
  }

  @Override
  public Clocks bind(Workspace tiles) {

    return new Clocks() {
      @Override
      public void start(int from, int path, int own) {
        tiles.copy(tiles.row(from, Rows.ROOT), tiles.row(own, START_ROOT), 1);
        tiles.copy(tiles.row(path, Rows.ROOT), tiles.row(own, PATH_ROOT), 1);
        if (shifted) {
          tiles.uniforms(tiles.row(own, SHIFT));
        }
      }

      @Override
      public int at(int own, int step) {
        if (breaks.length > 2) {
          tiles.fill(tiles.row(own, STRETCH_START), 1, breaks[step / stepsPerStretch]);
          tiles.fill(tiles.row(own, STRETCH_END), 1, breaks[step / stepsPerStretch + 1]);
        }
        tiles.fill(tiles.row(own, INDEX), 1, step % stepsPerStretch);
        return own;
      }
    };
  }
}
