package mlp.internal.estimate;

import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;

/** The sizes of a list of top-level terms, of which the terminal term is the first. */
final class TermSizes {
  /** Tuned: a level has exploded if it is so many times the first two terms, and the one before. */
  private static final double EXPLOSIVE_SIZE = 1e3;

  private static final double EXPLOSIVE_JUMP = 12;

  private TermSizes() {}

  static double mean(List<Series> terms, int row) {
    double sum = 0;
    for (Series term : terms) {
      sum += term.moments().mean()[row];
    }
    return sum;
  }

  /** The offset and the root mean squares of the terms, added up; infinite if squares overflow. */
  static double total(Model model, List<Series> terms, int row) {
    double sum = Math.abs(model.offset(row));
    for (Series term : terms) {
      sum += term.count() == 0 ? 0 : term.moments().rootMeanSquare(row);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  /** Never under an affine f, whose levels may grow at first and then fall like 1/l!. */
  static boolean explode(Model model, List<Series> terms) {
    if (model.traits().nonlinearity() != Nonlinearity.GENERAL) {
      return false;
    }
    for (int row = 0; row < model.unknowns(); row++) {
      for (int index = 3; index < terms.size(); index++) {
        double size = terms.get(index).moments().rootMeanSquare(row);
        double before = terms.get(index - 1).moments().rootMeanSquare(row);
        double start =
            largestSize(model, terms.get(0))
                + largestSize(model, terms.get(1))
                + Math.abs(model.offset(row)) / EXPLOSIVE_SIZE;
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
            .map(level -> Figures.rough(largestSize(model, level) / model.scale()))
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
}
