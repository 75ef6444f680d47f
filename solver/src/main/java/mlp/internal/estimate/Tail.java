package mlp.internal.estimate;

import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Series;

/**
 * The levels that were left out of one row, as a geometric series that continues the last four.
 *
 * @param decay the ratio of each level to the one before
 * @param bias the size of their sum; infinite if the levels do not shrink
 */
record Tail(double decay, double bias) {
  static final Tail NONE = new Tail(0, 0);

  /** No faster decay is relied on, nor one faster than that of the bias from noise, 1/m. */
  private static final double FASTEST_DECAY = 0.3;

  /** What is assumed of means that are lost in their noise. */
  private static final double USUAL_DECAY = 0.5;

  /** Above this ratio the levels are not known to converge. */
  private static final double SLOWEST_DECAY = 0.9;

  private static final double SAFETY = 1.25;

  /** Below this part of the solution a level is rounding error. */
  private static final double ROUNDING = 1e-13;

  /** The standard errors by which a mean may be off. */
  private static final double DOUBT = 2;

  /** With {@code hopeful}, the least that more samples could still bring it down to. */
  static Tail of(Model model, List<Series> terms, int row, boolean hopeful) {
    if (terms.size() >= Levels.mostTerms(model)) {
      return NONE;
    }
    double q = decay(model, terms, row, hopeful);
    if (!(q <= SLOWEST_DECAY)) {
      return new Tail(q, Double.POSITIVE_INFINITY);
    }
    // The series starts from the largest of three means, since one small mean proves nothing.
    double envelope = 0;
    for (int back = 2; back >= 0; back--) {
      envelope = Math.max(q * envelope, size(terms, back, row, hopeful ? -DOUBT : 0));
    }
    return new Tail(q, SAFETY * envelope * q / (1 - q));
  }

  /**
   * Levels are compared in pairs, since every other one may vanish. Their root mean squares show
   * the decay with little noise, and the means count where they surely shrink more slowly.
   */
  private static double decay(Model model, List<Series> terms, int row, boolean hopeful) {
    boolean affine = model.traits().nonlinearity() == Nonlinearity.AFFINE;
    int m = terms.get(terms.size() - 1).variant().samples();
    double floor = affine ? FASTEST_DECAY : Math.max(FASTEST_DECAY, 1.0 / m);
    double doubt = hopeful ? DOUBT : 0;
    double last = rms(terms, 0, row, -doubt);
    double recent = last + rms(terms, 1, row, -doubt);
    if (recent <= ROUNDING * Levels.scale(terms, row)) {
      return floor;
    }
    double ofSizes = Math.sqrt(recent / (rms(terms, 2, row, doubt) + rms(terms, 3, row, doubt)));
    // A large level 0 must not hide that the levels after it have stopped shrinking.
    double earlier = Math.max(rms(terms, 1, row, doubt), rms(terms, 2, row, doubt));
    ofSizes = Math.max(ofSizes, last == 0 ? 0 : Math.sqrt(last / earlier));
    double least = ratioOfMeans(terms, 2, row, -DOUBT);
    double most = hopeful ? least : ratioOfMeans(terms, 2, row, DOUBT);
    double q = Math.max(ofSizes, Math.min(most, USUAL_DECAY));
    if (affine && model.traits().readsGradient()) {
      // Gradient weights may make the noise grow, but under an affine f that causes no bias. And
      // its means only shrink ever faster, so any earlier pair that stands clear of its noise will
      // do.
      q = Math.min(q, most);
      for (int back = 3; back < terms.size() - 2; back++) {
        q = Math.min(q, ratioOfMeans(terms, back, row, DOUBT));
      }
    }
    return Math.max(floor, Math.max(least, q));
  }

  /** The ratio for each level, from an earlier pair of means to the last pair. */
  private static double ratioOfMeans(List<Series> terms, int back, int row, double errors) {
    double recent = size(terms, 0, row, errors) + size(terms, 1, row, errors);
    double earlier = size(terms, back, row, -errors) + size(terms, back + 1, row, -errors);
    return recent == 0 ? 0 : StrictMath.pow(recent / earlier, 1.0 / back);
  }

  private static double size(List<Series> terms, int back, int row, double errors) {
    Moments level = terms.get(terms.size() - 1 - back).moments();
    return Math.max(0, Math.abs(level.mean()[row]) + errors * Math.sqrt(level.squaredError(row)));
  }

  /** A root mean square, moved by some of its standard errors. */
  private static double rms(List<Series> terms, int back, int row, double errors) {
    Moments level = terms.get(terms.size() - 1 - back).moments();
    double relativeError = Math.sqrt((level.kurtosis(row) - 1) / level.count()) / 2;
    return level.rootMeanSquare(row) * StrictMath.exp(errors * relativeError);
  }
}
