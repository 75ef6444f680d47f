package mlp.internal.operator;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Structure;
import mlp.internal.kernel.Op;
import mlp.internal.sigma.PartialMixing;
import mlp.internal.sigma.Volatility;
import org.jspecify.annotations.Nullable;

/**
 * A gradient weight for the coordinates that have noise, where others have none. Contracts with
 * dates keep their sums and flags in such coordinates.
 *
 * @param sde the same process, with that weight
 * @param noisy 1 or 0 for each coordinate
 * @param holdsBetweenDates whether only events carry a change of the first to the others. If not,
 *     the weight is right only in the limit of one short step.
 */
public record PartialWeight(Sde sde, double[] noisy, boolean holdsBetweenDates) {
  /** Null if all coordinates or none have noise, or if that of the others is singular too. */
  public static @Nullable PartialWeight of(Operator operator, IntPredicate noiseless) {
    Sde sde = operator.sde();
    Volatility sigma = sde.volatility;
    double[] noisy =
        IntStream.range(0, sde.dimension).mapToDouble(i -> noiseless.test(i) ? 0 : 1).toArray();
    PartialMixing mixing =
        sigma.columns().isEmpty() && Arrays.stream(noisy).distinct().count() == 2
            ? PartialMixing.of(sigma.mixing(), noisy)
            : null;
    if (mixing == null) {
      return null;
    }
    Volatility partial =
        new Volatility(mixing, sigma.scale(), List.of(), sigma.warnings(), sigma.streamVersion());
    boolean apart =
        (operator.jumps() == null || !operator.jumps().size().expression().reads(Sde.X))
            && IntStream.range(0, noisy.length).filter(noiseless).allMatch(i -> movesAlone(sde, i));
    return new PartialWeight(sde.with(partial), noisy, apart);
  }

  private static boolean movesAlone(Sde sde, int coordinate) {
    Graph graph = new Graph();
    Node other = graph.variable(Node.SCALAR);
    for (Expression formula : sde.formulas()) {
      Node x = formula.variables().get(Sde.X);
      Node row =
          Structure.row(
              graph,
              formula.result(),
              coordinate,
              (variable, i) ->
                  variable.equals(x) && i != coordinate ? other : graph.variable(Node.SCALAR));
      if (formula.reads(Sde.X) && (row == null || row.reads(other))) {
        return false;
      }
    }
    return true;
  }

  /** A weight with 0 in the other rows, whatever they held. */
  public Node masked(Graph graph, Node weight) {
    return graph.map(Op.SELECT, graph.vector(noisy), weight, graph.constant(0));
  }

  public boolean serves(int coordinate) {
    return noisy[coordinate] == 1;
  }

  /** For a warning. */
  public String remark() {
    int first = IntStream.range(0, noisy.length).filter(i -> !serves(i)).findFirst().orElseThrow();
    return "the gradient has no component for a coordinate without noise, such as x["
        + (first + 1)
        + "]";
  }
}
