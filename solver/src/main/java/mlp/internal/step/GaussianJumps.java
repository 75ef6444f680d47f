package mlp.internal.step;

import java.util.Collections;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Jumps;

/**
 * All jumps of a path at once, where the size is normal: N of them add up to N·mean + √N·(size −
 * mean). The noise is the count for each clock, and then the marks.
 *
 * @param compensation the drift that makes up for the jumps
 */
public record GaussianJumps(Jumps jumps, double[] compensation, double remaining)
    implements JumpNoise {
  /** No uniform number is closer to 1 than this, so the count needs no further terms. */
  private static final double RESOLUTION = 0x1p-34;

  @Override
  public int rows() {
    return 1 + draws();
  }

  @Override
  public int draws() {
    return jumps.clocks() + jumps.size().rows();
  }

  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    int slot = Transition.NOISE;
    int row = step.noise.jumpRow();
    Node zero = graph.constant(0);
    Node count = jumps.perClock(graph, slot, row + 1);
    Node root = graph.map(Op.SQRT, count);
    Expression formula = jumps.size().expression();
    Node[] zeros = Collections.nCopies(formula.variables().size(), zero).toArray(Node[]::new);
    Node mean = graph.rounded(formula.at(graph, zeros));
    Node size = jumps.size().at(graph, zero, zero, slot, row + 1 + jumps.clocks());
    Node drift =
        graph.times(graph.argument(slot, row, Node.SCALAR), graph.coefficients(compensation));
    step.shift(
        graph.add(
            graph.multiply(root, size),
            graph.add(graph.times(graph.subtract(count, root), mean), drift)));
  }

  /** Takes the path and the noise, and turns uniform numbers into Poisson counts by inversion. */
  private Program counter() {
    Graph graph = new Graph();
    Node root = graph.argument(0, Rows.ROOT, Node.SCALAR);
    Node duration = graph.multiply(root, root);
    Node uniform = jumps.perClock(graph, 1, 1);
    Node expected = graph.multiply(duration, graph.coefficients(jumps.rates()));
    Node chance = graph.map(Op.EXP, graph.multiply(-1, expected));
    Node cumulated = chance;
    Node count = graph.constant(0);
    double most = jumps.fastest() * remaining;
    double term = StrictMath.exp(-most);
    double tail = -StrictMath.expm1(-most);
    for (int n = 1; tail > RESOLUTION; n++) {
      count = graph.add(count, graph.map(Op.LESS, cumulated, uniform));
      chance = graph.multiply(chance, graph.multiply(1.0 / n, expected));
      cumulated = graph.add(cumulated, chance);
      term *= most / n;
      tail -= term;
    }
    return Program.of(graph)
        .set(graph.argument(1, 0, Node.SCALAR), duration)
        .set(uniform, count)
        .compile();
  }

  @Override
  public Drawer bind(Workspace tiles) {
    Routine counting = counter().bind(tiles);
    return (path, noise) -> {
      jumps.drawClocks(tiles, tiles.row(noise, 1));
      jumps.size().draw(tiles, tiles.row(noise, 1 + jumps.clocks()));
      counting.run(path, noise, 0);
    };
  }
}
