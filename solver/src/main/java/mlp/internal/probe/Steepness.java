package mlp.internal.probe;

import java.util.Arrays;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Functions.Evaluator;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.path.Motion;
import mlp.internal.step.Rows;

/**
 * Finds a continuous g that is as good as a jump, such as a narrow ramp. Samples of its slope would
 * miss the ramp and claim a gradient of 0. Between two terminal points, the slopes that are sampled
 * along the way must add up to the change in g.
 */
public final class Steepness {
  private static final int LANES = 16;
  private static final int TILES = 4;

  /** The part of g's variation that the slopes may leave unexplained. */
  private static final double UNEXPLAINED = 0.1;

  private final Model model;
  private final Workspace tiles = new Workspace(ScalarKernel.INSTANCE, LANES);
  private final Motion motion;
  private final Evaluator functions;
  private final double[] change;

  private Steepness(Model model) {
    this.model = model;
    this.motion = model.dynamics().bind(tiles);
    this.functions = model.functions().bind(tiles);
    this.change = new double[model.unknowns()];
  }

  /** It does not depend on the seed. */
  public static boolean hidesSlopes(Model model) {
    try {
      return new Steepness(model).misses();
    } catch (NumericalFailure reportedByTheRun) {
      return false;
    }
  }

  /** The worst tile is walked again in finer steps, whose error vanishes if g merely has kinks. */
  private boolean misses() {
    double[][] coarse = new double[TILES][];
    for (int tile = 0; tile < TILES; tile++) {
      coarse[tile] = missedOn(tile, 8);
    }
    double[] allowed = Arrays.stream(change).map(c -> UNEXPLAINED * UNEXPLAINED * c).toArray();
    for (int k = 0; k < allowed.length; k++) {
      int worst = 0;
      for (int tile = 1; tile < TILES; tile++) {
        worst = coarse[tile][k] > coarse[worst][k] ? tile : worst;
      }
      if (allowed[k] > 0
          && coarse[worst][k] > allowed[k] / 2
          && missedOn(worst, 128)[k] > allowed[k] / 2) {
        return true;
      }
    }
    return false;
  }

  /** For each unknown, the sum of the squared changes that the slopes leave unexplained. */
  private double[] missedOn(int tile, int stops) {
    tiles.seed(StreamKey.of(tile));
    int start = model.startIn(tiles);
    double[] missed = walk(terminalPoint(start), terminalPoint(start), stops);
    tiles.pop(start);
    return missed;
  }

  private int terminalPoint(int start) {
    int point = tiles.push(model.layout().pointRows());
    int path = tiles.push(model.dynamics().pathRows());
    tiles.copy(start, path, 1);
    motion.draw(start, path);
    motion.move(start, path, point);
    tiles.pop(path);
    return point;
  }

  /** It overwrites both points. */
  private double[] walk(int from, int to, int stops) {
    double[] missed = new double[model.unknowns()];
    int d = model.dimension();
    int unknowns = model.unknowns();
    int before = tiles.push(unknowns);
    int after = tiles.push(unknowns);
    int scratch = tiles.push(unknowns);
    int slopes = tiles.pushZeros(unknowns * d);
    int share = tiles.constant(1.0 / stops);
    functions.g(from, before, LANES);
    functions.g(to, after, LANES);
    int x = tiles.row(from, Rows.X);
    int way = tiles.row(to, Rows.X);
    tiles.map(Op.SUBTRACT, way, way, x, d);
    tiles.addScaled(x, way, tiles.constant(0.5 / stops), d);
    for (int stop = 0; stop < stops; stop++) {
      functions.gWithGradient(from, share, scratch, slopes, LANES);
      tiles.addScaled(x, way, share, d);
    }
    for (int k = 0; k < unknowns; k++) {
      int slope = tiles.row(slopes, k * d);
      tiles.reduce(Reduction.DOT, scratch, slope, way, d);
      for (int lane = 0; lane < LANES; lane++) {
        double actual = tiles.get(after, k, lane) - tiles.get(before, k, lane);
        double gap = actual - tiles.get(scratch, 0, lane);
        // What is no more than the rounding of g says nothing about its slope.
        boolean real = Math.abs(gap) > 1e-12 * Math.abs(tiles.get(after, k, lane));
        change[k] += actual * actual;
        missed[k] += real ? gap * gap : 0;
      }
    }
    return missed;
  }
}
