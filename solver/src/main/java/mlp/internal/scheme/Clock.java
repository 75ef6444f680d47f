package mlp.internal.scheme;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;

/** The law of the time s = t + (T − t) r at which f is sampled, made from a uniform U. */
enum Clock {
  /** r = U. */
  UNIFORM,
  /** r = U². */
  SQUARE,
  /** r = sin²(πU/2), which is Beta(½, ½). */
  ARCSINE;

  /**
   * Takes a point, a path, its end, a weight, and two rows: U is in the second, and weight/ϱ goes
   * to the first. It works with √r and √(1 − r), which do not round to 0.
   */
  Program compile() {
    Graph graph = new Graph();
    Node root = graph.argument(0, 0, Node.SCALAR);
    Node u = graph.argument(4, 1, Node.SCALAR);
    Node rest = graph.subtract(graph.constant(1), u);
    Node before =
        switch (this) {
          case UNIFORM -> graph.map(Op.SQRT, u);
          case SQUARE -> u;
          case ARCSINE -> graph.map(Op.SIN, graph.multiply(Math.PI / 2, u));
        };
    Node after =
        switch (this) {
          case UNIFORM -> graph.map(Op.SQRT, rest);
          case SQUARE -> graph.map(Op.SQRT, graph.add(graph.multiply(rest, u), rest));
          case ARCSINE -> graph.map(Op.SIN, graph.multiply(Math.PI / 2, rest));
        };
    Node pathRoot = graph.multiply(root, before);
    Node endRoot = graph.multiply(root, after);
    Node inverseDensity =
        switch (this) {
          case UNIFORM -> graph.multiply(root, root);
          case SQUARE -> graph.multiply(2, graph.multiply(root, pathRoot));
          case ARCSINE -> graph.multiply(Math.PI, graph.multiply(pathRoot, endRoot));
        };
    Node weight = graph.argument(3, 0, Node.SCALAR);
    return Program.of(graph)
        .set(graph.argument(1, 0, Node.SCALAR), pathRoot)
        .set(graph.argument(2, 0, Node.SCALAR), endRoot)
        .set(graph.argument(4, 0, Node.SCALAR), graph.multiply(weight, inverseDensity))
        .compile();
  }
}
