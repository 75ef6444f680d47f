package mlp.internal.sigma;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import org.jspecify.annotations.Nullable;

/**
 * σ as a function of (t, x): formulas for each coordinate that scale the mixing, or the columns of
 * a matrix, or neither if σ is constant.
 *
 * @param warnings say how far a rounded correlation was moved
 * @param streamVersion the first version of the random stream whose samples this σ gives
 */
public record Volatility(
    Mixing mixing,
    @Nullable Expression scale,
    List<Expression> columns,
    List<String> warnings,
    int streamVersion) {
  public Sigma at(Graph graph, Node t, Node x) {
    if (!columns.isEmpty()) {
      return new ColumnSigma(
          columns.stream().map(c -> graph.spread(c.at(graph, t, x), c.result().length())).toList());
    }
    return new ScaledSigma(scale == null ? graph.constant(1) : scale.at(graph, t, x), mixing);
  }

  /** With another formula for each of so many coordinates. A constant one joins the mixing. */
  public Volatility scaledBy(Expression other, int dimension) {
    Node result = other.result();
    if (!result.isConstant()) {
      return new Volatility(mixing, other, columns, warnings, streamVersion);
    }
    double[] factors = IntStream.range(0, dimension).mapToDouble(result::value).toArray();
    Mixing scaled = result.is(1) ? mixing : new ScaledMixing(factors, mixing);
    return new Volatility(scaled, null, columns, warnings, streamVersion);
  }

  public List<Expression> formulas() {
    return scale == null ? columns : List.of(scale);
  }
}
