package mlp.internal.law;

import java.nio.file.Path;
import java.util.Arrays;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.sigma.Mixing;
import org.jspecify.annotations.Nullable;

/** dX_i = (rate_i (mean_i − X_i) + drift_i) dt + (σ dW)_i. */
public final class OrnsteinUhlenbeck implements Law.Constant {
  /*
   * Over a time h the noise is ∫ e^(−rate·(h − s)) σ dW_s. With equal rates or independent
   * coordinates that is one normal vector, scaled. Otherwise its covariance would need a new
   * factorisation for each h, so the integral becomes a Gauss-Legendre sum of independent vectors
   * that has the same covariance. A shift of x is a shift of any one of them, and Z is the weighted
   * mean of their scores.
   */
  private final double[] rate;
  private final double[] mean;
  private final double[] drift;
  private final Mixing sigma;
  private final @Nullable Quadrature quadrature;

  public OrnsteinUhlenbeck(
      double[] rate, double[] mean, double[] drift, Mixing sigma, double longestTime) {
    this.rate = rate;
    this.mean = mean;
    this.drift = drift;
    this.sigma = sigma;
    boolean separable = sigma.isDiagonal() || Arrays.stream(rate).allMatch(r -> r == rate[0]);
    double fastest = Arrays.stream(rate).map(Math::abs).max().orElseThrow();
    this.quadrature = separable ? null : Quadrature.forDecay(2 * fastest * longestTime);
  }

  @Override
  public int noises() {
    return quadrature == null ? 1 : quadrature.nodes().length;
  }

  @Override
  public Node end(Path path) {
    Graph graph = path.graph();
    Node centre = graph.coefficients(mean);
    Node end = graph.add(graph.multiply(decay(path, 1), graph.subtract(path.x(), centre)), centre);
    Node lasting =
        graph.multiply(path.duration(), meanDecay(graph, exponent(path, 1), decay(path, 1)));
    end = graph.add(graph.times(lasting, graph.coefficients(drift)), end);
    for (int q = 0; q < noises(); q++) {
      Node spread =
          quadrature == null
              ? spread(path)
              : graph.multiply(
                  Math.sqrt(quadrature.weights()[q]), decay(path, 1 - quadrature.nodes()[q]));
      Node shock = sigma.apply(graph, path.noise().get(q));
      end = graph.add(graph.multiply(graph.multiply(path.root(), spread), shock), end);
    }
    return end;
  }

  @Override
  public Node weight(Path path, Node factor) {
    Graph graph = path.graph();
    Node sum = graph.constant(0);
    for (int q = 0; q < noises(); q++) {
      Node reach =
          quadrature == null
              ? graph.divide(decay(path, 1), spread(path))
              : graph.multiply(
                  Math.sqrt(quadrature.weights()[q]), decay(path, quadrature.nodes()[q]));
      Node score = sigma.inverseTransposed(graph, path.noise().get(q));
      sum = graph.add(sum, graph.multiply(reach, score));
    }
    return graph.multiply(graph.divide(factor, path.root()), sum);
  }

  @Override
  public Node slope(Path path, Node end) {
    return decay(path, 1);
  }

  /** −rate·h, times a fraction. */
  private Node exponent(Path path, double fraction) {
    Graph graph = path.graph();
    return graph.multiply(graph.multiply(-fraction, path.duration()), graph.coefficients(rate));
  }

  private Node decay(Path path, double fraction) {
    return path.graph().map(Op.EXP, exponent(path, fraction));
  }

  /** √((e^y − 1) / y) at y = −2·rate·h. */
  private Node spread(Path path) {
    Graph graph = path.graph();
    Node decay = decay(path, 1);
    return graph.map(Op.SQRT, meanDecay(graph, exponent(path, 2), graph.multiply(decay, decay)));
  }

  /** (e^y − 1) / y, given y and e^y; by its series where the difference would cancel. */
  public static Node meanDecay(Graph graph, Node y, Node exponential) {
    Node one = graph.constant(1);
    Node direct = graph.divide(graph.subtract(exponential, one), y);
    Node series =
        graph.add(
            one, graph.multiply(y, graph.add(graph.constant(0.5), graph.multiply(1.0 / 6, y))));
    Node small = graph.map(Op.LESS, graph.map(Op.ABS, y), graph.constant(2e-4));
    return graph.map(Op.SELECT, small, series, direct);
  }
}
