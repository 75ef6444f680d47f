package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.law.OrnsteinUhlenbeck;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.Sde;
import mlp.internal.spec.Key;
import org.jspecify.annotations.Nullable;

/**
 * All jumps of a path one by one, each at its own time, until no lane has another. That is exact
 * for any size, and under mean reversion. The noise is their sum, as it stands at the end of the
 * path.
 *
 * <p>The random numbers that it takes vary from tile to tile, but only with the tile's own stream.
 * It counts those of the expected jumps.
 */
public final class ArrivingJumps implements JumpNoise {
  // The arguments of its programs.
  private static final int PATH = 0;
  private static final int SUM = 1;
  private static final int ARRIVALS = 2;
  private static final int DRAWN = 3;
  private static final int PENDING = 4;

  private final Jumps jumps;
  private final int dimension;
  private final int draws;
  private final Program start;
  private final Program arrive;
  private final Program jump;

  /** The compensation is the drift that makes up for the jumps. */
  public ArrivingJumps(Jumps jumps, Sde sde, double[] compensation, double remaining) {
    this.jumps = jumps;
    this.dimension = sde.dimension;
    this.draws =
        jumps.clocks()
            + (int) Math.ceil(jumps.fastest() * remaining) * (jumps.clocks() + jumps.size().rows());
    Graph graph = new Graph();
    Node zero = graph.constant(0);
    Node root = graph.argument(PATH, Rows.ROOT, Node.SCALAR);
    Node duration = graph.multiply(root, root);
    Node rate = graph.coefficients(sde.values(Key.RATE));
    Node sum = graph.argument(SUM, 0, dimension);
    Node arrivals = jumps.perClock(graph, ARRIVALS, 0);

    Node exponent = graph.times(graph.multiply(-1, duration), rate);
    Node lasting = OrnsteinUhlenbeck.meanDecay(graph, exponent, graph.map(Op.EXP, exponent));
    start =
        Program.of(graph)
            .set(
                sum,
                graph.times(graph.multiply(duration, lasting), graph.coefficients(compensation)))
            .set(arrivals, zero)
            .compile();

    Node next = graph.add(arrivals, jumps.waits(graph, jumps.perClock(graph, DRAWN, 0)));
    Node pending = graph.map(Op.LESS, next, duration);
    arrive =
        Program.of(graph)
            .set(arrivals, next)
            .set(graph.argument(PENDING, 0, Node.SCALAR), graph.total(pending, 1))
            .compile();

    Node since = graph.map(Op.MAX, graph.subtract(duration, arrivals), zero);
    Node left = graph.map(Op.EXP, graph.times(graph.multiply(-1, since), rate));
    Node size = graph.multiply(left, jumps.size().at(graph, zero, zero, DRAWN, 0));
    jump = Program.of(graph).add(sum, graph.map(Op.SELECT, since, size, zero)).compile();
  }

  @Override
  public int rows() {
    return dimension;
  }

  @Override
  public int normals() {
    return 0;
  }

  @Override
  public int draws() {
    return draws;
  }

  @Override
  public void apply(Step step) {
    step.shift(step.graph.argument(Transition.NOISE, step.noise.jumpRow(), dimension));
  }

  @Override
  public Drawer bind(Workspace tiles, @Nullable TiltedJumps tilted) {
    Routine starting = start.bind(tiles);
    Routine arriving = arrive.bind(tiles);
    Routine jumping = jump.bind(tiles);
    return (path, noise) -> {
      int arrivals = tiles.push(jumps.clocks());
      int drawn = tiles.push(Math.max(jumps.clocks(), jumps.size().rows()));
      int pending = tiles.push(1);
      int duration = tiles.push(1);
      starting.run(path, noise, arrivals);
      if (tilted != null) {
        tiles.map(Op.MULTIPLY, duration, path, path, 1);
        tilted.expose(path);
      }
      tiles.beginDetour();
      while (true) {
        if (tilted == null) {
          jumps.drawClocks(tiles, drawn);
        } else {
          tilted.drawClocks(drawn);
        }
        arriving.run(path, noise, arrivals, drawn, pending);
        if (!isAnySet(tiles, pending)) {
          break;
        }
        if (tilted == null) {
          jumps.size().draw(tiles, drawn);
        } else {
          tilted.drawMarksWhere(arrivals, ~duration, drawn);
        }
        jumping.run(path, noise, arrivals, drawn, pending);
      }
      tiles.endDetour();
      tiles.pop(arrivals);
    };
  }

  /** Looking at the cells also tells a tape that this sample cannot be fused. */
  private static boolean isAnySet(Workspace tiles, int row) {
    boolean any = false;
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      any |= tiles.get(row, 0, lane) > 0;
    }
    return any && !tiles.isRecording();
  }
}
