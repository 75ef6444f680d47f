package mlp.internal.law;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Sde;
import mlp.internal.operator.Timeline;
import mlp.internal.sigma.ScaledSigma;
import mlp.internal.sigma.Sigma;
import mlp.internal.spec.Key;

/**
 * dY = (α − κY) dt + σ dW with coefficients of t, where Y is X in its {@link Chart}. Its law is
 * normal, and its mean and covariance are sums over the nodes of some {@link Panel}s.
 */
public final class LinearLaw implements Law {
  /** The stretch of T − t from {@code start} down to {@code end}, with its quadrature rule. */
  record Panel(double start, double end, Quadrature rule) {}

  /** One node: its time, its weight, and ∫κ from the start of the path up to it. */
  private record Sample(Node t, Node weight, Node reversion) {}

  private record Samples(List<Sample> all, Node reversion) {}

  private final Sde sde;
  private final List<Panel> panels;

  /** Whether one normal vector, scaled, has the whole covariance. Else each node takes its own. */
  private final boolean separable;

  LinearLaw(Sde sde, List<Panel> panels) {
    this.sde = sde;
    this.panels = panels;
    boolean alike =
        sde.volatility.formulas().stream().allMatch(f -> f.result().isScalar())
            && sde.coefficient(Key.RATE).result().isScalar();
    this.separable = sde.volatility.columns().isEmpty() && (sde.isDiagonal() || alike);
  }

  /** Coefficients frozen at the midpoint, for one of many steps. */
  public static LinearLaw midpoint(Sde sde) {
    return new LinearLaw(sde, List.of(new Panel(sde.timeline.horizon(), 0, Quadrature.of(1))));
  }

  /** How often a path evaluates the coefficients. */
  int evaluations() {
    boolean nested = sde.coefficient(Key.RATE).reads(Sde.T);
    return panels.stream()
        .mapToInt(p -> p.rule().nodes().length)
        .map(n -> nested ? n * n : n)
        .sum();
  }

  @Override
  public int noises() {
    return separable ? 1 : panels.stream().mapToInt(panel -> panel.rule().nodes().length).sum();
  }

  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    Samples samples = samples(path);
    Node shift = graph.constant(0);
    for (int q = 0; q < samples.all().size(); q++) {
      Sample sample = samples.all().get(q);
      Node term = graph.times(sample.weight(), push(path, sample.t()));
      if (!separable) {
        Node shock = sigma(path, sample).apply(graph, path.noise().get(q));
        term = graph.add(term, graph.multiply(graph.map(Op.SQRT, sample.weight()), shock));
      }
      shift =
          graph.add(
              shift,
              graph.times(
                  decay(graph, graph.subtract(samples.reversion(), sample.reversion())), term));
    }
    if (separable) {
      shift =
          graph.add(
              graph.multiply(
                  spread(path, samples), sde.volatility.mixing().apply(graph, path.noise().get(0))),
              shift);
    }
    return sde.chart.shifted(
        graph, graph.multiply(decay(graph, samples.reversion()), path.x()), shift);
  }

  /** A shift of x is one of any node's noise, so Z is the weighted mean of their scores. */
  @Override
  public Node weight(Path path, Node factor) {
    Graph graph = path.graph();
    Samples samples = samples(path);
    Node sum = graph.constant(0);
    if (separable) {
      Node score = sde.volatility.mixing().inverseTransposed(graph, path.noise().get(0));
      sum =
          graph.multiply(
              graph.divide(decay(graph, samples.reversion()), spread(path, samples)), score);
    }
    for (int q = 0; !separable && q < noises(); q++) {
      Sample sample = samples.all().get(q);
      Node share = graph.divide(graph.map(Op.SQRT, sample.weight()), path.duration());
      Node score = sigma(path, sample).inverseTransposed(graph, path.noise().get(q));
      sum =
          graph.add(
              sum, graph.multiply(graph.multiply(share, decay(graph, sample.reversion())), score));
    }
    Node weight = graph.multiply(factor, sum);
    return graph.divide(weight, sde.chart.slope(graph, path.x()));
  }

  private Samples samples(Path path) {
    Graph graph = path.graph();
    List<Sample> all = new ArrayList<>();
    Node from = graph.constant(0);
    Node reversion = from;
    for (int p = 0; p < panels.size(); p++) {
      Quadrature rule = panels.get(p).rule();
      Node to =
          p + 1 == panels.size()
              ? path.duration()
              : Timeline.elapsedAt(
                  graph, path.remaining(), graph.constant(panels.get(p).end()), path.duration());
      Node length = graph.subtract(to, from);
      for (int q = 0; q < rule.nodes().length; q++) {
        Node within = graph.multiply(rule.nodes()[q], length);
        all.add(
            new Sample(
                time(path, graph.add(from, within)),
                graph.multiply(rule.weights()[q], length),
                graph.add(reversion, reversion(path, rule, from, within))));
      }
      reversion = graph.add(reversion, reversion(path, rule, from, length));
      from = to;
    }
    return new Samples(all, reversion);
  }

  /** ∫κ over a stretch within one panel. */
  private Node reversion(Path path, Quadrature rule, Node from, Node length) {
    Graph graph = path.graph();
    Expression rate = sde.coefficient(Key.RATE);
    Quadrature inner = rate.reads(Sde.T) ? rule : Quadrature.of(1);
    Node mean = graph.constant(0);
    for (int q = 0; q < inner.nodes().length; q++) {
      Node t = time(path, graph.add(from, graph.multiply(inner.nodes()[q], length)));
      mean = graph.add(mean, graph.multiply(inner.weights()[q], rate.at(graph, t)));
    }
    return graph.times(length, mean);
  }

  /** α. */
  private Node push(Path path, Node t) {
    Graph graph = path.graph();
    Node pull =
        graph.times(sde.coefficient(Key.RATE).at(graph, t), sde.coefficient(Key.MEAN).at(graph, t));
    Node drift = sde.coefficient(Key.DRIFT).at(graph, t);
    Node variances = sde.volatility.at(graph, t, path.x()).variances(graph, sde.dimension);
    Node ito = graph.times(graph.constant(sde.chart.curvature() / 2), variances);
    return graph.add(pull, graph.subtract(drift, ito));
  }

  private Node spread(Path path, Samples samples) {
    Graph graph = path.graph();
    Node variance = graph.constant(0);
    for (Sample sample : samples.all()) {
      Node scale =
          graph.times(
              decay(graph, graph.subtract(samples.reversion(), sample.reversion())),
              ((ScaledSigma) sigma(path, sample)).scale());
      variance = graph.add(variance, graph.times(sample.weight(), graph.times(scale, scale)));
    }
    return graph.map(Op.SQRT, variance);
  }

  private Sigma sigma(Path path, Sample sample) {
    return sde.volatility.at(path.graph(), sample.t(), path.x());
  }

  private Node time(Path path, Node elapsed) {
    return sde.timeline.sampledTime(path.graph(), path.graph().subtract(path.remaining(), elapsed));
  }

  private static Node decay(Graph graph, Node reversion) {
    return graph.map(Op.EXP, graph.multiply(-1, reversion));
  }
}
