package mlp.internal.difference;

import java.util.Optional;
import mlp.internal.estimate.Progression;
import org.jspecify.annotations.Nullable;

/**
 * The sums of one {@link Stencil}, as far as they have been sampled. A row is an entry of the
 * derivative for one unknown: entry × unknowns + unknown.
 */
public interface Differences {
  /**
   * What it may still take.
   *
   * @param work in all, in nanoseconds of one core; the first samples are taken whatever it is
   */
  record Allowance(double draws, double work) {}

  /**
   * Why it has stopped short of its tolerances.
   *
   * @param failed whether a twin has no finite samples, so that there is no estimate
   */
  record Halt(String reason, boolean failed) {}

  /** {@link Figure#UNKNOWN} before its first samples. The width is no part of the bias. */
  Figure figure(int row, int sum);

  /**
   * Asks for more samples, and for the first ones if it has none. Empty if the bound of each row's
   * estimate is within its tolerance, or if it has halted.
   */
  Optional<Progression<?>> advance(double[] tolerances, Allowance allowance);

  /** The work that these tolerances would take, where another host might take less; else 0. */
  default double forecast(double[] tolerances) {
    return 0;
  }

  /** Of its last {@link #advance}, if any. */
  @Nullable Halt halt();

  double draws();

  double work();
}
