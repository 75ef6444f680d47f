package mlp.internal.operator;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Op;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * One {@code [[events]]}, checked: u(t−, x) = pay + (1 − stop) u(t+, new x) on each of its dates.
 * Its formulas are of (t, x).
 *
 * @param name such as "events[2]"
 * @param pay for each unknown
 * @param move null if x stays
 */
public record Event(String name, List<Expression> pay, Expression stop, @Nullable Expression move) {
  /** Sums of chances may pass 0 or 1 by a few roundings. */
  private static final double ROUNDING = 1e-12;

  /** The scope must be fresh, and know the constants alone. */
  static Event read(String name, KeyValues keys, Scope scope, EquationSpec equation) {
    List<Node> variables = Dates.bindPlace(scope, equation.dimension());
    Function<Key, String> path = key -> name + "." + key.word();
    Expression zero = new Expression(scope.graph().constant(0), variables);
    List<String> pay = keys.formulas(Key.PAY);
    List<String> stop = keys.formulas(Key.STOP);
    Input move = keys.optional(Key.NEW_X, Input.class);
    if (pay.isEmpty() && stop.isEmpty() && move == null) {
      throw new SpecException(
          path.apply(Key.EVENT_TIMES), "nothing happens on these dates; add pay, stop or x");
    } else if (stop.size() > 1) {
      throw new SpecException(
          path.apply(Key.STOP), "must be one formula, which all unknowns share");
    }
    String ofMove = path.apply(Key.NEW_X);
    return new Event(
        name,
        pay.isEmpty()
            ? Collections.nCopies(equation.unknowns().size(), zero)
            : Dates.forEachUnknown(path.apply(Key.PAY), pay, scope, variables, equation),
        stop.isEmpty()
            ? zero
            : new Expression(scope.number(path.apply(Key.STOP), stop.get(0)), variables),
        move == null
            ? null
            : new Expression(
                Coefficients.perCoordinate(ofMove, scope.read(ofMove, move), equation.dimension()),
                variables));
  }

  /** 1 − stop, or NaN where stop is outside 0 to 1. */
  Node keep(Graph graph, Node t, Node x) {
    Node chance = stop.at(graph, t, x);
    Node keep = graph.subtract(graph.constant(1), chance);
    if (isSurelyAChance()) {
      return keep;
    }
    Node outside = graph.map(Op.LESS, graph.map(Op.MIN, chance, keep), graph.constant(-ROUNDING));
    return graph.map(Op.SELECT, outside, graph.constant(Double.NaN), keep);
  }

  boolean isSurelyAChance() {
    Graph graph = new Graph();
    Node chance = stop.at(graph);
    Interval range = new Analysis(graph, List.of(chance), Map.of()).interval(chance);
    return range.low() >= 0 && range.high() <= 1;
  }

  /** By their keys. */
  public Map<String, Expression> formulas() {
    Map<String, Expression> all = new LinkedHashMap<>();
    for (int k = 0; k < pay.size(); k++) {
      all.put(name + ".pay" + (pay.size() == 1 ? "" : "[" + (k + 1) + "]"), pay.get(k));
    }
    all.put(name + ".stop", stop);
    if (move != null) {
      all.put(name + ".x", move);
    }
    return all;
  }

  /** What is wrong with it at one place, or null. */
  @Nullable SpecException flawAt(double t, double[] x) {
    for (Map.Entry<String, Expression> formula : formulas().entrySet()) {
      Graph graph = new Graph();
      Node value = graph.rounded(formula.getValue().at(graph, graph.constant(t), graph.vector(x)));
      boolean chance = formula.getKey().endsWith(".stop");
      for (int row = 0; row < value.rows(); row++) {
        double number = value.value(row);
        if (chance ? !(Math.min(number, 1 - number) >= -ROUNDING) : !Double.isFinite(number)) {
          return new SpecException(
              formula.getKey(),
              ("is "
                      + Figures.of(number)
                      + " at t = "
                      + Figures.of(t)
                      + ", x = "
                      + Figures.vector(x))
                  + (chance
                      ? "; it must lie between 0 and 1, so write max(a, b) for \"a or b\""
                      : "; it must be finite wherever a path can go"));
        }
      }
    }
    return null;
  }
}
