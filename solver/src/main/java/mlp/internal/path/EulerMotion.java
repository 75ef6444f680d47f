package mlp.internal.path;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.Rows;

/** Walks an Euler path forwards, and sweeps it backwards for gradients at O(d) a step. */
final class EulerMotion implements Motion {
  private final Workspace tiles;
  private final int dimension;
  private final int steps;
  private final boolean pairsNoise;
  private final Routine step;
  private final Routine pullback;
  private final Routine weight;

  private final int rootHalf;
  private final int minusOne;

  EulerMotion(EulerDynamics dynamics, Workspace tiles) {
    this.tiles = tiles;
    this.dimension = dynamics.dimension;
    this.steps = dynamics.steps;
    this.pairsNoise = dynamics.pairsNoise;
    this.step = dynamics.step.bind(tiles);
    this.pullback = dynamics.pullback.bind(tiles);
    this.weight = dynamics.weight.bind(tiles);

    this.rootHalf = tiles.constant(Math.sqrt(0.5));
    this.minusOne = tiles.constant(-1);
  }

  @Override
  public void mirror(int path) {
    tiles.map(Op.MULTIPLY, path, path, minusOne, 1);
  }

  @Override
  public void draw(int from, int path) {
    tiles.normals(noise(path, 0), (pairsNoise ? 2 : 1) * steps * dimension);
    for (int k = 0; pairsNoise && k < steps; k++) {
      tiles.map(Op.ADD, noise(path, k), noise(path, 2 * k), noise(path, 2 * k + 1), dimension);
      tiles.map(Op.MULTIPLY, noise(path, k), noise(path, k), ~rootHalf, dimension);
    }
  }

  @Override
  public void move(int from, int path, int to) {
    int clock = pushClock(from, path);
    for (int k = 0; k < steps; k++) {
      run(step, clock, from, path, k, k + 1 < steps ? state(from, path, k + 1) : tiles.row(to, 1));
    }
    tiles.pop(clock);
  }

  @Override
  public void addWeight(int from, int path, int unknown, int scale, int out) {
    int sum = tiles.pushZeros(dimension);
    sweep(weight, from, path, sum);
    tiles.addScaled(out, sum, scale, dimension);
    tiles.pop(sum);
  }

  @Override
  public void addPullback(
      int from, int path, int to, int unknown, int gradient, int seeds, int out) {
    sweep(pullback, from, path, gradient);
    tiles.add(out, gradient, dimension);
  }

  @Override
  public double[] lastFiniteState(int from, int path, int lane) {
    return lastFinite(tiles, from, path, lane, steps, k -> state(from, path, k), dimension);
  }

  /** As {@link #lastFiniteState}, given the state before each step. It takes the steps as equal. */
  static double[] lastFinite(
      Workspace tiles, int from, int path, int lane, int steps, IntUnaryOperator state, int d) {
    double[] x = new double[d];
    int k = 0;
    while (k + 1 < steps
        && Arrays.stream(tiles.readLane(state.applyAsInt(k + 1), lane, x))
            .allMatch(Double::isFinite)) {
      k++;
    }
    double start = tiles.get(from, Rows.ROOT, lane);
    double root = tiles.get(path, Rows.ROOT, lane);
    return DoubleStream.concat(
            DoubleStream.of(start * start - root * root * k / steps),
            Arrays.stream(tiles.readLane(state.applyAsInt(k), lane, x)))
        .toArray();
  }

  private void sweep(Routine routine, int from, int path, int adjoint) {
    int clock = pushClock(from, path);
    for (int k = steps - 1; k >= 0; k--) {
      run(routine, clock, from, path, k, adjoint);
    }
    tiles.pop(clock);
  }

  private int pushClock(int from, int path) {
    int clock = tiles.push(3);
    tiles.copy(from, clock, 1);
    tiles.copy(path, tiles.row(clock, 1), 1);
    return clock;
  }

  private void run(Routine routine, int clock, int from, int path, int k, int out) {
    tiles.fill(tiles.row(clock, 2), 1, k);
    routine.run(state(from, path, k), clock, noise(path, k), out, 0);
  }

  private int noise(int path, int k) {
    return tiles.row(path, 1 + k * dimension);
  }

  private int state(int from, int path, int k) {
    return k == 0 ? tiles.row(from, 1) : noise(path, steps + k);
  }
}
