package mlp.internal.exercise;

import java.util.Arrays;
import java.util.function.Function;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.MarkMeans;
import mlp.internal.operator.Box;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Operator;
import mlp.internal.operator.RandomFormula;
import mlp.internal.operator.Sde;
import org.apache.commons.math3.special.Erf;

/**
 * The jumps of a step, all at its start. They are drawn one by one, so that an inner mean can ask
 * for at least one: a jump that comes once in a thousand steps would else be all of its noise.
 */
final class JumpLaw {
  // The arguments of both programs. The control is t, and then a number for each coordinate.
  private static final int X = 0;
  private static final int MARKS = 1;
  private static final int CONTROL = 2;
  private static final int OUT = 4;

  /** The least uniform number that a stream gives. */
  private static final double EDGE = 0x1p-33;

  /** Derived: the fractional parts of √2, √3 and √5, whose multiples spread evenly together. */
  private static final double[] TURNS = {
    0.41421356237309503, 0.7320508075688772, 0.2360679774997898
  };

  private final Jumps jumps;
  private final int dimension;
  private final double totalRate;
  private final boolean exact;

  /** Its control is the duration. */
  private final Program compensation;

  /** Whether that takes the mean of the marks from one draw of them, which errs at first order. */
  private final boolean sampled;

  /** Its control is 1 for each coordinate that jumps. */
  private final Program jump;

  JumpLaw(Operator operator, Jumps jumps) {
    Sde sde = operator.sde();
    RandomFormula size = jumps.size();
    this.jumps = jumps;
    this.dimension = sde.dimension;
    this.totalRate = Arrays.stream(jumps.rates()).reduce(0, Double::sum);
    double[] mean =
        !jumps.compensated()
            ? new double[dimension]
            : size.readsState()
                ? null
                : MarkMeans.of(size, size.expression(), dimension, sde.chart::relativeChange);
    this.sampled = mean == null;
    this.exact =
        !sampled && !size.readsState() && !sde.isReverting() && operator.boundary() == null;

    Graph graph = new Graph();
    Node x = graph.argument(X, 0, dimension);
    Node control = graph.argument(CONTROL, 1, dimension);
    Node shift = size.at(graph, graph.argument(CONTROL, 0, Node.SCALAR), x, MARKS, 0);
    Node drift =
        jumps.drift(
            graph,
            null,
            mean == null ? sde.chart.relativeChange(graph, shift) : graph.coefficients(mean));
    Function<Node, Program> shifted =
        by ->
            Program.of(graph)
                .set(
                    graph.argument(OUT, 0, dimension),
                    operator.admit(graph, sde.chart.shifted(graph, x, by)))
                .compile();
    this.compensation = shifted.apply(graph.times(control, drift));
    Box walls = operator.absorbingWalls();
    Node moves = walls == null ? control : graph.multiply(walls.contains(graph, x), control);
    this.jump = shifted.apply(graph.map(Op.SELECT, moves, shift, graph.constant(0)));
  }

  private boolean hasLattice() {
    return jumps.size().rows() <= TURNS.length + 1;
  }

  boolean isExact() {
    return exact;
  }

  double expected(double duration) {
    return totalRate * duration;
  }

  /** The law on one thread's tiles. Its methods change a tile of x in place. */
  final class Bound {
    private final Workspace tiles;
    private final Routine compensating;
    private final Routine jumping;
    private final int marks;
    private final int control;
    private final int uniform;
    private final int out;
    private final int[] counts;

    /** A uniform number for each row of the marks, by which the lattice is shifted. */
    private final int shifts;

    Bound(Workspace tiles) {
      this.tiles = tiles;
      this.compensating = compensation.bind(tiles);
      this.jumping = jump.bind(tiles);
      this.marks = tiles.pushZeros(jumps.size().rows());
      this.control = tiles.push(1 + dimension);
      this.uniform = tiles.push(1);
      this.out = tiles.push(dimension);
      this.shifts = tiles.push(hasLattice() ? jumps.size().rows() : 0);
      this.counts = new int[tiles.lanes()];
    }

