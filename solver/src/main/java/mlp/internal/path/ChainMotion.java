package mlp.internal.path;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.JumpNoise;
import mlp.internal.step.Rows;
import mlp.internal.step.TimeGrid;
import org.jspecify.annotations.Nullable;

/**
 * Walks a chain forwards, and sweeps it backwards for gradients, a <em>segment</em> of steps at a
 * time. Its subclasses say where the segments are kept.
 */
abstract class ChainMotion implements Motion {
  // What the program of the times gives: the roots of a step's two halves, or its own, and T − t.
  private static final int SECOND_ROOT = 1;
  private static final int REMAINING = 2;

  final ChainDynamics chain;
  final Workspace tiles;
  final int stateRows;

  /** The first of a path's rows that are left to the subclass. */
  final int freeRow;

  /** Null if the paths follow their own law. */
  final @Nullable Steering steering;

  private final int dimension;
  private final int length;
  private final int noiseRows;
  private final TimeGrid.Clocks clocks;
  private final JumpNoise.Drawer drawer;
  private final Routine times;
  private final List<StepPrograms.Routines> kinds;
  private final @Nullable Routine merger;

  private final int minusOne;

  ChainMotion(ChainDynamics chain, Workspace tiles) {
    this.chain = chain;
    this.tiles = tiles;
    this.stateRows = chain.stateRows();
    this.freeRow = chain.freeRow();
    this.steering = chain.tilting() == null ? null : new Steering(chain, chain.tilting(), tiles);
    this.dimension = chain.dimension();
    this.length = chain.segmentSteps();
    this.noiseRows = chain.noise().rows();
    this.clocks = chain.grid().bind(tiles);
    this.drawer = chain.noise().bind(tiles, steering == null ? null : steering.jumps);
    this.times = times(chain).bind(tiles);
    this.kinds = chain.kinds().stream().map(kind -> kind.bind(tiles)).toList();
    this.merger = chain.merger() == null ? null : chain.merger().bindFused(tiles);

    this.minusOne = tiles.constant(-1);
  }

  private static Program times(ChainDynamics chain) {
    Graph graph = new Graph();
    TimeGrid.Tick tick = chain.grid().tick(graph, 0);
    Program.Builder program =
        Program.of(graph).set(graph.argument(1, REMAINING, Node.SCALAR), tick.remaining());
    Node first = graph.argument(1, 0, Node.SCALAR);
    if (chain.merger() == null) {
      return program.set(first, tick.root()).compile();
    }
    Node rest = graph.subtract(graph.multiply(tick.root(), tick.root()), tick.firstHalf());
    return program
        .set(first, graph.map(Op.SQRT, tick.firstHalf()))
        .set(
            graph.argument(1, SECOND_ROOT, Node.SCALAR),
            graph.map(Op.SQRT, graph.map(Op.MAX, rest, graph.constant(0))))
        .compile();
  }

  /** The last state of a path that has moved. */
  abstract int lastState(int path);

  /** The tile of one segment of a path that has moved, which it may push. */
  abstract int segment(int path, int index);

  final void startClock(int from, int path) {
    clocks.start(from, path, tiles.row(path, Rows.OWN));
  }

  final void drawSegment(int path, int index, int segment) {
    int count = stepsIn(index);
    if (chain.drawsAtOnce() && merger == null) {
      tiles.normals(segment, count * noiseRows);
      return;
    }
    int roots = tiles.push(REMAINING + 1);
    int halves = tiles.push(merger == null ? 0 : 2 * noiseRows * (chain.drawsAtOnce() ? count : 1));
    if (chain.drawsAtOnce()) {
      tiles.normals(halves, 2 * count * noiseRows);
    }
    for (int k = 0; k < count; k++) {
      if (chain.noise().jumps() != null) {
        times.run(clock(path, index, k), roots, 0);
      }
      int early = tiles.row(halves, chain.drawsAtOnce() ? 2 * k * noiseRows : 0);
      int late = tiles.row(early, noiseRows);
      if (merger == null) {
        drawer.draw(roots, noise(segment, k));
        continue;
      } else if (!chain.drawsAtOnce()) {
        drawer.draw(roots, early);
        drawer.draw(tiles.row(roots, SECOND_ROOT), late);
      }
      merger.run(clock(path, index, k), early, late, 0, noise(segment, k));
    }
    tiles.pop(roots);
  }

  final void mirrorSegment(int index, int segment) {
    for (int k = 0; k < stepsIn(index); k++) {
      tiles.map(
          Op.MULTIPLY, noise(segment, k), noise(segment, k), ~minusOne, chain.noise().normals());
    }
  }

  final void gatherSegment(Steering tilted, int path, int index, int segment) {
    for (int k = 0; k < stepsIn(index); k++) {
      tilted.gather(path, index * length + k, clock(path, index, k), noise(segment, k));
    }
  }

  /** As {@link Steering#push}, if the paths are tilted. */
  final void pushSegment(int path, int index, int segment, boolean back) {
    for (int k = 0; steering != null && k < stepsIn(index); k++) {
      steering.push(path, index * length + k, clock(path, index, k), noise(segment, k), back);
    }
  }

  /** Sets a state to the point's x, with Γ = 1 and S = 0 unless the path is tilted. */
  final void startState(int from, int path, int state) {
    int factorRows = chain.programs().factorRows();
    tiles.copy(tiles.row(from, Rows.X), state, dimension);
    if (steering != null) {
      steering.startFactors(path, tiles.row(state, dimension), factorRows);
    } else if (factorRows > 0) {
      tiles.fill(tiles.row(state, dimension), factorRows, 1);
      tiles.fill(tiles.row(state, dimension + factorRows), factorRows, 0);
    }
  }

