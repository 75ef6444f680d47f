package mlp.internal.transform.guide.march;

import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Guess;
import mlp.internal.transform.guide.guess.Kinks;
import mlp.internal.transform.guide.guess.Shape;
import mlp.internal.transform.guide.guess.Table;
import mlp.internal.transform.guide.guess.Times;

/**
 * û = c + Σ φ_i(x_i) + Σ over some distances k of Σ_i q_i x_i x_{i+k} or of Σ_i ψ_i(x_{i+k} − x_i),
 * all of which change with the time. Its tables come in this order, and one with d − k rows is that
 * of the distance k.
 */
enum SumShape implements Shape {
  SHAPE;

  /** The place of the first table of links. */
  static final int LINKS = 2;

  @Override
  public String method() {
    return "sums";
  }

  static Node difference(Graph graph, Node x, int distance) {
    int length = x.length() - distance;
    return graph.subtract(graph.slice(x, distance, length), graph.slice(x, 0, length));
  }

  @Override
  public Guess guess(Model model, List<Table> tables, Kinks kinks) {
    return (graph, t, x) -> {
      Node remaining = Times.remaining(model, graph, t);
      Node sum =
          graph.add(
              tables.get(0).at(graph, remaining), graph.sum(tables.get(1).at(graph, remaining, x)));
      for (Table link : tables.subList(LINKS, tables.size())) {
        int length = link.length();
        int distance = x.length() - length;
        Node terms =
            link.axes().isEmpty()
                ? graph.multiply(
                    link.at(graph, remaining),
                    graph.multiply(graph.slice(x, 0, length), graph.slice(x, distance, length)))
                : link.at(graph, remaining, difference(graph, x, distance));
        sum = graph.add(sum, graph.sum(terms));
      }
      return List.of(sum);
    };
  }
}
