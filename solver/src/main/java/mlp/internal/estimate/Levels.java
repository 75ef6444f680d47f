package mlp.internal.estimate;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import mlp.internal.model.Figures;
import mlp.internal.model.Model;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Series;

/** What the measured terms say about those that were left out. The terminal term comes first. */
final class Levels {
  /** Means often halve from level to level, so no faster decay is relied on. */
  private static final double FASTEST_DECAY = 0.5;

  /** Above this ratio the levels are not known to converge. */
  private static final double SLOWEST_DECAY = 0.9;

  /** Below this part of the solution a level is rounding error. */
  private static final double ROUNDING = 1e-13;

  /** An explosion: a level this much above the first two terms, after a jump of this size. */
  private static final double EXPLOSIVE_SIZE = 1e3;

  private static final double EXPLOSIVE_JUMP = 12;

  private Levels() {}

  /** The terms that can differ from 0, or as many as one likes. */
  static int mostTerms(Model model) {
    return switch (model.traits().nonlinearity()) {
      case ABSENT -> 1;
      case SOURCE -> 2;
      case AFFINE, GENERAL -> Integer.MAX_VALUE;
    };
  }

  static double mean(List<Series> terms, int row) {
    double sum = 0;
    for (Series term : terms) {
      sum += term.moments().mean()[row];
    }
    return sum;
  }

  static double squaredError(List<Series> terms, int row) {
    double sum = 0;
    for (Series term : terms) {
      sum += term.moments().squaredError(row);
    }
    return sum;
  }

  /**
   * Bounds the sum of the levels left out by a geometric series through the largest of the last
   * three means, since one small mean proves nothing. Infinite if the levels do not shrink.
   *
   * @param doubt how many standard errors to take off each mean
   */
  static double bias(List<Series> terms, int row, double doubt) {
    double q = decay(terms, row);
    if (!(q <= SLOWEST_DECAY)) {
      return Double.POSITIVE_INFINITY;
    }
    double envelope = 0;
    for (int back = 2; back >= 0; back--) {
      envelope = Math.max(q * envelope, size(terms, back, row, -doubt));
    }
    return envelope * q / (1 - q);
  }

  /**
   * The ratio of one level to the one before, over pairs of levels, since every other one may
   * vanish. The root mean square shows it with little noise; the means count where they surely
   * shrink more slowly.
   */
  static double decay(List<Series> terms, int row) {
    IntToDoubleFunction rms = back -> fromEnd(terms, back).rootMeanSquare(row);
    double recent = rms.applyAsDouble(0) + rms.applyAsDouble(1);
    if (recent <= ROUNDING * scale(terms, row)) {
      return FASTEST_DECAY;
    }
    double ofSizes = recent / (rms.applyAsDouble(2) + rms.applyAsDouble(3));
    double recentMeans = size(terms, 0, row, -2) + size(terms, 1, row, -2);
    double ofMeans =
        recentMeans == 0 ? 0 : recentMeans / (size(terms, 2, row, 2) + size(terms, 3, row, 2));
    return Math.max(FASTEST_DECAY, Math.sqrt(Math.max(ofSizes, ofMeans)));
  }

  /** An affine f cannot explode: its levels may grow at first, but a factorial wins. */
  static boolean explode(Model model, List<Series> terms) {
    if (model.traits().nonlinearity() != Nonlinearity.GENERAL) {
      return false;
    }
    for (int row = 0; row < model.unknowns(); row++) {
      for (int index = 3; index < terms.size(); index++) {
        double size = terms.get(index).moments().rootMeanSquare(row);
        double before = terms.get(index - 1).moments().rootMeanSquare(row);
        double start = Math.max(scale(terms, row), largestScale(model, terms));
        if (size > EXPLOSIVE_SIZE * start && size > EXPLOSIVE_JUMP * before) {
          return true;
        }
      }
    }
    return false;
  }

  /** The sizes of the last levels, for a message. */
  static String sizes(Model model, List<Series> terms) {
    List<Series> levels = terms.stream().skip(1).filter(term -> term.count() > 0).toList();
    return String.join(
        ", ",
        levels.stream()
            .skip(Math.max(0, levels.size() - 4))
            .map(level -> Figures.rough(largestSize(model, level)))
            .toList());
  }

  /** The root mean square of a term's values, for the unknown where it is largest. */
  static double largestSize(Model model, Series term) {
    double size = 0;
    for (int row = 0; row < model.unknowns(); row++) {
      size = Math.max(size, term.moments().rootMeanSquare(row));
    }
    return size;
  }

  private static double largestScale(Model model, List<Series> terms) {
    return largestSize(model, terms.get(0)) + largestSize(model, terms.get(1));
  }

  private static double scale(List<Series> terms, int row) {
    return terms.get(0).moments().rootMeanSquare(row) + terms.get(1).moments().rootMeanSquare(row);
  }

  private static double size(List<Series> terms, int back, int row, double errors) {
    Moments level = fromEnd(terms, back);
    return Math.max(0, Math.abs(level.mean()[row]) + errors * Math.sqrt(level.squaredError(row)));
  }

  private static Moments fromEnd(List<Series> terms, int back) {
    return terms.get(terms.size() - 1 - back).moments();
  }
}
