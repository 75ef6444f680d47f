package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.Printer;
import mlp.internal.formula.Structure;
import mlp.internal.formula.UnsupportedFormula;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.operator.Dates;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;

/**
 * The functions of (t, x) on which the value of going on is fitted. A poor choice widens the
 * bracket, and never moves it.
 *
 * @param few for a spline; none if more than two matter
 * @param many for a network
 * @param shown those along which the exercise region is drawn, by their names
 */
record Features(List<Expression> few, List<Expression> many, Map<String, Expression> shown) {
  /** Tuned: of a vector under max or min, so many entries are taken in their order. */
  private static final int RANKS = 6;

  /** Tuned: a network takes the coordinates themselves up to here. */
  private static final int MOST_COORDINATES = 20;

  private static final int MOST_FOUND = 12;

  static Features of(Model model) {
    return new Finder(model).features();
  }

  private static final class Finder {
    private final Model model;
    private final Graph graph = new Graph();
    private final Node t = graph.variable(Node.SCALAR);
    private final Node x;
    private final List<Node> payoffs = new ArrayList<>();

    /** All that reads x and is a single number: the payoffs, g, f and the events. */
    private final List<Node> formulas = new ArrayList<>();

    private final List<Node> found;

    Finder(Model model) {
      this.model = model;
      this.x = graph.variable(model.dimension());
      Dates dates = model.operator().dates();
      Node u = graph.variable(Node.SCALAR);
      Node du = graph.variable(model.dimension());
      if (dates.exercise() != null) {
        dates.exercise().payoffs().forEach(payoff -> payoffs.add(payoff.at(graph, t, x)));
      }
      formulas.addAll(payoffs);
      formulas.addAll(model.equation().formulas().g(graph, x));
      dates
          .onPaths()
          .forEach(
              event ->
                  event.formulas().values().forEach(each -> formulas.add(each.at(graph, t, x))));
      List<Node> values = Collections.nCopies(model.unknowns(), u);
      List<Node> slopes = Collections.nCopies(model.unknowns(), du);
      formulas.addAll(
          model.equation().lowerOrder(graph, Formulas.Inputs.local(t, x, values, slopes)));
      this.found =
          formulas.stream()
              .flatMap(
                  formula ->
                      Structure.features(
                          graph, List.of(formula), x, List.of(t, u, du), model.domain().positive())
                          .stream())
              .distinct()
              .toList();
    }

    Features features() {
      int d = model.dimension();
      List<Node> coordinates =
          IntStream.range(0, Math.min(d, MOST_COORDINATES))
              .mapToObj(i -> graph.slice(x, i, Node.SCALAR))
              .toList();
      List<Node> distinct = independent(found.isEmpty() ? coordinates : found);
      Set<Node> many = new LinkedHashSet<>();
      boolean ranked = false;
      for (Node feature : found) {
        for (Structure.Extreme extreme : Structure.extremes(graph, feature, x)) {
          many.addAll(inOrder(extreme.vector(), extreme.largest()));
          ranked = true;
        }
      }
      many.addAll(distinct);
      payoffs.stream().filter(payoff -> payoff.reads(x)).forEach(many::add);
      if (d <= MOST_COORDINATES && !(ranked && isSymmetric())) {
        many.addAll(coordinates);
      } else if (!ranked) {
        many.addAll(motionOf(distinct.get(0)));
      }
      List<Node> few =
          d <= 2 ? coordinates : distinct.size() <= 2 && !ranked ? distinct : List.of();
      Map<String, Expression> shown = new LinkedHashMap<>();
      Stream.concat(distinct.stream(), d <= 2 ? coordinates.stream() : Stream.empty())
          .distinct()
          .limit(Math.min(2, d))
          .forEach(
              feature ->
                  shown.put(Printer.text(feature, x), new Expression(feature, List.of(t, x))));
      return new Features(expressions(few), expressions(List.copyOf(many)), shown);
    }

