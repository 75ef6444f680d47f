package mlp.internal.exercise;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Takes bounds to the limit of ever shorter steps. With c the change by the last halving and q its
 * ratio to the one before, those left out add about c q / (1 − q).
 */
final class Halvings {
  /** Tuned, as for time steps: covers a ratio that is still rising. */
  private static final double SAFETY = 1.25;

  /** Tuned: the part of that sum which is taken as certain, once the ratio has settled. */
  private static final double CREDIT = 0.75;

  /** Tuned: above this ratio nothing is known; the order ½ has 0.71. */
  private static final double SLOWEST = 0.8;

  /** Tuned: a fall faster than this part of the expected one may be a change of sign to come. */
  private static final double SETTLED = 0.8;

  private static final double SIGNIFICANT = 3;

  private Halvings() {}

  /**
   * The limit, which is unbounded unless the changes shrink.
   *
   * @param last three schedules, the finest last
   * @param primal from 0 to 1: where between its low and high the best estimate of each lies
   * @param floor the least q that may be assumed
   * @param negligible a change below this may be the fits' own, whatever its ratio
   * @param doubt the standard errors by which the measured ratio is lowered
   */
  static Bounds limit(
      List<Bounds> last, double primal, double floor, double negligible, double doubt) {
    Bounds coarse = last.get(0);
    Bounds middle = last.get(1);
    Bounds fine = last.get(2);
    ToDoubleFunction<Bounds> best = each -> each.low() + primal * each.gap();
    double change = best.applyAsDouble(fine) - best.applyAsDouble(middle);
    double before = best.applyAsDouble(middle) - best.applyAsDouble(coarse);
    double error = StrictMath.hypot(fine.error(), middle.error());
    double errorBefore = StrictMath.hypot(middle.error(), coarse.error());
    double size = Math.abs(change);
    double least = size - SIGNIFICANT * error - fine.gap() - middle.gap();
    if (size > negligible && least > SLOWEST * (Math.abs(before) + SIGNIFICANT * errorBefore)) {
      return new Bounds(
          Double.NEGATIVE_INFINITY,
          Double.POSITIVE_INFINITY,
          fine.errorOfLow(),
          fine.errorOfHigh());
    }
    boolean measured = Math.abs(before) > SIGNIFICANT * errorBefore + middle.gap() / 2;
    double ratio = measured ? change / before : floor;
    double q =
        Math.max(
            floor,
            Math.min(
                SLOWEST,
                measured
                    ? (size - doubt * error) / (Math.abs(before) + doubt * errorBefore)
                    : floor));
    double far = SAFETY * q / (1 - q);
    // A finer rule that is worse would hide a part of the change, and show as a wider gap.
    double most = Math.max(size, Math.abs(fine.middleOfMeans() - middle.middleOfMeans()));
    if (!(measured && size > SIGNIFICANT * error && ratio >= SETTLED * floor && ratio <= SLOWEST)) {
      double tail = far * Math.max(most, q * (Math.abs(before) - errorBefore));
      return moved(fine, middle, -tail, far, tail, far);
    }
    double near = CREDIT * Math.min(ratio, 0.5) / (1 - Math.min(ratio, 0.5));
    // The coarser rule's own error could be a part of the change.
    double sure = near * Math.max(0, size - middle.gap());
    return change > 0
        ? moved(fine, middle, sure, near, far * most, far)
        : moved(fine, middle, -far * most, far, -sure, near);
  }

  /** Each end moves by some multiple of the last change, and takes that multiple of its noise. */
  private static Bounds moved(
      Bounds fine, Bounds middle, double ofLow, double lowTimes, double ofHigh, double highTimes) {
    return new Bounds(
        fine.low() + ofLow,
        fine.high() + ofHigh,
        StrictMath.hypot(fine.errorOfLow() + lowTimes * fine.error(), lowTimes * middle.error()),
        StrictMath.hypot(
            fine.errorOfHigh() + highTimes * fine.error(), highTimes * middle.error()));
  }
}
