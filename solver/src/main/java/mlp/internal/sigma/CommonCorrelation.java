package mlp.internal.sigma;

import java.util.List;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Key;

/** One correlation for all pairs, checked: it lies from −1/(d − 1) to 1. */
record CommonCorrelation(double value, List<String> warnings) {
  /** A value that only its rounding puts outside the range moves to the nearer end. */
  static CommonCorrelation of(double given, int side) {
    double lowest = -1.0 / Math.max(1, side - 1);
    double value = Math.max(lowest, Math.min(1, given));
    double moved = Math.abs(given - value);
    if (moved <= Rounding.NEGLIGIBLE) {
      return new CommonCorrelation(value, List.of());
    }
    if (!(moved <= Rounding.of(new double[][] {{given}}))) {
      double smallest = Math.min(1 + (side - 1) * given, 1 - given);
      throw Key.CORRELATION.error(
          given
              + " for every pair is not positive semi-definite"
              + (side == 1 ? "" : ": it gives the eigenvalue " + (float) smallest)
              + "; it must lie between "
              + (float) lowest
              + " and 1");
    }
    String warning =
        Key.CORRELATION.path()
            + " gives a negative eigenvalue that rounding explains; "
            + Figures.of(value)
            + " is used, which differs by "
            + Figures.rough(moved);
    return new CommonCorrelation(value, List.of(warning));
  }
}
