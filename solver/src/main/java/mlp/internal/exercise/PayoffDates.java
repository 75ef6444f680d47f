package mlp.internal.exercise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import mlp.internal.formula.Structure;
import mlp.internal.model.Model;
import mlp.internal.operator.BreakPoints;
import mlp.internal.operator.Exercise;
import mlp.internal.spec.Key;
import mlp.internal.spec.Limits;

/**
 * The times at which a payoff switches, under exercise at any time. It may pay on a single date, as
 * by t == 2.7, which no halving of the steps would ever meet.
 */
final class PayoffDates {
  /** A switch is found to 1e-15 T. Its date is looked for within this part of T. */
  private static final double NEAR = 1e-11;

  /** And within so many roundings of a number that was typed. */
  private static final int ROUNDINGS = 4;

  private static final MathContext SHORT = new MathContext(12);

  /** Parts of t that differ by less than this part only move smoothly. */
  private static final double SMOOTH = 1e-6;

  private PayoffDates() {}

  /** Throws {@link mlp.internal.spec.SpecException} if they are too many. */
  static void addTo(NavigableSet<Double> times, Exercise exercise, Model model) {
    Graph graph = new Graph();
    Node t = graph.argument(0, 0, Node.SCALAR);
    Node x = graph.variable(model.dimension());
    List<Node> parts =
        exercise.payoffs().stream()
            .flatMap(
                payoff ->
                    Structure.partsReadingOnly(
                        graph, payoff.at(graph, t, x), List.of(t), List.of(x))
                        .stream())
            .toList();
    List<Expression> formulas =
        parts.stream()
            .flatMap(
                part ->
                    Stream.concat(
                        Stream.of(part), Structure.sidesOfEqualities(graph, part).stream()))
            .map(node -> new Expression(node, List.of(t)))
            .toList();
    double[] breaks = BreakPoints.of(formulas, model.timeline(), model.remaining(), Limits.DATES);
    if (breaks == null) {
      throw Key.PAYOFF.error(
          "switches at more than " + Limits.DATES + " times; give exercise.times");
    }
    double[] typed =
        graph.neededBy(parts).stream()
            .filter(Node::isConstant)
            .flatMapToDouble(node -> IntStream.range(0, node.rows()).mapToDouble(node::value))
            .toArray();
    double margin = NEAR * model.timeline().horizon();
    Pointwise values = new Pointwise(graph, parts);
    for (double left : breaks) {
      double near = model.timeline().convert(left);
      double rounded = new BigDecimal(near).round(SHORT).doubleValue();
      DoubleStream centres =
          DoubleStream.concat(
              Arrays.stream(typed).filter(number -> Math.abs(number - near) < margin),
              DoubleStream.of(rounded, near));
      OptionalDouble single =
          centres
              .flatMap(
                  centre ->
                      IntStream.rangeClosed(-ROUNDINGS, ROUNDINGS)
                          .mapToDouble(k -> centre + k * Math.ulp(centre)))
              .filter(
                  time -> standsOut(values.at(new double[] {near - margin, time, near + margin})))
              .findFirst();
      if (single.isPresent() || times.subSet(near - margin, near + margin).isEmpty()) {
        times.add(single.orElse(rounded));
      }
    }
  }

  /** Says whether the parts at the second of three times differ from those at both others. */
  private static boolean standsOut(double[][] parts) {
    return IntStream.of(0, 2)
        .allMatch(
            side ->
                Arrays.stream(parts)
                    .anyMatch(
                        part -> Math.abs(part[1] - part[side]) > SMOOTH * (1 + Math.abs(part[1]))));
  }
}
