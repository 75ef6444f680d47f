package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;

/**
 * What a {@link March} evaluates at the points of a {@link Design}. Each point is followed by the
 * <em>inputs</em> of f: for each unknown, u and then its slope by each coordinate.
 *
 * @param geometry see {@link BasisValues#geometry}
 * @param terminal each g
 * @param nonlinearity each f, followed by its slope by each input
 */
record MarchFormulas(
    Graph graph, List<Node> geometry, List<Node> terminal, List<Node> nonlinearity) {
  static MarchFormulas of(Coordinates coordinates) {
    Model model = coordinates.model();
    Graph graph = new Graph();
    Node t = Design.time(graph);
    Node x = Design.place(graph, model);
    List<Node> y = coordinates.at(graph, t, x);
    List<Node> geometry = BasisValues.geometry(model.operator().sde().ito(graph, t, x), y);
    List<Node> terminal = model.equation().formulas().g(graph, x);
    List<Node> inputs =
        IntStream.range(0, model.unknowns() * (1 + y.size()))
            .mapToObj(i -> graph.argument(0, 1 + x.length() + i, Node.SCALAR))
            .toList();
    List<Node> u = new ArrayList<>();
    List<Node> du = new ArrayList<>();
    for (int first = 0; first < inputs.size(); first += 1 + y.size()) {
      Node sum = graph.constant(0);
      for (int a = 0; a < y.size(); a++) {
        sum =
            graph.add(
                sum, graph.times(inputs.get(first + 1 + a), Derivatives.of(graph, y.get(a), x)));
      }
      u.add(inputs.get(first));
      du.add(graph.spread(sum, x.length()));
    }
    List<Node> nonlinearity = new ArrayList<>();
    for (Node f : model.equation().lowerOrder(graph, Formulas.Inputs.local(t, x, u, du))) {
      nonlinearity.add(f);
      inputs.forEach(input -> nonlinearity.add(Derivatives.of(graph, f, input)));
    }
    return new MarchFormulas(graph, geometry, terminal, nonlinearity);
  }
}
