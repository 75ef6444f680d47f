package mlp;

import java.util.Locale;

/** How a computation ended. */
public enum Status {
  /** The answer stands; under a tolerance, its error bound is within that tolerance. */
  OK,
  /** The budget ran out first. The value is the best so far, and may have no error bound. */
  TOLERANCE_NOT_MET,
  /** The levels or the samples grow beyond all measure, so there is no answer. */
  DIVERGED,
  /** A function gave NaN or infinity, or threw, so there is no answer. */
  FAILED;

  /** Returns the spelling of result files, such as {@code tolerance-not-met}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
