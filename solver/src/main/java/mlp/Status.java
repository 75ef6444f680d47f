package mlp;

import java.util.Locale;

/** How a computation ended. */
public enum Status {
  /** The answer stands; under a tolerance, its error bound is within that tolerance. */
  OK,
  /** The budget ran out first. The answer is the best estimate so far. */
  TOLERANCE_NOT_MET,
  /** The levels grow instead of shrinking, so there is no answer. */
  DIVERGED,
  /** A function gave NaN or infinity, or threw, so there is no answer. */
  FAILED;

  /** Returns the spelling of result files, such as {@code tolerance-not-met}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
