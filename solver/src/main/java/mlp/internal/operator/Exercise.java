package mlp.internal.operator;

import java.util.List;
import java.util.NavigableSet;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [exercise]}, checked.
 *
 * @param payoffs of (t, x), for each unknown
 * @param times the dates that are not past, or null for any time
 * @param holder whether u is at least the payoff, and not at most
 */
public record Exercise(
    List<Expression> payoffs, @Nullable NavigableSet<Double> times, boolean holder) {
  public boolean isAllowedAt(double t) {
    return times == null || times.contains(t);
  }

  /** The value that the side prefers. */
  public Node better(Graph graph, Node a, Node b) {
    return graph.map(holder ? Op.MAX : Op.MIN, a, b);
  }

  public double better(double a, double b) {
    return holder ? Math.max(a, b) : Math.min(a, b);
  }
}
