package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.formula.Separation;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.operator.Sde;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Table;
import org.jspecify.annotations.Nullable;

/**
 * The equation at the nodes of a grid, as formulas. A point is t, x, the value of each field, and
 * then the slopes of all fields along each axis. Each result has a row for each field.
 *
 * @param sources all of the equation but its second derivatives
 * @param speeds along each axis, the slope of the source by the field's own slope
 * @param variances along each axis, and then the covariance of two
 * @param rates a bound on how fast the sources react to the values
 * @param walls the values on absorbing walls
 */
record Projection(
    Graph graph,
    Node terminal,
    Node sources,
    List<Node> speeds,
    List<Node> variances,
    Node rates,
    Node walls) {
  /** In this order, with each as a vector. */
  List<Node> results() {
    return Stream.of(List.of(sources, rates, walls), speeds, variances)
        .flatMap(List::stream)
        .map(node -> graph.spread(node, terminal.length()))
        .toList();
  }

  /**
   * One row of a sum in another graph, as one field among some: its g, source, speed, variance and
   * rate. Empty if it cannot be taken apart.
   */
  List<Node> row(Graph target, int row, int field, int fields) {
    int length = terminal.length();
    List<Node> inputs =
        IntStream.range(0, 3).mapToObj(n -> graph.argument(0, 1 + n * length, length)).toList();
    BiFunction<Node, Integer, Node> entry =
        (input, own) ->
            input.isScalar()
                ? Cloud.time(target)
                : target.argument(0, 1 + inputs.indexOf(input) * fields + field, Node.SCALAR);
    List<Node> found =
        Stream.of(terminal, sources, speeds.get(0), variances.get(0), rates)
            .map(each -> Structure.row(target, each, row, entry))
            .takeWhile(Objects::nonNull)
            .toList();
    return found.size() == 5 ? found : List.of();
  }

  /** For a sum over the coordinates, in the chart, less a base; null if either is no such sum. */
  static @Nullable Projection ofSum(Model model, Expression base) {
    int d = model.dimension();
    Graph graph = new Graph();
    Sde sde = model.operator().sde();
    Node t = Cloud.time(graph);
    Node x = Cloud.place(graph, model);
    Node values = graph.argument(0, 1 + d, d);
    Node slopes = graph.argument(0, 1 + 2 * d, d);
    Node u = graph.variable(Node.SCALAR);
    Node whole = graph.variable(d);
    Node du = graph.variable(d);
    Formulas formulas = model.equation().formulas();
    Node known = base.at(graph, t, x);
    Function<Node, @Nullable Node> apart = sum -> Separation.rows(graph, sum, List.of(x), Map.of());
    Node ofBase = apart.apply(known);
    Node generated = apart.apply(sde.ito(graph, t, x).generator(known));
    Node g = apart.apply(formulas.g(graph, x).get(0));
    Node f =
        Separation.rows(
            graph,
            formulas.f(graph, Formulas.Inputs.local(t, x, List.of(u), List.of(du))).get(0),
            List.of(x, du),
            Map.of(u, whole));
    Node drift = sde.drift(graph, t, x);
    Node variances = sde.volatility.at(graph, t, x).variances(graph, d);
    if (f == null
        || g == null
        || ofBase == null
        || generated == null
        || !Structure.keepsRows(graph, drift, x)
        || !Structure.keepsRows(graph, variances, x)) {
      return null;
    }
    Node gradient = graph.divide(slopes, sde.chart.slope(graph, x));
    Rewriter actual =
        new Rewriter(
            graph,
            Map.of(
                whole,
                graph.add(values, ofBase),
                du,
                graph.add(gradient, Derivatives.of(graph, known, x))));
    Node ito =
        graph.times(graph.times(graph.constant(-sde.chart.curvature() / 2), variances), slopes);
    Node sources =
        graph.add(
            graph.add(actual.copy(f), generated), graph.add(graph.times(drift, gradient), ito));
    Node total = graph.total(sources, d);
    return new Projection(
        graph,
        graph.subtract(g, ofBase),
        sources,
        List.of(Derivatives.of(graph, total, slopes)),
        List.of(variances),
        graph.map(Op.ABS, Derivatives.of(graph, total, values)),
        graph.constant(0));
  }

  /**
   * For one or two features, with a field for each unknown less its base.
   *
   * @param fields as functions of the features, for jumps and the second point
   */
  static Projection ofFeatures(
      Model model, List<Expression> features, List<Expression> bases, List<Table> fields) {
    int d = model.dimension();
    int count = model.unknowns();
    Graph graph = new Graph();
    Node t = Cloud.time(graph);
    Node x = Cloud.place(graph, model);
    Ito ito = model.operator().sde().ito(graph, t, x);
    List<Node> s = features.stream().map(feature -> feature.at(graph, t, x)).toList();
    BiFunction<Integer, Integer, Node> input =
        (order, k) -> graph.argument(0, 1 + d + order * count + k, Node.SCALAR);
    List<Node> known = bases.stream().map(base -> base.at(graph, t, x)).toList();
    List<Node> values = IntStream.range(0, count).mapToObj(k -> input.apply(0, k)).toList();
    List<Node> u =
        IntStream.range(0, count).mapToObj(k -> graph.add(values.get(k), known.get(k))).toList();
    // An operator of first order on an unknown, from that on its base and on the features.
    BiFunction<Integer, UnaryOperator<Node>, Node> alongAxes =
        (k, of) ->
            IntStream.range(0, s.size())
                .mapToObj(a -> graph.times(input.apply(1 + a, k), of.apply(s.get(a))))
                .reduce(of.apply(known.get(k)), graph::add);
    List<Node> du =
        IntStream.range(0, count)
            .mapToObj(
                k -> graph.spread(alongAxes.apply(k, each -> Derivatives.of(graph, each, x)), d))
            .toList();
    Integrals integrals = new Integrals(model, graph, t, x, features, bases, fields);
    IntFunction<Node> source =
        k ->
            graph.add(
                graph.add(integrals.f(k, u, du), integrals.jumps(k, du.get(k))),
                alongAxes.apply(k, ito::generator));
    List<Node> sources = IntStream.range(0, count).mapToObj(source).toList();
    Function<IntFunction<Node>, Node> stacked =
        entry -> graph.stack(IntStream.range(0, count).mapToObj(entry).toList());
    List<Node> variances =
        new ArrayList<>(s.stream().map(each -> ito.covariation(each, each)).toList());
    if (s.size() > 1) {
      variances.add(ito.covariation(s.get(0), s.get(1)));
    }
    return new Projection(
        graph,
        stacked.apply(
            k -> graph.subtract(model.equation().formulas().g(graph, x).get(k), known.get(k))),
        graph.stack(sources),
        IntStream.range(0, s.size())
            .mapToObj(
                a ->
                    stacked.apply(
                        k -> Derivatives.of(graph, sources.get(k), input.apply(1 + a, k))))
            .toList(),
        variances,
        stacked.apply(
            k ->
                values.stream()
                    .map(each -> graph.map(Op.ABS, Derivatives.of(graph, sources.get(k), each)))
                    .reduce(integrals.rate(), graph::add)),
        stacked.apply(k -> graph.subtract(integrals.onWall(k, x), known.get(k))));
  }
}
