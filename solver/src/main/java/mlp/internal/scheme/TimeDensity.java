package mlp.internal.scheme;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;

/** The law of the time s = t + (T − t) r at which f is sampled, made from a uniform U. */
enum TimeDensity {
  /** r = U. */
  UNIFORM,
  /** r = U². */
  SQUARE,
  /** r = sin²(πU/2), which is Beta(½, ½). */
  ARCSINE,
  /** As {@link #UNIFORM}, from a U that favours early times: see {@link #tilted}. */
  EARLY_UNIFORM,
  /** As {@link #SQUARE}, from such a U. */
  EARLY_SQUARE;

  /** The part of a tilted law that stays uniform, which bounds its weights. */
  private static final double FLAT = 0.25;

  /** A number U, 1 − U, and the inverse of U's density. */
  private record Draw(Node u, Node rest, Node inverseDensity) {}

  boolean isTilted() {
    return this == EARLY_UNIFORM || this == EARLY_SQUARE;
  }

  /**
   * Takes a point, a path, its end, a weight, and the last rows of the {@link Leg}. It works with
   * √r and √(1 − r), which do not round to 0.
   */
  Program compile() {
    Graph graph = new Graph();
    Node one = graph.constant(1);
    Node root = graph.argument(0, 0, Node.SCALAR);
    Node uniform = graph.argument(4, Leg.UNIFORM, Node.SCALAR);
    Draw draw =
        isTilted()
            ? tilted(graph, uniform, graph.argument(4, Leg.TILT, Node.SCALAR))
            : new Draw(uniform, graph.subtract(one, uniform), one);
    Node before =
        switch (this) {
          case UNIFORM, EARLY_UNIFORM -> graph.map(Op.SQRT, draw.u());
          case SQUARE, EARLY_SQUARE -> draw.u();
          case ARCSINE -> graph.map(Op.ACUTE_SINE, graph.multiply(Math.PI / 2, draw.u()));
        };
    Node after =
        switch (this) {
          case UNIFORM, EARLY_UNIFORM -> graph.map(Op.SQRT, draw.rest());
          case SQUARE, EARLY_SQUARE ->
              graph.map(Op.SQRT, graph.add(graph.multiply(draw.rest(), draw.u()), draw.rest()));
          case ARCSINE -> graph.map(Op.ACUTE_SINE, graph.multiply(Math.PI / 2, draw.rest()));
        };
    Node pathRoot = graph.multiply(root, before);
    Node endRoot = graph.multiply(root, after);
    Node stretch =
        switch (this) {
          case UNIFORM, EARLY_UNIFORM -> graph.multiply(root, root);
          case SQUARE, EARLY_SQUARE -> graph.multiply(2, graph.multiply(root, pathRoot));
          case ARCSINE -> graph.multiply(Math.PI, graph.multiply(pathRoot, endRoot));
        };
    Node weight = graph.multiply(graph.argument(3, 0, Node.SCALAR), draw.inverseDensity());
    return Program.of(graph)
        .set(graph.argument(1, 0, Node.SCALAR), pathRoot)
        .set(graph.argument(2, 0, Node.SCALAR), endRoot)
        .set(graph.argument(4, 0, Node.SCALAR), graph.multiply(weight, stretch))
        .compile();
  }

  /**
   * A deep level vanishes like a power of T − s, so uniform times would leave its mean to rare
   * samples. Here U has the density FLAT + (1 − FLAT)(a + 1)(1 − U)^a for a tilt a.
   */
  private static Draw tilted(Graph graph, Node uniform, Node tilt) {
    Node one = graph.constant(1);
    Node flat = graph.map(Op.LESS, uniform, graph.constant(FLAT));
    Node order = graph.add(tilt, one);
    Node steep = graph.multiply(1 / (1 - FLAT), graph.subtract(uniform, graph.constant(FLAT)));
    Node log =
        graph.map(Op.LOG, graph.map(Op.SELECT, flat, graph.multiply(1 / FLAT, uniform), steep));
    Node logRest = graph.map(Op.SELECT, flat, log, graph.divide(log, order));
    Node rest = graph.map(Op.EXP, logRest);
    Node power = graph.map(Op.EXP, graph.multiply(tilt, logRest));
    Node density =
        graph.add(graph.constant(FLAT), graph.multiply(graph.multiply(1 - FLAT, order), power));
    return new Draw(graph.subtract(one, rest), rest, graph.divide(one, density));
  }
}