    void compensate(int x, double t, double duration) {
      if (sampled) {
        jumps.size().draw(tiles, marks);
      }
      tiles.fill(control, 1, t + duration / 2);
      tiles.fill(tiles.row(control, 1), dimension, duration);
      compensating.run(x, marks, control, 0, out);
      tiles.copy(out, x, dimension);
    }

    /**
     * With a Poisson count of this mean.
     *
     * @param samples if above 0, the count is held to at least 1, and the first jump's marks are a
     *     point of a randomly shifted lattice of so many
     */
    void jump(int x, double t, double expected, int index, int samples) {
      tiles.fill(control, 1, t);
      int most = drawCounts(expected, samples > 0);
      for (int done = 0; done < most; done++) {
        tiles.fill(tiles.row(control, 1), dimension, 0);
        if (jumps.clocks() > 1) {
          tiles.uniforms(uniform);
        }
        for (int lane = 0; lane < counts.length; lane++) {
          if (counts[lane] > done) {
            choose(lane);
          }
        }
        if (done == 0 && samples > 0 && hasLattice()) {
          drawOnLattice(index, samples);
        } else {
          jumps.size().draw(tiles, marks);
        }
        jumping.run(x, marks, control, 0, out);
        tiles.copy(out, x, dimension);
      }
    }

    private void drawOnLattice(int index, int samples) {
      int rows = jumps.size().rows();
      for (int row = 0; row < rows; row++) {
        if (index == 0) {
          tiles.uniforms(tiles.row(shifts, row));
        }
        // The last row is the one that a size most often varies with.
        double offset = row == rows - 1 ? (double) index / samples : index * TURNS[row];
        double[] cells = tiles.cells();
        for (int lane = 0; lane < counts.length; lane++) {
          double sum = cells[tiles.row(shifts, row) + lane] + offset;
          double uniform = Math.max(EDGE, Math.min(1 - EDGE, sum - Math.floor(sum)));
          cells[tiles.row(marks, row) + lane] =
              row < jumps.size().normalRows()
                  ? Math.sqrt(2) * Erf.erfInv(2 * uniform - 1)
                  : uniform;
        }
      }
    }

    private void choose(int lane) {
      int clock = 0;
      double left = jumps.clocks() == 1 ? 0 : totalRate * tiles.get(uniform, 0, lane);
      for (; clock < jumps.clocks() - 1 && left > jumps.rates()[clock]; clock++) {
        left -= jumps.rates()[clock];
      }
      for (int i = clock; i < (jumps.clocks() == 1 ? dimension : clock + 1); i++) {
        tiles.set(control, 1 + i, lane, 1);
      }
    }

    /**
     * By exponential waits, of which the first may be held within the step. Returns the largest.
     */
    private int drawCounts(double expected, boolean atLeastOne) {
      Arrays.fill(counts, 0);
      double[] passed = new double[counts.length];
      double chance = -StrictMath.expm1(-expected);
      int most = 0;
      for (boolean goesOn = true; goesOn; most += goesOn ? 1 : 0) {
        tiles.uniforms(uniform);
        if (atLeastOne && most == 0) {
          double[] cells = tiles.cells();
          for (int lane = 0; lane < counts.length; lane++) {
            cells[uniform + lane] = 1 - chance * cells[uniform + lane];
          }
        }
        tiles.map(Op.LOG, uniform, uniform, uniform, 1);
        goesOn = false;
        for (int lane = 0; lane < counts.length; lane++) {
          passed[lane] -= tiles.get(uniform, 0, lane);
          if (passed[lane] < expected || (atLeastOne && most == 0)) {
            counts[lane]++;
            goesOn = true;
          }
        }
      }
      return most;
    }
  }
}
