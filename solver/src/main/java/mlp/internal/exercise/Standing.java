package mlp.internal.exercise;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.model.KnownPoint;
import mlp.internal.model.Model;
import mlp.internal.model.Quantities;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.Operator;
import mlp.internal.operator.PartialWeight;
import mlp.internal.operator.Sde;
import mlp.internal.spec.Key;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/**
 * What the series of a run say so far. They are one, or three with halved steps, the finest last.
 */
final class Standing {
  /**
   * Derived: exercise on dates errs by the step, or by its root where u does not meet the payoff
   * smoothly.
   */
  private static final double FIRST_ORDER = 0.5;

  private static final double HALF_ORDER = Math.sqrt(0.5);

  /** Tuned: changes below this part of the tolerance need not shrink. */
  private static final double NEGLIGIBLE = 0.05;

  private final Compiled.Parts parts;
  private final Model model;
  private final Quantities quantities;
  private final List<PathSeries> series;
  private final Goal goal;
  private final double floor;

  /** The payoffs at the point and their gradients, as an estimate; null if it is no date. */
  private final double @Nullable [] payoffs;

  /** The series of a derivative come with a tolerance for each row; any other has none. */
  Standing(Compiled.Parts parts, List<PathSeries> series, double[] tolerances) {
    this.parts = parts;
    this.model = parts.model();
    this.quantities = series.get(0).plan.quantities();
    this.series = series;
    this.goal =
        tolerances.length > 0
            ? Goal.each(tolerances)
            : Goal.of(model.spec().method(), quantities, 1);
    Operator operator = model.operator();
    Exercise exercise = operator.dates().exercise();
    boolean rough =
        exercise != null
            && exercise.times() == null
            && (exercise.payoffs().stream().anyMatch(payoff -> payoff.jumpIn(Sde.X) != null)
                || (operator.jumps() != null && operator.absorbingWalls() != null));
    this.floor = rough ? HALF_ORDER : FIRST_ORDER;
    this.payoffs =
        tolerances.length == 0 && exercise != null && exercise.isAllowedAt(model.spec().t())
            ? KnownPoint.estimate(model, exercise.payoffs(), Key.PAYOFF, true)
            : null;
  }

  PathSeries finest() {
    return series.get(series.size() - 1);
  }

  boolean isKnown(int row) {
    PartialWeight partial = parts.law().partial;
    return goal.own().length > 0
        ? Double.isFinite(goal.own()[row])
        : quantities.isValue(row)
            || (parts.law().slopes != null
                && (partial == null
                    || partial.serves(row - quantities.gradientRow(quantities.unknownOf(row)))));
  }

  /** Of not exercising at the point. */
  Bounds goingOn(int row) {
    return goingOn(row, 0);
  }

  private Bounds goingOn(int row, double doubt) {
    if (series.size() == 1) {
      return finest().bounds(row);
    }
    boolean exercised = model.operator().dates().exercise() != null;
    double primal = quantities.isValue(row) && exercised ? 1 - PathBounds.dualSide(model) : 0.5;
    return Halvings.limit(
        series.stream().map(each -> each.bounds(row)).toList(),
        primal,
        floor,
        NEGLIGIBLE * tolerance(row),
        doubt);
  }

  Bounds of(int row) {
    Exercise exercise = model.operator().dates().exercise();
    if (payoffs == null || exercise == null) {
      return goingOn(row);
    }
    int k = quantities.unknownOf(row);
    if (quantities.isValue(row)) {
      return goingOn(k).orExercised(exercise, payoffs[k]);
    }
    return isUndecided(k)
        ? goingOn(row).including(payoffs[row])
        : exercisesNow(k) ? Bounds.exactly(payoffs[row]) : goingOn(row);
  }

  /** Says whether the payoff at the point lies within the bracket of going on. */
  boolean isUndecided(int unknown) {
    Bounds value = goingOn(unknown);
    return payoffs != null
        && value.lower() <= payoffs[unknown]
        && payoffs[unknown] <= value.upper();
  }

  /** Says whether the payoff at the point is surely the better. */
  boolean exercisesNow(int unknown) {
    return isBeatenBy(goingOn(unknown), unknown);
  }

  /** The same against going on to the next node of the finest schedule. */
  boolean losesByWaiting(int unknown) {
    return isBeatenBy(finest().bounds(unknown), unknown);
  }

  private boolean isBeatenBy(Bounds later, int unknown) {
    Exercise exercise = model.operator().dates().exercise();
    return payoffs != null
        && exercise != null
        && (exercise.holder()
            ? payoffs[unknown] > later.upper()
            : payoffs[unknown] < later.lower());
  }

  double tolerance(int row) {
    return goal.tolerance(row, finest().bounds(row).middleOfMeans());
  }

  /** The row that is furthest from its tolerance, or −1 if all meet theirs. */
  int worstRow() {
    int worst = -1;
    double most = 1;
    for (int row : IntStream.range(0, goal.rows()).filter(this::isKnown).toArray()) {
      Bounds own = of(row);
      double tolerance = Double.isFinite(own.gap()) ? goal.tolerance(row, own.middle()) : 0;
      if (own.halfWidth() > tolerance && (worst < 0 || own.halfWidth() > most * tolerance)) {
        worst = row;
        most = own.halfWidth() / tolerance;
      }
    }
    return worst;
  }

  /**
   * The three parts of a row's bound. What noise may have added to the ratio of halvings is noise.
   */
  record Split(double gap, double steps, double noise) {}

  Split split(int row) {
    double gap = Math.max(0, finest().bounds(row).gap()) / 2;
    Bounds whole = goingOn(row);
    Bounds hopeful = goingOn(row, Goal.QUANTILE);
    double doubtful =
        Double.isFinite(whole.gap()) ? Math.max(0, whole.gap() - hopeful.gap()) / 2 : 0;
    return new Split(
        gap,
        Math.max(0, whole.gap() / 2 - gap - doubtful),
        Goal.QUANTILE * whole.error() + doubtful);
  }
}
