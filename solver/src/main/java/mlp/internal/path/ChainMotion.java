package mlp.internal.path;

import java.util.List;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.JumpNoise;
import mlp.internal.step.Rows;
import mlp.internal.step.TimeGrid;
import org.jspecify.annotations.Nullable;

/** Walks a chain forwards, and sweeps it backwards for gradients. */
final class ChainMotion implements Motion {
  private final ChainDynamics chain;
  private final Workspace tiles;
  private final int dimension;
  private final int steps;
  private final int noiseRows;
  private final int firstNoise;
  private final int firstState;
  private final TimeGrid.Clocks clocks;
  private final JumpNoise.Drawer drawer;
  private final Routine step;
  private final @Nullable Routine merger;
  private final List<Routine> pullbacks;
  private final List<Routine> weights;
  private final int minusOne;

  ChainMotion(ChainDynamics chain, Workspace tiles) {
    this.chain = chain;
    this.tiles = tiles;
    this.dimension = chain.dimension;
    this.steps = chain.grid.steps();
    this.noiseRows = chain.noise.rows();
    this.firstNoise = Rows.OWN + chain.grid.rows();
    this.firstState = firstNoise + steps * noiseRows;
    this.clocks = chain.grid.bind(tiles);
    this.drawer = chain.noise.bind(tiles);
    this.step = chain.step.bind(tiles);
    this.merger = chain.merger == null ? null : chain.merger.bind(tiles);
    this.pullbacks = chain.pullbacks.stream().map(program -> program.bind(tiles)).toList();
    this.weights = chain.weights.stream().map(program -> program.bind(tiles)).toList();
    this.minusOne = tiles.constant(-1);
  }

  @Override
  public void draw(int from, int path) {
    clocks.start(from, path, tiles.row(path, Rows.OWN));
    for (int k = 0; k < steps; k++) {
      if (merger == null) {
        drawer.draw(path, noise(path, k));
      } else {
        int first = tiles.push(noiseRows);
        int second = tiles.push(noiseRows);
        drawer.draw(path, first);
        drawer.draw(path, second);
        merger.run(clock(path, k), first, second, noise(path, k), 0);
        tiles.pop(first);
      }
    }
  }

  @Override
  public void mirror(int path) {
    for (int k = 0; k < steps; k++) {
      tiles.map(Op.MULTIPLY, noise(path, k), noise(path, k), ~minusOne, chain.noise.normals());
    }
  }

  @Override
  public void move(int from, int path, int to) {
    tiles.copy(tiles.row(from, Rows.X), state(path, 0), dimension);
    if (chain.hasFactor()) {
      tiles.fill(tiles.row(state(path, 0), dimension), chain.factorRows, 1);
      tiles.fill(tiles.row(state(path, 0), dimension + chain.factorRows), chain.factorRows, 0);
    }
    for (int k = 0; k < steps; k++) {
      step.run(state(path, k), clock(path, k), noise(path, k), 0, state(path, k + 1));
    }
    tiles.copy(state(path, steps), tiles.row(to, Rows.X), dimension);
  }

  @Override
  public int factors(int path) {
    return tiles.row(state(path, steps), dimension);
  }

  @Override
  public void addWeight(int from, int path, int unknown, int scale, int out) {
    int adjoint = tiles.pushZeros(dimension + 2);
    tiles.fill(tiles.row(adjoint, dimension), 1, 1);
    tiles.addScaled(out, sweep(weights, unknown, path, adjoint), scale, dimension);
    tiles.pop(adjoint);
  }

  @Override
  public void addPullback(
      int from, int path, int to, int unknown, int gradient, int seeds, int out) {
    int adjoint = tiles.push(dimension + 2);
    if (chain.hasFactor()) {
      tiles.map(Op.MULTIPLY, adjoint, gradient, ~tiles.row(factors(path), unknown), dimension);
      tiles.copy(seeds, tiles.row(adjoint, dimension), 2);
    } else {
      tiles.copy(gradient, adjoint, dimension);
    }
    tiles.add(out, sweep(pullbacks, unknown, path, adjoint), dimension);
    tiles.pop(adjoint);
  }

  /** Returns the adjoint at the start, in the tile that it was given or in one that it pushes. */
  private int sweep(List<Routine> routines, int unknown, int path, int adjoint) {
    Routine routine = routines.get(chain.hasFactor() ? unknown : 0);
    int in = adjoint;
    int out = tiles.push(dimension + 2);
    for (int k = steps - 1; k >= 0; k--) {
      routine.run(state(path, k), clock(path, k), noise(path, k), in, out);
      int written = out;
      out = in;
      in = written;
    }
    return in;
  }

  @Override
  public double[] lastFiniteState(int from, int path, int lane) {
    return EulerMotion.lastFinite(tiles, from, path, lane, steps, k -> state(path, k), dimension);
  }

  private int clock(int path, int k) {
    return clocks.at(tiles.row(path, Rows.OWN), k);
  }

  private int noise(int path, int k) {
    return tiles.row(path, firstNoise + k * noiseRows);
  }

  private int state(int path, int k) {
    return tiles.row(path, firstState + k * chain.stateRows());
  }
}
