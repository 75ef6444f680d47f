package mlp.internal.transform.guide.guess;

import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.operator.Box;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.MarkRule;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Sigma;
import org.jspecify.annotations.Nullable;

/** One Euler step of a {@link Cloud}, which is stable under any drift and never loses a path. */
final class CloudStep {
  // The arguments. The noise is that of the diffusion, then the jumps' clocks and their marks.
  private static final int POINT = 0;
  private static final int WIDTH = 1;
  private static final int NOISE = 2;
  private static final int END = 3;

  private final Model model;
  private final Operator operator;
  private final double duration;
  private final Workspace tiles;
  private final Routine routine;
  private final Graph graph = new Graph();
  private final Node t = Cloud.time(graph);

  CloudStep(Model model, @Nullable Expression drift, double duration, Workspace tiles) {
    this.model = model;
    this.operator = model.operator();
    this.duration = duration;
    this.tiles = tiles;
    Sde sde = operator.sde();
    Node x = graph.argument(POINT, 1, sde.dimension);
    Node width = graph.argument(WIDTH, 0, Node.SCALAR);
    Sigma sigma = sde.volatility.at(graph, t, x);
    Node noise =
        graph.multiply(
            graph.multiply(Math.sqrt(duration), width), graph.argument(NOISE, 0, sde.factors()));
    Node ito =
        graph.times(
            graph.constant(-sde.chart.curvature() * duration / 2),
            sigma.variances(graph, sde.dimension));
    Node shift =
        graph.add(
            graph.add(damped(x, drift), ito), graph.add(sigma.apply(graph, noise), jump(x, width)));
    Node end = operator.admit(graph, sde.chart.shifted(graph, x, shift));
    Box walls = operator.absorbingWalls();
    end = walls == null ? end : sde.chart.toX(graph, walls.clamp(graph, sde.chart.toY(graph, end)));
    this.routine =
        Program.of(graph).set(graph.argument(END, 0, sde.dimension), end).compile().bind(tiles);
  }

  /** The move m of the drift, over 1 + (m − m′)/m if the drift at its end gives a smaller m′. */
  private Node damped(Node x, @Nullable Expression drift) {
    Node move = move(x, drift);
    Node change = graph.subtract(move, move(operator.sde().chart.shifted(graph, x, move), drift));
    Node square = graph.add(graph.multiply(move, move), graph.constant(Double.MIN_NORMAL));
    Node stiffness = graph.map(Op.MAX, graph.multiply(move, change), graph.constant(0));
    return graph.multiply(move, graph.divide(square, graph.add(square, stiffness)));
  }

  private Node move(Node x, @Nullable Expression drift) {
    Sde sde = operator.sde();
    Node speed =
        graph.add(
            sde.drift(graph, t, x), drift == null ? graph.constant(0) : drift.at(graph, t, x));
    return graph.multiply(duration, graph.divide(speed, sde.chart.slope(graph, x)));
  }

  /** At most one for each clock, so it stands for the sum where a step has several. */
  private Node jump(Node x, Node width) {
    Jumps jumps = operator.jumps();
    if (jumps == null) {
      return graph.constant(0);
    }
    int row = operator.sde().factors();
    Node expected = graph.multiply(duration, graph.coefficients(jumps.rates()));
    Node one = graph.constant(1);
    Node arrives =
        graph.map(
            Op.LESS,
            jumps.perClock(graph, NOISE, row),
            graph.multiply(expected, graph.multiply(width, width)));
    Node mean = new MarkRule(jumps.size()).mean(graph, t, x, MarkRule.fixed(graph), size -> size);
    Node size = jumps.size().at(graph, t, x, NOISE, row + jumps.clocks());
    Node spread =
        graph.multiply(
            graph.map(Op.SQRT, graph.map(Op.MAX, expected, one)), graph.subtract(size, mean));
    Node net =
        graph.subtract(
            graph.multiply(arrives, graph.map(Op.MAX, expected, one)),
            jumps.compensated() ? expected : graph.constant(0));
    return graph.add(graph.multiply(arrives, spread), graph.multiply(net, mean));
  }

  /** Moves a point of (t, x) in place. A coordinate that would not be finite stays. */
  void move(int point, int widths) {
    Jumps jumps = operator.jumps();
    int factors = operator.sde().factors();
    int noise = tiles.push(factors + (jumps == null ? 0 : jumps.clocks() + jumps.size().rows()));
    int end = tiles.push(model.dimension());
    tiles.normals(noise, factors);
    if (jumps != null) {
      jumps.drawClocks(tiles, tiles.row(noise, factors));
      jumps.size().draw(tiles, tiles.row(noise, factors + jumps.clocks()));
    }
    routine.run(point, widths, noise, end, 0);
    double[] cells = tiles.cells();
    for (int n = 0, to = tiles.row(point, 1); n < model.dimension() * tiles.lanes(); n++) {
      cells[to + n] = Double.isFinite(cells[end + n]) ? cells[end + n] : cells[to + n];
    }
    tiles.pop(noise);
  }
}
