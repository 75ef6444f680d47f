package mlp.internal.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.Key;
import mlp.internal.spec.ProcessSpec;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [domain]}, checked.
 *
 * @param absorbing else the walls reflect
 * @param values u on absorbing walls, for each unknown; none if it is 0
 */
public record Boundary(Box box, boolean absorbing, List<Expression> values) {
  /** Null if the job has no walls. Each scope must be fresh, and know the constants alone. */
  static @Nullable Boundary read(
      CaseSpec job, Supplier<Scope> scopes, double[] start, Chart chart) {
    ProcessSpec spec = job.process();
    if (spec.boundary() == null) {
      return null;
    }
    Box box = new Box(spec, scopes.get(), start, chart);
    List<String> formulas = spec.values().formulas(Key.WALL_VALUE);
    int unknowns = job.equation().unknowns().size();
    if (formulas.size() > 1 && formulas.size() != unknowns) {
      throw Key.WALL_VALUE.error(
          "needs one formula, or one for each unknown, " + unknowns + ", not " + formulas.size());
    }
    Scope scope = scopes.get();
    List<Node> variables =
        List.of(scope.graph().variable(Node.SCALAR), scope.graph().variable(start.length));
    scope.bind("t", () -> variables.get(Sde.T)).bind("x", () -> variables.get(Sde.X));
    List<Expression> values = new ArrayList<>();
    for (int k = 0; k < unknowns && !formulas.isEmpty(); k++) {
      int entry = formulas.size() == 1 ? 0 : k;
      values.add(
          new Expression(
              scope.number(Key.WALL_VALUE.entry(formulas, entry), formulas.get(entry)), variables));
    }
    return new Boundary(
        box, spec.boundary() == ProcessSpec.Boundary.ABSORBING, List.copyOf(values));
  }
}
