package mlp.internal.exercise;

import java.util.Arrays;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;

/**
 * The points on which a rule is fitted: paths that reach further than true ones. They have wider
 * noise, more jumps and a scattered start. It keeps them at every √steps-th node, and walks again
 * to those between.
 */
final class Cloud {
  /** Tuned: the widest noise. A spline is local, so far points cost it nothing near the others. */
  private static final double WIDEST_FOR_SPLINE = 2.2;

  private static final double WIDEST_FOR_NETWORK = 1.6;

  /** Tuned: the start is scattered by so many steps, each of this part of the remaining time. */
  private static final int SCATTERING_STEPS = 4;

  private static final double SCATTERING = 1.0 / 16;

  /** Tuned: every other tile has at least so many jumps on a path, on average. */
  private static final double LEAST_JUMPS = 1.5;

  private final Model model;
  private final Schedule schedule;
  private final Stepper stepper;
  private final Guess guess;
  private final Workspace tiles;
  private final StreamKey key;
  private final boolean network;
  private final int stride;
  private final int x;
  private final int widths;

  /** Indexed [kept node][tile], and then as a tile is. */
  private final double[][][] kept;

  /** The same for the nodes from one kept node up to the next. */
  private final double[][][] stretch;

  private int firstOfStretch = -1;

  Cloud(
      Model model,
      Schedule schedule,
      Stepper stepper,
      Guess guess,
      Design design,
      Workspace tiles,
      StreamKey key) {
    this.model = model;
    this.schedule = schedule;
    this.stepper = stepper;
    this.guess = guess;
    this.tiles = tiles;
    this.key = key;
    this.network = design.network();
    this.stride = (int) Math.ceil(Math.sqrt(schedule.steps()));
    this.x = tiles.push(model.dimension());
    this.widths = tiles.push(1);
    int count = (design.points() + tiles.lanes() - 1) / tiles.lanes();
    this.kept = new double[(schedule.steps() - 1) / stride + 1][count][];
    this.stretch = new double[stride][count][];
  }

  int tiles() {
    return kept[0].length;
  }

  void walk(Runnable checkCancelled) {
    for (int tile = 0; tile < tiles(); tile++) {
      checkCancelled.run();
      scatter(tile);
      for (int node = 0; node < (kept.length - 1) * stride; node++) {
        if (node % stride == 0) {
          kept[node / stride][tile] = read();
        }
        advance(tile, node);
      }
      kept[kept.length - 1][tile] = read();
    }
  }

  /** Writes the points of one tile just before a node. Nodes are asked for from the last on. */
  void load(int node, int tile, int out) {
    int first = node / stride * stride;
    for (int each = 0; first != firstOfStretch && each < tiles(); each++) {
      stretch[0][each] = kept[first / stride][each];
      tiles.write(stretch[0][each], x, tiles.lanes());
      for (int next = first + 1; next <= node; next++) {
        advance(each, next - 1);
        stretch[next - first][each] = read();
      }
    }
    firstOfStretch = first;
    tiles.write(stretch[node - first][tile], out, tiles.lanes());
  }

  private double[] read() {
    return tiles.read(x, model.dimension(), tiles.lanes());
  }

  /** A tile's steps are shorter than the last one's, so the points lie at every scale. */
  private void scatter(int tile) {
    tiles.seed(key.child(tile));
    for (int i = 0; i < model.dimension(); i++) {
      tiles.fill(tiles.row(x, i), 1, model.start()[i]);
    }
    double rank = (tile + 1.0) / tiles();
    double part = network ? rank * rank * rank * rank / SCATTERING_STEPS : rank * rank;
    for (int step = 0; step < SCATTERING_STEPS; step++) {
      stepper.set(model.spec().t(), SCATTERING * part * model.remaining());
      step(tile, SCATTERING * part);
    }
  }

  private void advance(int tile, int node) {
    tiles.seed(key.child(tile).child(node));
    int after = tiles.push(model.dimension());
    guess.afterEvents(node, x, after);
    tiles.copy(after, x, model.dimension());
    tiles.pop(after);
    stepper.set(schedule.times()[node], schedule.duration(node));
    step(tile, schedule.duration(node) / model.remaining());
  }

  /** A point that leaves the finite numbers starts again. */
  private void step(int tile, double partOfTime) {
    double expected = stepper.expectedJumps();
    stepper.startAt(
        x, expected > 0 && tile % 2 == 1 ? Math.max(expected, LEAST_JUMPS * partOfTime) : expected);
    stepper.draw();
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      double rank = (lane + 0.5) / tiles.lanes();
      double width =
          network
              ? 1 + (WIDEST_FOR_NETWORK - 1) * Math.max(0, 4 * rank - 3)
              : 1 + (WIDEST_FOR_SPLINE - 1) * rank * rank;
      tiles.set(widths, 0, lane, width);
    }
    tiles.map(Op.MULTIPLY, stepper.noise, stepper.noise, ~widths, stepper.law.noise.normals());
    stepper.move(false);
    tiles.copy(stepper.end, x, model.dimension());
    double[] point = new double[model.dimension()];
    for (int lane = 0; lane < tiles.lanes() && !tiles.isFinite(x, point.length); lane++) {
      boolean lost = !Arrays.stream(tiles.readLane(x, lane, point)).allMatch(Double::isFinite);
      for (int i = 0; lost && i < point.length; i++) {
        tiles.set(x, i, lane, model.start()[i]);
      }
    }
  }
}
