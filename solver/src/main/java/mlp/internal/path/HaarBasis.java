package mlp.internal.path;

import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;

/**
 * The Haar functions on a path's pieces, whose durations differ from lane to lane.
 *
 * <p>The pieces are the leaves of a binary tree, in which node j has the halves 2j and 2j + 1.
 * Coefficient j belongs to node j, and coefficient 0 to the constant function. Each piece and each
 * coefficient has a row for each normal number of a step. A node's value stands in the place of its
 * first piece, so that no tile is needed for the tree.
 */
record HaarBasis(Workspace tiles, int pieces, int normals) {
  /** Row j of the tile is the height on node j of its parent's function, whose norm is 1. */
  int pushHeights(int durationsOfPieces) {
    int heights = tiles.push(2 * pieces);
    int durations = tiles.push(2 * pieces);
    tiles.copy(durationsOfPieces, tiles.row(durations, pieces), pieces);
    for (int node = pieces - 1; node > 0; node--) {
      int left = tiles.row(durations, 2 * node);
      tiles.map(Op.ADD, tiles.row(durations, node), left, tiles.row(left, 1), 1);
    }
    for (int half = 2; half < 2 * pieces; half++) {
      int height = tiles.row(heights, half);
      tiles.map(Op.DIVIDE, height, tiles.row(durations, half ^ 1), tiles.row(durations, half), 1);
      tiles.map(Op.DIVIDE, height, height, tiles.row(durations, half / 2), 1);
    }
    int whole = tiles.row(heights, 1);
    tiles.copy(tiles.row(durations, 1), whole, 1);
    tiles.map(Op.SQRT, whole, whole, whole, 2 * pieces - 1);
    tiles.map(Op.DIVIDE, whole, tiles.one(), whole, 1);
    tiles.pop(durations);
    return heights;
  }

  /** From the sums of the noise over each piece, which it overwrites. */
  void analyse(int heights, int sums, int coefficients) {
    for (int node = pieces - 1; node > 0; node--) {
      int left = value(sums, 2 * node);
      int right = value(sums, 2 * node + 1);
      int out = tiles.row(coefficients, node * normals);
      // Coefficient 0 comes last, so its rows are free until then.
      scale(out, left, heights, 2 * node);
      scale(coefficients, right, heights, 2 * node + 1);
      tiles.map(Op.SUBTRACT, out, out, coefficients, normals);
      tiles.map(Op.ADD, left, left, right, normals);
    }
    scale(coefficients, value(sums, 1), heights, 1);
  }

  /** The value on each piece of the function with these coefficients. */
  void synthesise(int heights, int coefficients, int values) {
    scale(value(values, 1), coefficients, heights, 1);
    for (int node = 1; node < pieces; node++) {
      int left = value(values, 2 * node);
      int right = value(values, 2 * node + 1);
      int coefficient = tiles.row(coefficients, node * normals);
      scale(right, coefficient, heights, 2 * node + 1);
      tiles.map(Op.SUBTRACT, right, left, right, normals);
      tiles.addScaled(left, coefficient, tiles.row(heights, 2 * node), normals);
    }
  }

  private void scale(int out, int tile, int heights, int node) {
    tiles.map(Op.MULTIPLY, out, tile, ~tiles.row(heights, node), normals);
  }

  private int value(int tile, int node) {
    return node >= pieces ? tiles.row(tile, (node - pieces) * normals) : value(tile, 2 * node);
  }
}
