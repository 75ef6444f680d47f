package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.kernel.Op;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.SecondPoint;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Jumps;
import mlp.internal.operator.MarkRule;
import mlp.internal.transform.guide.guess.Table;

/**
 * The means over jumps and over the second point at a node, by fixed rules on the grid's values.
 */
record Integrals(
    Model model,
    Graph graph,
    Node t,
    Node x,
    List<Expression> features,
    List<Expression> bases,
    List<Table> fields) {
  /** Tuned: a rule for several marks is repeated for so many choices, out of so many trials. */
  private static final int CHOICES = 8;

  private static final int TRIALS = 512;

  Node f(int k, List<Node> u, List<Node> du) {
    Formulas formulas = model.equation().formulas();
    SecondPoint second = model.secondPoint();
    if (second == null) {
      return formulas.f(graph, Formulas.Inputs.local(t, x, u, du)).get(k);
    }
    UnaryOperator<Node> atY =
        raw -> {
          Node y = model.operator().admit(graph, graph.spread(raw, x.length()));
          List<Node> uy = IntStream.range(0, u.size()).mapToObj(j -> valueAt(j, y)).toList();
          return formulas.f(graph, new Formulas.Inputs(t, x, u, du, y, uy)).get(k);
        };
    MarkRule rule = MarkRule.forFormulas(second.formula(), graph, List.of(valueAt(k, x)), x);
    return overChoices(rule, false, normals -> rule.mean(graph, t, x, normals, atY));
  }

  Node jumps(int k, Node du) {
    Jumps jumps = model.operator().jumps();
    UnaryOperator<Node> landed = place -> valueAt(k, model.operator().admit(graph, place));
    return jumps == null
        ? graph.constant(0)
        : overChoices(
            MarkRule.forFormulas(jumps.size(), graph, List.of(landed.apply(x)), x),
            true,
            normals -> jumps.apply(graph, model.operator().sde().chart, t, x, normals, landed, du));
  }

  /** How fast the jumps can change a value. */
  Node rate() {
    Jumps jumps = model.operator().jumps();
    return graph.constant(jumps == null ? 0 : jumps.clocks() * jumps.fastest());
  }

  Node onWall(int k, Node place) {
    Boundary walls = model.operator().boundary();
    return walls == null || walls.values().isEmpty()
        ? graph.constant(0)
        : walls.values().get(k).at(graph, t, place);
  }

  private Node valueAt(int k, Node place) {
    Node[] at = features.stream().map(feature -> feature.at(graph, t, place)).toArray(Node[]::new);
    // Any time will do but a constant: at a constant place, the look-up would be folded once for
    // all.
    Node time = graph.map(Op.SIGN, t);
    Node value = graph.add(bases.get(k).at(graph, t, place), fields.get(k).at(graph, time, at));
    Box walls = model.operator().absorbingWalls();
    return walls == null
        ? value
        : graph.map(Op.SELECT, walls.contains(graph, place), value, onWall(k, place));
  }

  private Node overChoices(MarkRule rule, boolean shifts, UnaryOperator<Node> mean) {
    if (rule.isFine()) {
      return mean.apply(MarkRule.fixed(graph));
    }
    Node sum =
        choices(rule, shifts).stream()
            .map(graph::vector)
            .map(mean)
            .reduce(graph::add)
            .orElseThrow();
    return graph.multiply(1.0 / CHOICES, sum);
  }

  /**
   * Normal numbers for the rule. Trials are ranked by the mean square of what they do to the
   * features at the start, and each stratum gives the trial that is nearest to its own mean.
   */
  private List<double[]> choices(MarkRule rule, boolean shifts) {
    Graph own = new Graph();
    Node time = own.constant(model.spec().t());
    Node start = own.vector(model.start());
    UnaryOperator<Node> square =
        value -> {
          Node end =
              own.spread(
                  shifts ? model.operator().sde().chart.shifted(own, start, value) : value,
                  start.length());
          return features.stream()
              .map(
                  feature -> own.subtract(feature.at(own, time, end), feature.at(own, time, start)))
              .map(change -> own.multiply(change, change))
              .reduce(own::add)
              .orElseThrow();
        };
    Random random = new Random(1);
    double[][] trials = new double[rule.normals()][TRIALS];
    Arrays.stream(trials).forEach(row -> Arrays.setAll(row, n -> random.nextGaussian()));
    double[] sizes =
        new Pointwise(
                own,
                List.of(rule.mean(own, time, start, own.argument(0, 0, trials.length), square)))
            .at(trials)[0];
    List<Integer> ranked =
        IntStream.range(0, TRIALS)
            .boxed()
            .sorted(Comparator.comparingDouble(n -> sizes[n]))
            .toList();
    List<double[]> choices = new ArrayList<>();
    for (int from = 0; from < TRIALS; from += TRIALS / CHOICES) {
      List<Integer> stratum = ranked.subList(from, from + TRIALS / CHOICES);
      double mean = stratum.stream().map(n -> sizes[n]).reduce(0.0, Double::sum) / stratum.size();
      int nearest =
          Collections.min(stratum, Comparator.comparingDouble(n -> Math.abs(sizes[n] - mean)));
      choices.add(Arrays.stream(trials).mapToDouble(row -> row[nearest]).toArray());
    }
    return choices;
  }
}
