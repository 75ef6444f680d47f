package mlp.internal.operator;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.internal.formula.Affine;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Structure;
import mlp.internal.sigma.Volatility;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/** Gives a diffusion the type whose law is exact, wherever its formulas allow one. */
public final class SimplestSde {

  /** Tuned: correlated, unequal rates take a dozen vectors of noise at this rate × time. */
  private static final double MOST_REVERSION = 20;

  private final Sde sde;
  private final Graph graph = new Graph();
  private final Node t = graph.variable(Node.SCALAR);
  private final Node x;

  /** Coordinate by coordinate, offset + slope·x. */
  private record Line(Node offset, Node slope) {}

  private SimplestSde(Sde sde) {
    this.sde = sde;
    this.x = graph.variable(sde.dimension);
  }

  /**
   * The same process with a further drift, or null if its chart cannot hold that.
   *
   * @param chartIsFree whether it may become geometric: it starts above 0, and nothing else moves
   *     it
   */
  public static @Nullable Sde of(Sde sde, Expression more, boolean chartIsFree, double remaining) {
    boolean same = Affine.isZero(more.result());
    return same && sde.type != ProcessSpec.Type.EULER
        ? sde
        : new SimplestSde(sde).with(more, chartIsFree, remaining);
  }

  private @Nullable Sde with(Expression more, boolean chartIsFree, double remaining) {
    Node drift = graph.add(sde.drift(graph, t, x), more.at(graph, t, x));
    Line line = line(drift);
    boolean proportional = line != null && Affine.isZero(line.offset());
    Volatility sigma = sde.volatility;
    if (sde.chart.keepsSign()) {
      return line != null && proportional
          ? made(ProcessSpec.Type.GEOMETRIC, sigma, line.slope())
          : null;
    }
    Node scale = sigma.scale() == null ? graph.constant(1) : sigma.scale().at(graph, t, x);
    if (line != null && sigma.formulas().stream().noneMatch(formula -> formula.reads(Sde.X))) {
      Sde normal = normal(line, sigma.scaledBy(expression(scale), sde.dimension), remaining);
      if (normal != null) {
        return normal;
      }
    }
    Line noise = line(scale);
    if (line != null
        && proportional
        && chartIsFree
        && noise != null
        && Affine.isZero(noise.offset())) {
      Volatility relative = sigma.scaledBy(expression(noise.slope()), sde.dimension);
      return made(ProcessSpec.Type.GEOMETRIC, relative, line.slope());
    }
    return Affine.isZero(more.result()) ? sde : made(ProcessSpec.Type.EULER, sigma, drift);
  }

  private @Nullable Sde normal(Line line, Volatility sigma, double remaining) {
    if (Affine.isZero(line.slope())) {
      return made(ProcessSpec.Type.BROWNIAN, sigma, line.offset());
    }
    Node rate = graph.multiply(-1, line.slope());
    boolean costly =
        rate.isConstant()
            && !sde.isDiagonal()
            && IntStream.range(0, sde.dimension).anyMatch(i -> rate.value(i) != rate.value(0))
            && IntStream.range(0, sde.dimension)
                .anyMatch(i -> Math.abs(rate.value(i)) * remaining > MOST_REVERSION);
    // As a mean, the offset would cancel where the rate is near 0.
    return costly ? null : made(ProcessSpec.Type.ORNSTEIN_UHLENBECK, sigma, line.offset(), rate);
  }

  private @Nullable Line line(Node field) {
    if (!new Analysis(graph, List.of(field), List.of(x), Interval.ANY).isAffine()
        || !Structure.keepsRows(graph, field, x)) {
      return null;
    }
    Node slope =
        Derivatives.pullBack(graph, graph.spread(field, sde.dimension), graph.constant(1), x);
    return new Line(graph.rounded(Affine.atZero(graph, field, List.of(x))), graph.rounded(slope));
  }

  private Expression expression(Node node) {
    return new Expression(graph.rounded(node), List.of(t, x));
  }

  private Sde made(ProcessSpec.Type type, Volatility sigma, Node drift) {
    return made(type, sigma, drift, graph.constant(0));
  }

  private Sde made(ProcessSpec.Type type, Volatility sigma, Node drift, Node rate) {
    return new Sde(
        sde,
        type,
        sigma,
        Map.of(
            Key.DRIFT,
            expression(drift),
            Key.RATE,
            expression(rate),
            Key.MEAN,
            expression(graph.constant(0))));
  }
}