    private List<Expression> expressions(List<Node> nodes) {
      return nodes.stream().map(node -> new Expression(node, List.of(t, x))).toList();
    }

    /** Without those that are multiples of an earlier one, as a discounted copy is. */
    private List<Node> independent(List<Node> all) {
      List<Node> kept = new ArrayList<>();
      List<double[]> samples = new ArrayList<>();
      for (Node feature : all) {
        double[] own = {at(feature, 1, 0), at(feature, 2, 0), at(feature, 3, 0)};
        if (kept.size() < MOST_FOUND
            && samples.stream()
                .noneMatch(
                    other ->
                        agree(own[0] * other[1], own[1] * other[0])
                            && agree(own[0] * other[2], own[2] * other[0]))) {
          kept.add(feature);
          samples.add(own);
        }
      }
      return kept;
    }

    /**
     * The leading entries of a vector, and for the others their mean and their spread beyond it.
     */
    private List<Node> inOrder(Node vector, boolean largest) {
      Node signed = largest ? vector : graph.multiply(-1, vector);
      Node least = graph.reduce(Reduction.MIN, signed);
      List<Node> ranks = new ArrayList<>(List.of(graph.reduce(Reduction.MAX, signed)));
      while (ranks.size() < Math.min(RANKS, vector.length())) {
        Node below = graph.map(Op.LESS, signed, ranks.get(ranks.size() - 1));
        ranks.add(graph.reduce(Reduction.MAX, graph.map(Op.SELECT, below, signed, least)));
      }
      if (vector.length() > RANKS) {
        Node mean = graph.multiply(1.0 / vector.length(), graph.sum(signed));
        Node excess =
            graph.map(
                Op.MAX,
                graph.subtract(graph.map(Op.MIN, signed, ranks.get(RANKS - 1)), mean),
                graph.constant(0));
        ranks.addAll(List.of(mean, graph.map(Op.SQRT, graph.dot(excess, excess))));
      }
      // The first is the feature itself.
      return ranks.subList(largest ? 0 : 1, ranks.size());
    }

    /** Its drift and its volatility, through which the other coordinates act on it. */
    private List<Node> motionOf(Node feature) {
      try {
        Ito ito = model.operator().sde().ito(graph, t, x);
        Node variance = graph.map(Op.ABS, ito.covariation(feature, feature));
        return Stream.of(ito.generator(feature), graph.map(Op.SQRT, variance))
            .filter(node -> node.reads(x))
            .toList();
      } catch (UnsupportedFormula withoutThem) {
        return List.of();
      }
    }

    /** Says whether turning the coordinates by one place changes no formula and no law. */
    private boolean isSymmetric() {
      Sde sde = model.operator().sde();
      Operator operator = model.operator();
      Node weights = graph.map(Op.SIN, x);
      List<Node> all = new ArrayList<>(found);
      all.add(graph.total(graph.times(sde.drift(graph, t, x), weights), x.length()));
      all.add(graph.total(graph.times(sde.covariance(graph, t, x, weights), weights), x.length()));
      return !operator.hasJumpsOrWalls()
          && !operator.dates().moveX()
          && all.stream().allMatch(node -> agree(at(node, 1, 0), at(node, 1, 1)));
    }

    /** At one of some fixed points near the start, with its coordinates turned by some places. */
    private double at(Node formula, int point, int turn) {
      double[] start = model.start();
      double[] place = new double[start.length];
      Arrays.setAll(
          place,
          i -> {
            int own = (i + turn) % place.length;
            return start[own]
                + 0.1
                    * (1 + Math.abs(start[own]))
                    * (1 + Elementary.sin(point * (own + 1.0) * (own + 2)));
          });
      Node value =
          graph.rounded(
              new Expression(formula, List.of(t, x))
                  .at(graph, graph.constant(model.spec().t()), graph.vector(place)));
      return value.value(0);
    }

    private static boolean agree(double a, double b) {
      return Math.abs(a - b) <= 1e-9 * Math.abs(a);
    }
  }
}
