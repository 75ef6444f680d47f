package mlp.internal.transform.guide.grid;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Chart;
import mlp.internal.operator.Sde;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Features;
import mlp.internal.transform.guide.guess.Kinks;

/** The variables of a grid, in the order in which they are tried. */
enum Variables {
  /** The features of f and g. */
  FOUND,
  /** The coordinates that have a wall. */
  WALLED,
  /** u is a sum with one term for each coordinate, and each term has a grid of its own. */
  SEPARATE,
  COORDINATES;

  /** {@link #SEPARATE} has one, which is a vector. */
  List<Features.Feature> features(Model model) {
    if (this == FOUND) {
      return Features.of(model, Kinks.after(new double[0], null), false).all();
    }
    Graph graph = new Graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(model.dimension()));
    Node x = variables.get(Sde.X);
    Chart chart = model.operator().sde().chart;
    BiFunction<Node, String, Features.Feature> feature =
        (plain, name) ->
            new Features.Feature(
                new Expression(plain, variables),
                new Expression(chart.toY(graph, plain), variables),
                name,
                false);
    return this == SEPARATE
        ? List.of(feature.apply(x, "x"))
        : Arrays.stream(coordinates(model))
            .mapToObj(i -> feature.apply(graph.slice(x, i, Node.SCALAR), "x[" + (i + 1) + "]"))
            .toList();
  }

  /** What the axes measure. */
  List<Expression> axes(Model model) {
    return features(model).stream().map(Features.Feature::splined).toList();
  }

  /** What the paths have shown of each of those, or of each of its rows. */
  List<Interval> ranges(Cloud cloud) {
    return axes(cloud.model).stream().flatMap(each -> cloud.ranges(each).stream()).toList();
  }

  /** The coordinate along each axis, or none if they are other features. */
  int[] coordinates(Model model) {
    Boundary walls = model.operator().boundary();
    return IntStream.range(0, this == FOUND ? 0 : model.dimension())
        .filter(i -> this != WALLED || (walls != null && walls.hasWall(i)))
        .toArray();
  }
}
