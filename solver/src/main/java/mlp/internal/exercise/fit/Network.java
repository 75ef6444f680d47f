package mlp.internal.exercise.fit;

import java.util.List;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Bytes;

/**
 * Σ v_j √(1 + (w_j·y)²) + c·y, where y is the features and a 1. Each term is a kink along a
 * direction of its own, rounded off by a width of its own: a network with one hidden layer.
 */
public final class Network implements Surface {
  static final int TAG = 1;

  /** w, with a row for each term. */
  final double[][] directions;

  /** One row each: v, and c. */
  final double[][] heights;

  final double[][] plane;

  Network(double[][] directions, double[] heights, double[] plane) {
    this.directions = directions;
    this.heights = new double[][] {heights};
    this.plane = new double[][] {plane};
  }

  @Override
  public void evaluate(Workspace tiles, int features, int out) {
    int terms = directions.length;
    int hidden = tiles.push(terms);
    tiles.multiply(directions, hidden, features);
    tiles.map(Op.MULTIPLY_ADD, hidden, hidden, hidden, ~tiles.one(), terms);
    tiles.map(Op.SQRT, hidden, hidden, hidden, terms);
    tiles.multiply(heights, out, hidden);
    tiles.multiply(plane, hidden, features);
    tiles.add(out, hidden, 1);
    tiles.pop(hidden);
  }

  @Override
  public void write(Bytes.Writer out) {
    out.integer(TAG).list(List.of(directions), out::numbers).numbers(heights[0]).numbers(plane[0]);
  }

  static Network read(Bytes.Reader in) {
    return new Network(in.list(in::array).toArray(double[][]::new), in.array(), in.array());
  }
}
