package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Jumps;

/**
 * Draws how often each clock rings within a duration: by inversion where that is seldom, and else
 * from the expansion of the quantile in a normal number (Giles, 2016, ACM TOMS 42).
 *
 * @param longest the duration, at most
 */
record PoissonCount(Jumps jumps, double longest) {
  /** From this mean on, the expansion's counts have a mean within 1e-6 of the true one. */
  static final double MANY = 16;

  /** No uniform number is closer to 1 than this, so the count needs no further terms. */
  private static final double RESOLUTION = 0x1p-34;

  private boolean expands() {
    return jumps.fastest() * longest > MANY;
  }

  int normals() {
    return expands() ? jumps.clocks() : 0;
  }

  int draws() {
    return (expands() ? 2 : 1) * jumps.clocks();
  }

  /** The duration, and then the count of each clock. */
  int rows() {
    return 1 + jumps.clocks();
  }

  JumpNoise.Drawer bind(Workspace tiles) {
    Routine counting = program().bindFused(tiles);
    return (root, out) -> {
      int drawn = tiles.push(draws());
      jumps.drawClocks(tiles, drawn);
      if (expands()) {
        tiles.normals(tiles.row(drawn, jumps.clocks()), jumps.clocks());
      }
      counting.run(root, drawn, 0, 0, out);
      tiles.pop(drawn);
    };
  }

  private Program program() {
    Graph graph = new Graph();
    Node root = graph.argument(0, 0, Node.SCALAR);
    Node duration = graph.multiply(root, root);
    Node mean = graph.multiply(duration, graph.coefficients(jumps.rates()));
    Node uniform = jumps.perClock(graph, 1, 0);
    Node many = graph.constant(MANY);
    Node count =
        !expands()
            ? inverted(graph, mean, uniform)
            : graph.map(
                Op.SELECT,
                graph.map(Op.LESS, mean, many),
                inverted(graph, graph.map(Op.MIN, mean, many), uniform),
                expanded(
                    graph,
                    graph.map(Op.MAX, mean, many),
                    jumps.perClock(graph, 1, jumps.clocks())));
    return Program.of(graph)
        .set(graph.argument(4, 0, Node.SCALAR), duration)
        .set(jumps.perClock(graph, 4, 1), count)
        .compile();
  }

  private Node inverted(Graph graph, Node mean, Node uniform) {
    Node chance = graph.map(Op.EXP, graph.multiply(-1, mean));
    Node cumulated = chance;
    Node count = graph.constant(0);
    double most = Math.min(MANY, jumps.fastest() * longest);
    double term = StrictMath.exp(-most);
    double tail = -StrictMath.expm1(-most);
    for (int n = 1; tail > RESOLUTION; n++) {
      count = graph.add(count, graph.map(Op.LESS, cumulated, uniform));
      chance = graph.multiply(chance, graph.multiply(1.0 / n, mean));
      cumulated = graph.add(cumulated, chance);
      term *= most / n;
      tail -= term;
    }
    return count;
  }

  private static Node expanded(Graph graph, Node mean, Node w) {
    Node root = graph.map(Op.SQRT, mean);
    Node quantile = graph.add(mean, graph.multiply(root, w));
    quantile = graph.add(quantile, polynomial(graph, w, 1.0 / 3, 0, 1.0 / 6));
    quantile =
        graph.add(quantile, graph.divide(polynomial(graph, w, 0, -1.0 / 36, 0, -1.0 / 72), root));
    quantile =
        graph.add(
            quantile,
            graph.divide(polynomial(graph, w, -8.0 / 405, 0, 7.0 / 810, 0, 1.0 / 270), mean));
    return graph.map(Op.FLOOR, graph.map(Op.MAX, quantile, graph.constant(0)));
  }

  /** The coefficients rise from the constant one. */
  static Node polynomial(Graph graph, Node w, double... coefficients) {
    Node sum = graph.constant(0);
    for (int power = coefficients.length - 1; power >= 0; power--) {
      sum = graph.add(graph.times(sum, w), graph.constant(coefficients[power]));
    }
    return sum;
  }
}
