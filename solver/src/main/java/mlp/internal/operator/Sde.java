package mlp.internal.operator;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Ito;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.sigma.SigmaReader;
import mlp.internal.sigma.Volatility;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;

/**
 * The coefficients of the diffusion, apart from any way to sample it. Each is an expression of (t,
 * x). In the {@link Chart}'s terms, dX = X′ (drift dt + σ dW) + rate (mean − X) dt.
 */
public final class Sde {
  public static final int T = 0;
  public static final int X = 1;

  public final ProcessSpec.Type type;
  public final Chart chart;
  public final int dimension;
  public final Timeline timeline;
  public final Volatility volatility;

  /** All but σ. One that the type lacks is 0. */
  private final Map<Key, Expression> coefficients = new EnumMap<>(Key.class);

  /** The scope must be fresh, and know the constants alone. */
  Sde(CaseSpec job, Scope scope, int dimension, Timeline timeline) {
    ProcessSpec spec = job.process();
    this.type = spec.type();
    this.chart = type == ProcessSpec.Type.GEOMETRIC ? Chart.LOGARITHM : Chart.IDENTITY;
    this.dimension = dimension;
    this.timeline = timeline;
    Graph graph = scope.graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(dimension));
    scope.bind("t", () -> variables.get(T)).searchTablesBy("t", "x");
    if (type == ProcessSpec.Type.EULER) {
      scope.bind("x", () -> variables.get(X));
    } else {
      scope.withhold(
          "x", "this process has coefficients of t alone; type = \"euler\" lets them read x");
    }
    volatility =
        new SigmaReader(job, scope, variables, dimension).read(type == ProcessSpec.Type.EULER);
    for (Key key : List.of(Key.DRIFT, Key.RATE, Key.MEAN)) {
      Input input = key == Key.RATE && !isReverting() ? new Input.Scalar(0) : spec.input(key);
      Node node = Coefficients.perCoordinate(key.path(), scope.read(key.path(), input), dimension);
      if (node.isConstant()) {
        Coefficients.values(key.path(), node, dimension);
      }
      coefficients.put(key, new Expression(node, variables));
    }
  }

  /** The same time and dimension, with other coefficients. */
  Sde(Sde like, ProcessSpec.Type type, Volatility volatility, Map<Key, Expression> coefficients) {
    this.type = type;
    this.chart = type == ProcessSpec.Type.GEOMETRIC ? Chart.LOGARITHM : Chart.IDENTITY;
    this.dimension = like.dimension;
    this.timeline = like.timeline;
    this.volatility = volatility;
    this.coefficients.putAll(coefficients);
  }

  Sde with(Volatility other) {
    return new Sde(this, type, other, coefficients);
  }

  public boolean isReverting() {
    return type == ProcessSpec.Type.ORNSTEIN_UHLENBECK;
  }

  public Expression coefficient(Key key) {
    return Objects.requireNonNull(coefficients.get(key));
  }

  /** Of a coefficient that is constant. */
  public double[] values(Key key) {
    return Coefficients.values(key.path(), coefficient(key).result(), dimension);
  }

  public List<Expression> formulas() {
    return Stream.concat(coefficients.values().stream(), volatility.formulas().stream()).toList();
  }

  public boolean readsTime() {
    return formulas().stream().anyMatch(formula -> formula.reads(T));
  }

  /** Says whether the coordinates have independent noises. */
  public boolean isDiagonal() {
    return dimension == 1 || (volatility.columns().isEmpty() && volatility.mixing().isDiagonal());
  }

  /** μ, in the equation's sense. */
  public Node drift(Graph graph, Node t, Node x) {
    if (isReverting()) {
      Node gap = graph.subtract(coefficient(Key.MEAN).at(graph, t, x), x);
      return graph.add(
          graph.times(coefficient(Key.RATE).at(graph, t, x), gap),
          coefficient(Key.DRIFT).at(graph, t, x));
    }
    return graph.times(coefficient(Key.DRIFT).at(graph, t, x), chart.slope(graph, x));
  }

  /** σᵀ times a vector, with σ in the equation's sense. */
  public Node z(Graph graph, Node t, Node x, Node gradient) {
    Node scaled = graph.multiply(chart.slope(graph, x), gradient);
    return volatility.at(graph, t, x).transposed(graph, scaled);
  }

  /** σσᵀ times a vector. */
  public Node covariance(Graph graph, Node t, Node x, Node vector) {
    Node moved = volatility.at(graph, t, x).apply(graph, z(graph, t, x, vector));
    return graph.multiply(chart.slope(graph, x), moved);
  }

  /** The generator, along the direction of time in which paths run. */
  public Ito ito(Graph graph, Node t, Node x) {
    Node slope = chart.slope(graph, x);
    List<Ito.Part> parts =
        volatility.at(graph, t, x).parts(graph).stream()
            .map(
                part ->
                    new Ito.Part(
                        graph.times(part.scale(), slope), part.constant(), part.diagonal()))
            .toList();
    return new Ito(
        graph,
        t,
        timeline.forward() ? -1 : 1,
        x,
        drift(graph, t, x),
        parts,
        vector -> covariance(graph, t, x, vector));
  }

  /** The number of Brownian motions. */
  public int factors() {
    return volatility.mixing().factors();
  }
}
