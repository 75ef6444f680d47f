package mlp.internal.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Dates;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.Sde;

/**
 * How much a sample can vary at most, for each unknown, as far as the formulas show.
 *
 * @param ofG of a terminal sample, with what its path gains
 * @param ofF of ∫f dt
 */
public record Ranges(double[] ofG, double[] ofF) {

  /** In the scale of the samples; the typical sizes stand in for a constant g in Java code. */
  public static Ranges of(Model model, double[] typicalSizes) {
    double[] ofG = model.traits().ranges().clone();
    double[] ofF = model.traits().rangesOfF().clone();
    Box walls = model.operator().absorbingWalls();
    boolean fixed =
        model.paths().differentiability().noiseless()
            || (walls != null && walls.touches(model.start()));
    for (int k = 0; k < ofG.length; k++) {
      if (model.has(Property.REMAINDER)) {
        ofG[k] = Double.POSITIVE_INFINITY;
        ofF[k] = Double.POSITIVE_INFINITY;
      } else if (model.dynamics().hasFactor()) {
        carry(model, k, typicalSizes[k] / model.scale(), ofG, ofF);
      }
      if (model.has(Property.WEIGHTED)) {
        ofG[k] = ofG[k] == 0 ? 0 : Double.POSITIVE_INFINITY;
        ofF[k] = ofF[k] == 0 ? 0 : Double.POSITIVE_INFINITY;
      }
      ofG[k] = fixed ? 0 : ofG[k] * model.scale();
      ofF[k] = ofF[k] * model.remaining() * model.scale();
    }
    return new Ranges(ofG, ofF);
  }

  /** A sample is a mean of g and the walls' values, which the potential scales, plus the source. */
  private static void carry(Model model, int k, double typical, double[] ofG, double[] ofF) {
    Graph graph = new Graph();
    Node t = graph.variable(Node.SCALAR);
    Node x = graph.variable(model.dimension());
    Operator operator = model.operator();
    Node zero = graph.constant(0);
    Node potential = zero;
    Node source = zero;
    for (LinearTerms terms : operator.terms()) {
      potential = graph.add(potential, terms.at(graph, t, x).potentials().get(k));
      source = graph.add(source, terms.at(graph, t, x).sources().get(k));
    }
    Node g =
        model.spec().equation().code() == null
            ? model.equation().formulas().g(graph, x).get(k)
            : ofG[k] == 0 ? graph.constant(typical) : graph.variable(Node.SCALAR);
    Boundary walls = operator.absorbingWalls() == null ? null : operator.boundary();
    Node wall =
        walls == null ? g : walls.values().isEmpty() ? zero : walls.values().get(k).at(graph, t, x);
    List<Node> all = List.of(g, wall, potential, source, zero);
    Analysis shape =
        new Analysis(
            graph, all, Map.of(t, Interval.of(0, model.timeline().horizon()), x, model.domain()));
    double growth =
        StrictMath.exp(Math.max(0, shape.interval(potential).high()) * model.remaining());
    double span =
        span(shape, g, wall, potential.is(0) ? g : zero)
            + model.remaining() * span(shape, source, zero);
    boolean varies = walls != null || graph.depends(all, List.of(x));
    if (operator.dates().weighPaths(false)) {
      span += span(shape, g, wall, zero) + ofPayments(model, k);
      varies |=
          operator.dates().onPaths().stream()
              .flatMap(event -> event.formulas().values().stream())
              .anyMatch(formula -> formula.reads(Sde.X));
    }
    ofG[k] = varies && span > 0 ? growth * span : 0;
    ofF[k] = ofF[k] == 0 ? 0 : growth * ofF[k];
  }

  /** Each may be made or not. */
  private static double ofPayments(Model model, int k) {
    Dates dates = model.operator().dates();
    double[] spans = new double[dates.events().size()];
    for (int index = 0; index < spans.length; index++) {
      Graph graph = new Graph();
      Node t = graph.variable(Node.SCALAR);
      Node x = graph.variable(model.dimension());
      Node pay = dates.events().get(index).pay().get(k).at(graph, t, x);
      Node zero = graph.constant(0);
      Map<Node, Interval> domains = Map.of(t, Interval.of(0, dates.horizon()), x, model.domain());
      spans[index] = span(new Analysis(graph, List.of(pay, zero), domains), pay, zero);
    }
    return dates.beforeHorizon().values().stream()
        .flatMap(List::stream)
        .mapToDouble(index -> spans[index])
        .reduce(0, Double::sum);
  }

  private static double span(Analysis shape, Node... values) {
    return Stream.of(values).mapToDouble(value -> shape.interval(value).high()).max().orElseThrow()
        - Stream.of(values).mapToDouble(value -> shape.interval(value).low()).min().orElseThrow();
  }
}
