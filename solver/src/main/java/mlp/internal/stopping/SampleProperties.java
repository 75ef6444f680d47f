package mlp.internal.stopping;

import mlp.internal.model.Quantities;
import mlp.internal.model.Traits;
import mlp.internal.probe.TailSurvey;
import org.jspecify.annotations.Nullable;

/**
 * What the rule knows besides the samples, in their scale.
 *
 * @param m the samples by which each level branches
 * @param mirrored whether the terminal samples are mirrored, and end with the plain values
 * @param rangesOfG for each unknown, how much a terminal sample can vary at most
 * @param rangesOfF the same for ∫f dt
 * @param guess for each row, what the terms are added to; null without a guide
 */
public record SampleProperties(
    Quantities quantities,
    Traits traits,
    int m,
    boolean mirrored,
    double[] rangesOfG,
    double[] rangesOfF,
    double @Nullable [] guess,
    TailSurvey survey) {

  /** The terms that can differ from 0, or as many as one likes. */
  public static int mostTerms(Traits traits) {
    return switch (traits.nonlinearity()) {
      case ABSENT -> 1;
      case SOURCE -> 2;
      case AFFINE, GENERAL -> Integer.MAX_VALUE;
    };
  }

  boolean isAffine() {
    return traits.nonlinearity() == Traits.Nonlinearity.AFFINE;
  }

  boolean isNonlinear() {
    return traits.nonlinearity() == Traits.Nonlinearity.GENERAL;
  }

  double offset(int row) {
    return guess == null ? 0 : guess[row];
  }
}
