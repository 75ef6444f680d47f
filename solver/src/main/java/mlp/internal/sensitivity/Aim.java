package mlp.internal.sensitivity;

import java.util.stream.IntStream;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Wanted;
import mlp.internal.spec.MethodSpec;

/**
 * What the members of a {@link Group} go for in one round.
 *
 * @param tolerances for each unknown
 * @param work that each may take in all, in nanoseconds of one core
 */
record Aim(double[] tolerances, double work) {
  /** Tuned: without a goal they stop at this relative bound, as the value does. */
  private static final double GOOD_ENOUGH = MethodSpec.DEFAULT_TOLERANCE;

  /** Without a goal, each round halves the widest bound, within a share of the work. */
  static Aim of(Wanted wanted, Group group, int unknowns, double share) {
    double[] tolerances = new double[unknowns];
    for (int k = 0; k < unknowns; k++) {
      double size = group.largest(k, each -> Math.max(Math.abs(each.value()), each.error()));
      double half = group.largest(k, Figure::bound) / 2;
      double goal =
          wanted.hasGoal()
              ? Math.max(wanted.absolute(), wanted.relative() * size)
              : Math.max(GOOD_ENOUGH * size, half);
      tolerances[k] = Math.min(Double.MAX_VALUE, goal > 0 ? goal : half);
    }
    boolean hopeless =
        wanted.absolute() == 0 && IntStream.range(0, unknowns).anyMatch(group::isNearZero);
    return new Aim(
        tolerances,
        !wanted.hasGoal()
            ? share
            : hopeless ? SampledDifferences.FUTILE_WORK : Double.POSITIVE_INFINITY);
  }

  /** Of the work that a member foresees; 0 if it has a limit anyway. */
  double forecast(Derivative member) {
    return Double.isFinite(work) ? 0 : member.forecast(tolerances);
  }
}
