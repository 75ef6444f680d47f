package mlp.internal.path;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Lean;
import mlp.internal.step.Rows;
import mlp.internal.step.TiltedJumps;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Tilting} on one thread's tiles. A path is first drawn as it would be, and {@link
 * #gather} adds up its noise over each piece. Then {@link #aim} takes the Haar coefficients of
 * those sums to those of the path's {@link Lean}, and {@link #push} adds the drift that makes up
 * the difference. All finer detail of the path stays as it was drawn.
 */
final class Steering {
  // Its first rows in a path. Durations are parts of the path's.
  private static final int UNIFORM = 0;
  private static final int WEIGHT = 1;
  private static final int DURATIONS = 2;

  final @Nullable TiltedJumps jumps;
  private final Tilting tilting;
  private final Workspace tiles;
  private final int firstRow;
  private final int steps;
  private final int pieces;
  private final int normals;
  private final Routine shares;
  private final int minusOne;
  private final double[] latent;
  private final HaarBasis basis;

  Steering(ChainDynamics chain, Tilting tilting, Workspace tiles) {
    this.tilting = tilting;
    this.tiles = tiles;
    this.firstRow = Rows.OWN + chain.grid().rows();
    this.steps = chain.grid().steps();
    this.pieces = tilting.layout().pieces();
    this.normals = chain.noise().normals();
    this.jumps =
        tilting.jumps() == null ? null : new TiltedJumps(tiles, tilting.jumps(), tilting.layout());
    Graph graph = new Graph();
    Node root = graph.map(Op.SQRT, chain.grid().tick(graph, 0).share());
    this.shares =
        Program.of(graph).set(graph.argument(1, 0, Node.SCALAR), root).compile().bind(tiles);
    this.minusOne = tiles.constant(-1);
    this.latent = new double[tilting.layout().size()];
    this.basis = new HaarBasis(tiles, pieces, normals);
  }

  private int row(int path, int row) {
    return tiles.row(path, firstRow + row);
  }

  private int sums(int path, int piece) {
    return row(path, DURATIONS + pieces + piece * normals);
  }

  private int drifts(int path, int piece) {
    return sums(path, pieces + piece);
  }

  /** Chooses the law of each lane, before the path's noise is first drawn. */
  void begin(int path) {
    tiles.uniforms(row(path, UNIFORM));
    tiles.fill(row(path, DURATIONS), pieces * (1 + normals), 0);
    turnTo(path, true);
    for (int lane = 0; jumps != null && lane < tiles.lanes(); lane++) {
      jumps.start(lane, tilting.tilt().pick(tiles.get(row(path, UNIFORM), 0, lane)));
    }
  }

  /** Before a path's noise is drawn. */
  void turnTo(int path, boolean first) {
    if (jumps != null) {
      jumps.select(drifts(path, pieces), first);
    }
  }

  void gather(int path, int step, int clock, int noise) {
    int piece = tilting.pieceOf(step, steps);
    int root = tiles.push(1);
    shares.run(clock, root, 0);
    tiles.addScaled(sums(path, piece), noise, root, normals);
    tiles.addScaled(row(path, DURATIONS + piece), root, root, 1);
    tiles.pop(root);
  }

  /** Adds the drift to a step's noise, or with {@code back} takes it out again. */
  void push(int path, int step, int clock, int noise, boolean back) {
    int root = tiles.push(1);
    shares.run(clock, root, 0);
    if (back) {
      tiles.map(Op.MULTIPLY, root, root, minusOne, 1);
    }
    tiles.addScaled(noise, drifts(path, tilting.pieceOf(step, steps)), root, normals);
    tiles.pop(root);
  }

  /** The mirror image takes the opposite noise to the same law. */
  void mirror(int path) {
    tiles.map(Op.MULTIPLY, sums(path, 0), sums(path, 0), ~minusOne, pieces * normals);
    aim(path);
  }

  /** Sets the drifts and the weight. */
  void aim(int path) {
    turnTo(path, false);
    int heights = basis.pushHeights(row(path, DURATIONS));
    int coefficients = tiles.push(pieces * normals);
    tiles.copy(sums(path, 0), drifts(path, 0), pieces * normals);
    basis.analyse(heights, drifts(path, 0), coefficients);
    double[] cells = tiles.cells();
    for (int lane = 0; lane < tiles.lanes() && !tiles.isRecording(); lane++) {
      aimLane(cells, path, coefficients + lane, lane);
    }
    basis.synthesise(heights, coefficients, drifts(path, 0));
    tiles.pop(heights);
  }

  /** Sets one lane's weight, and replaces its coefficients by their changes. */
  private void aimLane(double[] cells, int path, int coefficients, int lane) {
    int lanes = tiles.lanes();
    int count = pieces * normals;
    for (int i = 0; i < count; i++) {
      latent[i] = cells[coefficients + i * lanes];
    }
    double root = cells[tiles.row(path, Rows.ROOT) + lane] / Math.sqrt(tilting.remaining());
    tilting.tilt().pick(cells[row(path, UNIFORM) + lane]).apply(latent, root * root);
    for (int i = 0; i < count; i++) {
      cells[coefficients + i * lanes] = latent[i] - cells[coefficients + i * lanes];
    }
    if (jumps != null) {
      jumps.read(lane, latent);
    }
    cells[row(path, WEIGHT) + lane] = tilting.tilt().weight(latent, root * root);
  }

  /** Sets the Γ and the S of so many unknowns at the start of a path. */
  void startFactors(int path, int factors, int unknowns) {
    for (int k = 0; k < unknowns; k++) {
      int source = tiles.row(factors, unknowns + k);
      tiles.copy(row(path, WEIGHT), tiles.row(factors, k), 1);
      tiles.map(Op.SUBTRACT, source, tiles.one(), row(path, WEIGHT), 1);
      int centre = tiles.constant(tilting.tilt().centre(k));
      tiles.map(Op.MULTIPLY, source, source, centre, 1);
      tiles.pop(centre);
    }
  }
}
