package mlp.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;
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
 * @param absorbing the walls of that kind, or null if there is none
 * @param reflecting the same
 * @param values u on absorbing walls, for each unknown; none if it is 0
 */
public record Boundary(@Nullable Box absorbing, @Nullable Box reflecting, List<Expression> values) {

  /** Null if the job has no walls. Each scope must be fresh, and know the constants alone. */
  static @Nullable Boundary read(
      CaseSpec job, Supplier<Scope> scopes, double[] start, Chart chart) {
    ProcessSpec.Sides sides = job.process().boundary();
    if (sides == null) {
      return null;
    }
    for (List<ProcessSpec.Boundary> side : List.of(sides.lower(), sides.upper())) {
      if (side.size() != 1 && side.size() != start.length) {
        throw Key.BOUNDARY.error(
            "has " + side.size() + " kinds of wall, but the dimension is " + start.length);
      }
    }
    Box box = Box.read(job.process(), scopes.get(), start.length, chart);
    IntPredicate lowerAbsorbs = absorbs(sides.lower());
    IntPredicate upperAbsorbs = absorbs(sides.upper());
    Box reflecting = box.only(lowerAbsorbs.negate(), upperAbsorbs.negate());
    String outside = reflecting == null ? null : reflecting.excludes(start);
    if (outside != null) {
      throw Key.X.error(Objects.requireNonNull(box.excludes(start)));
    }
    if (chart.keepsSign() && Arrays.stream(start).anyMatch(x -> x < 0)) {
      throw Key.X.error("walls need a geometric process that starts above 0");
    }
    return of(
        box.only(lowerAbsorbs, upperAbsorbs), reflecting, values(job, scopes.get(), start.length));
  }

  private static @Nullable Boundary of(
      @Nullable Box absorbing, @Nullable Box reflecting, List<Expression> values) {
    return absorbing == null && reflecting == null
        ? null
        : new Boundary(absorbing, reflecting, absorbing == null ? List.of() : values);
  }

  private static IntPredicate absorbs(List<ProcessSpec.Boundary> side) {
    return i -> side.get(side.size() == 1 ? 0 : i) == ProcessSpec.Boundary.ABSORBING;
  }

  private static List<Expression> values(CaseSpec job, Scope scope, int dimension) {
    List<String> formulas = job.process().values().formulas(Key.WALL_VALUE);
    int unknowns = job.equation().unknowns().size();
    if (formulas.size() > 1 && formulas.size() != unknowns) {
      throw Key.WALL_VALUE.error(
          "needs one formula, or one for each unknown, " + unknowns + ", not " + formulas.size());
    }
    List<Node> variables =
        List.of(scope.graph().variable(Node.SCALAR), scope.graph().variable(dimension));
    scope.bind("t", () -> variables.get(Sde.T)).bind("x", () -> variables.get(Sde.X));
    List<Expression> values = new ArrayList<>();
    for (int k = 0; k < unknowns && !formulas.isEmpty(); k++) {
      int entry = formulas.size() == 1 ? 0 : k;
      values.add(
          new Expression(
              scope.number(Key.WALL_VALUE.entry(formulas, entry), formulas.get(entry)), variables));
    }
    return List.copyOf(values);
  }

  /** Each of these is null if no wall is left. */
  public @Nullable Boundary in(Chart chart) {
    return with(box -> box.in(chart).only(i -> true, i -> true));
  }

  /** Without the walls that are further from a point than some distance in the chart. */
  public @Nullable Boundary near(double[] x, double[] reach) {
    return with(box -> box.near(x, reach));
  }

  private @Nullable Boundary with(Function<Box, @Nullable Box> change) {
    return of(
        absorbing == null ? null : change.apply(absorbing),
        reflecting == null ? null : change.apply(reflecting),
        values);
  }

  public boolean hasWall(int coordinate) {
    return (absorbing != null && absorbing.hasWall(coordinate))
        || (reflecting != null && reflecting.hasWall(coordinate));
  }

  /** How many walls it has. */
  public int count() {
    return (absorbing == null ? 0 : absorbing.count())
        + (reflecting == null ? 0 : reflecting.count());
  }

  /** Says whether it matters when or where a path is absorbed. */
  public boolean hasVaryingValue() {
    return values.stream().anyMatch(value -> !value.result().isConstant());
  }
}
