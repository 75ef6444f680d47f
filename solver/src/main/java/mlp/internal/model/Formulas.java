package mlp.internal.model;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;

/** f and g as expressions, with one for each unknown. */
public interface Formulas {
  /** What f may read. Without a second point, y and uy are not read. */
  record Inputs(Node t, Node x, List<Node> u, List<Node> du, Node y, List<Node> uy) {
    /** Stand-ins for all of them. */
    public static Inputs variables(Graph graph, int unknowns, int d) {
      IntFunction<List<Node>> each =
          length -> Stream.generate(() -> graph.variable(length)).limit(unknowns).toList();
      return new Inputs(
          graph.variable(Node.SCALAR),
          graph.variable(d),
          each.apply(Node.SCALAR),
          each.apply(d),
          graph.variable(d),
          each.apply(Node.SCALAR));
    }

    public static Inputs local(Node t, Node x, List<Node> u, List<Node> du) {
      return new Inputs(t, x, u, du, x, u);
    }
  }

  List<Node> f(Graph graph, Inputs inputs);

  List<Node> g(Graph graph, Node x);
}
