package mlp.internal.probe;

import java.util.Arrays;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Functions;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.TileLayout;
import mlp.internal.model.TimeChange;
import mlp.internal.path.Motion;
import mlp.internal.step.Rows;

/**
 * How much f can amplify a change that few paths carry. With the slope a = ∂f/∂u, a change of g
 * grows by e^(aT). With b = ∂f/∂(∇u), the chance of an event z standard deviations away grows by
 * Girsanov's e^(zδ − δ²/2), for δ = |σ⁻¹b|·√T. Both slopes are differences of f about its typical
 * input.
 */
final class Amplification {
  private static final int LANES = 16;

  /** The z of an event that a pilot of 30,000 samples is likely to miss. */
  private static final double DISTANCE = 4;

  /** The small change, as a part of the large one. */
  private static final double SMALL = 1e-6;

  /** Beyond e^40 every missed event is too large, and the exponent must stay finite. */
  private static final double MOST = 40;

  private final Model model;
  private final TileLayout layout;
  private final Workspace tiles = new Workspace(ScalarKernel.INSTANCE, LANES);
  private final Motion motion;
  private final Functions.Evaluator functions;
  private final int point;
  private final int weight;
  private final int estimate;

  /** For each lane, the time that it stands for, as a part of what an even share would be. */
  private final int durations;

  private Amplification(Model model, double[] typical) {
    this.model = model;
    this.layout = model.layout();
    this.motion = model.dynamics().bind(tiles);
    this.functions = model.functions().bind(tiles);
    int start = model.startIn(tiles);
    this.point = tiles.pushZeros(layout.pointRows());
    this.weight = tiles.pushZeros(model.dimension());
    this.estimate = tiles.pushZeros(model.quantities().rows() + model.unknowns());
    int path = tiles.push(model.dynamics().pathRows());
    double root = Math.sqrt(model.remaining() / 2);
    tiles.fill(tiles.row(path, Rows.ROOT), 1, root);
    tiles.fill(tiles.row(point, Rows.ROOT), 1, root);
    this.durations = tiles.constant(1);
    TimeChange change = model.windows().timeChange();
    if (change != null) {
      spreadOverWindows(change, start, path);
    }
    tiles.seed(StreamKey.of(0));
    motion.draw(start, path);
    motion.move(start, path, point);
    if (model.traits().readsGradient()) {
      // Of a second path, since b depends on where the first one ended.
      motion.draw(point, path);
      motion.move(point, path, tiles.pushZeros(layout.pointRows()));
      motion.addWeight(point, path, 0, tiles.one(), weight);
    }
    for (int k = 0; k < typical.length; k++) {
      tiles.fill(tiles.row(estimate, k), 1, typical[k]);
      if (layout.nonlocal()) {
        tiles.fill(tiles.row(estimate, layout.secondValuesRow() + k), 1, typical[k]);
        tiles.copy(point, tiles.row(point, layout.secondPointRow()), layout.secondPointRow());
      }
    }
  }

  /**
   * Half the time may lie in a window of f, or miss them all. So the lanes take times where f acts.
   */
  private void spreadOverWindows(TimeChange change, int start, int path) {
    for (int lane = 0; lane < LANES; lane++) {
      double part = (lane + 0.5) / LANES;
      tiles.set(path, Rows.ROOT, lane, Math.sqrt(part));
      tiles.set(point, Rows.ROOT, lane, Math.sqrt(1 - part));
    }
    tiles.fill(durations, 1, 1 / model.remaining());
    change.changeBack(tiles, start, path, point, durations);
  }

  /** The exponent, given the typical value of each g and the size of the largest event. */
  static double growth(Model model, double[] typical, double event) {
    try {
      return Math.min(MOST, new Amplification(model, typical).exponent(event));
    } catch (NumericalFailure reportedByTheRunIfReal) {
      return 0;
    }
  }

  private double exponent(double event) {
    double slope = 0;
    double drift = 0;
    for (int k = 0; k < model.unknowns(); k++) {
      int value = tiles.row(estimate, k);
      for (double change : new double[] {SMALL * event, -SMALL * event, event, -event}) {
        // A negative slope makes levels as large as a positive one, so small changes count by size.
        slope =
            Math.max(slope, typicalSlope(value, tiles.one(), 1, change, Math.abs(change) < event));
      }
      if (model.traits().readsGradient()) {
        drift =
            Math.max(
                drift,
                typicalSlope(
                    tiles.row(estimate, model.quantities().gradientRow(k)),
                    weight,
                    model.dimension(),
                    SMALL * event,
                    true));
      }
    }
    // b·Z has the standard deviation |σ⁻¹b|/√(T/2), and the median of its size is 0.67 of that.
    double shift = model.remaining() * drift / (0.67 * Math.sqrt(2));
    return model.remaining() * slope + shift * (Math.max(DISTANCE, shift) - shift / 2);
  }

  /** The median over the lanes of the largest slope of any f along a direction. */
  private double typicalSlope(int rows, int direction, int count, double change, boolean unsigned) {
    int saved = tiles.push(count);
    int before = tiles.push(model.quantities().rows());
    int after = tiles.push(model.quantities().rows());
    tiles.copy(rows, saved, count);
    functions.f(point, estimate, before, LANES);
    tiles.addScaled(rows, direction, tiles.constant(change), count);
    functions.f(point, estimate, after, LANES);
    tiles.copy(saved, /* out= */ rows, /* rows= */ count);
    double[] slopes = new double[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      for (int k = 0; k < model.unknowns(); k++) {
        double slope =
            (tiles.get(after, k, lane) - tiles.get(before, k, lane))
                / change
                * tiles.get(durations, 0, lane);
        slopes[lane] =
            Double.isFinite(slope)
                ? Math.max(slopes[lane], unsigned ? Math.abs(slope) : slope)
                : slopes[lane];
      }
    }
    tiles.pop(saved);
    Arrays.sort(slopes);
    return slopes[LANES / 2];
  }
}
