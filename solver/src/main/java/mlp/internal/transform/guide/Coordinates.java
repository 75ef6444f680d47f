package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Times;

/**
 * The arguments of the splines. Each feature is standardised to z, and squashed to z/√(1 + z²), so
 * the guess stays bounded far from the paths. Where g is unbounded, each z follows as it is, or its
 * exponential if it is a logarithm, so that the guess can grow.
 */
record Coordinates(Model model, Features features, List<Scaling> scalings) {
  Basis basis() {
    return new Basis(
        features.all().size(), features.unbounded(), features.wantFinerCells(), model.dimension());
  }

  List<Node> at(Graph graph, Node t, Node x) {
    Node one = graph.constant(1);
    Node part = graph.multiply(1 / model.remaining(), Times.remaining(model, graph, t));
    List<Node> coordinates = new ArrayList<>();
    List<Node> growth = new ArrayList<>();
    Node first = graph.constant(0);
    for (int a = 0; a < features.all().size(); a++) {
      Node feature = features.splined().get(a).at(graph, t, x);
      Node z = scalings.get(a).standardise(graph, part, feature, first);
      first = a == 0 ? z : first;
      growth.add(
          features.isLogarithm(a)
              ? graph.map(Op.EXP, scalings.get(a).centre(graph, part, feature))
              : z);
      coordinates.add(graph.divide(z, graph.map(Op.SQRT, graph.add(one, graph.multiply(z, z)))));
    }
    coordinates.addAll(growth.subList(0, basis().coordinates - growth.size()));
    return coordinates;
  }

  /** The guess of each unknown. */
  List<Node> guess(Graph graph, Node t, Node x, Fit fit) {
    Basis basis = basis();
    List<Node> coordinates = at(graph, t, x);
    Function<Basis.Axis, Node> along =
        axis -> axis.coordinate() < 0 ? graph.constant(0) : coordinates.get(axis.coordinate());
    return IntStream.range(0, model.unknowns())
        .mapToObj(
            k ->
                basis.terms.stream()
                    .map(
                        term ->
                            graph.lookUp(
                                new SplineTable(fit, term, k * basis.size()),
                                Times.remaining(model, graph, t),
                                along.apply(term.first()),
                                along.apply(term.second())))
                    .reduce(graph::add)
                    .orElseThrow())
        .toList();
  }
}