  /** From the segment's first state, with its noise. Returns its last state. */
  final int walkSegment(int path, int index, int segment) {
    int count = stepsIn(index);
    for (int k = 0; k < count; k++) {
      routines(index, k)
          .step()
          .run(
              state(segment, k),
              clock(path, index, k),
              noise(segment, k),
              0,
              state(segment, k + 1));
    }
    return state(segment, count);
  }

  @Override
  public final int factors(int path) {
    return tiles.row(lastState(path), dimension);
  }

  @Override
  public final void addWeight(int from, int path, int unknown, int scale, int out) {
    int adjoint = tiles.pushZeros(dimension + 2);
    tiles.fill(tiles.row(adjoint, dimension), 1, 1);
    tiles.addScaled(
        out, sweep(StepPrograms.Routines::weights, unknown, path, adjoint), scale, dimension);
    tiles.pop(adjoint);
  }

  @Override
  public final void addPullback(
      int from, int path, int to, int unknown, int gradient, int seeds, int out) {
    int adjoint = tiles.push(dimension + 2);
    if (chain.hasFactor()) {
      tiles.map(Op.MULTIPLY, adjoint, gradient, ~tiles.row(factors(path), unknown), dimension);
      tiles.copy(seeds, tiles.row(adjoint, dimension), 2);
    } else {
      tiles.copy(gradient, adjoint, dimension);
    }
    tiles.add(out, sweep(StepPrograms.Routines::pullbacks, unknown, path, adjoint), dimension);
    if (chain.hasFactor() && chain.dated() != null && chain.dated().weighsGains()) {
      tiles.fill(adjoint, dimension + 1, 0);
      tiles.copy(tiles.row(seeds, 1), tiles.row(adjoint, dimension + 1), 1);
      tiles.add(out, sweep(StepPrograms.Routines::weights, unknown, path, adjoint), dimension);
    }
    tiles.pop(adjoint);
  }

  /** Returns the adjoint at the start, in the tile that it was given or in one that it pushes. */
  private int sweep(
      Function<StepPrograms.Routines, List<Routine>> which, int unknown, int path, int adjoint) {
    int in = adjoint;
    int out = tiles.push(dimension + 2);
    int top = tiles.push(0);
    for (int index = chain.segments() - 1; index >= 0; index--) {
      int segment = segment(path, index);
      for (int k = stepsIn(index) - 1; k >= 0; k--) {
        Routine routine = which.apply(routines(index, k)).get(chain.hasFactor() ? unknown : 0);
        routine.run(state(segment, k), clock(path, index, k), noise(segment, k), in, out);
        int written = out;
        out = in;
        in = written;
      }
      tiles.pop(top);
    }
    return in;
  }

  @Override
  public final double[] lastFiniteState(int from, int path, int lane) {
    double[] found = new double[1 + dimension];
    double[] x = new double[dimension];
    int roots = tiles.push(REMAINING + 1);
    boolean finite = true;
    for (int index = 0; finite && index < chain.segments(); index++) {
      int segment = segment(path, index);
      for (int k = 0; finite && k < stepsIn(index); k++) {
        times.run(clock(path, index, k), roots, 0);
        found[0] = tiles.get(roots, REMAINING, lane);
        System.arraycopy(tiles.readLane(state(segment, k), lane, x), 0, found, 1, dimension);
        tiles.readLane(state(segment, k + 1), lane, x);
        finite = Arrays.stream(x).allMatch(Double::isFinite);
      }
      tiles.pop(tiles.row(roots, REMAINING + 1));
    }
    tiles.pop(roots);
    return found;
  }

  @Override
  public final double @Nullable [] arrivalAtFailedDate(int path, int lane) {
    DatedSteps dated = chain.dated();
    int arrival = tiles.push(stateRows);
    double[] state = new double[stateRows];
    IntPredicate finite =
        tile -> Arrays.stream(tiles.readLane(tile, lane, state)).allMatch(Double::isFinite);
    double[] found = null;
    for (int index = 0; dated != null && found == null && index < chain.segments(); index++) {
      int segment = segment(path, index);
      for (int k = 0; found == null && k < stepsIn(index); k++) {
        int date = dated.grid().dateAfter(index * length + k);
        kinds
            .get(0)
            .step()
            .run(state(segment, k), clock(path, index, k), noise(segment, k), 0, arrival);
        if (date >= 0 && !finite.test(state(segment, k + 1)) && finite.test(arrival)) {
          found =
              DoubleStream.concat(
                      DoubleStream.of(dated.grid().date(date)), Arrays.stream(state, 0, dimension))
                  .toArray();
        }
      }
      tiles.pop(tiles.row(arrival, stateRows));
    }
    tiles.pop(arrival);
    return found;
  }

  private StepPrograms.Routines routines(int index, int k) {
    return kinds.get(chain.kindOf(index * length + k));
  }

  private int stepsIn(int index) {
    return Math.min(length, chain.grid().steps() - index * length);
  }

  private int clock(int path, int index, int k) {
    return clocks.at(tiles.row(path, Rows.OWN), index * length + k);
  }

  private int noise(int segment, int k) {
    return tiles.row(segment, k * noiseRows);
  }

  final int state(int segment, int k) {
    return tiles.row(segment, length * noiseRows + k * stateRows);
  }
}
