package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;
import mlp.internal.stopping.SampleProperties;

/** Figures of a list of top-level terms, of which the terminal term is the first. */
final class Levels {
  /** An explosion: a level this much above the first two terms, after a jump of this size. */
  private static final double EXPLOSIVE_SIZE = 1e3;

  private static final double EXPLOSIVE_JUMP = 12;

  /** Tuned by timing: what a sample does once, in draws; and the additions that a draw is worth. */
  private static final int ROWS_OF_A_SAMPLE = 4;

  private static final int ROWS_OF_A_DRAW = 4;

  private Levels() {}

  /** What a row's terms are added to, in their scale. */
  static double offset(Model model, int row) {
    return model.guidance() == null ? 0 : model.scale() * model.guidance().guess()[row];
  }

  static SampleProperties facts(Problem problem, int branching, boolean mirrored) {
    Model model = problem.model();
    boolean noiseless = model.paths().differentiability().noiseless();
    // A factor or a source can give a sample any size, and makes even a constant g vary.
    boolean free = model.operator().hasSource();
    BiFunction<double[], Double, double[]> scaled =
        (ranges, time) ->
            Arrays.stream(ranges)
                .map(range -> free ? Double.POSITIVE_INFINITY : range * time * model.scale())
                .toArray();
    double[] ofG = scaled.apply(model.traits().ranges(), 1.0);
    if (model.dynamics().hasFactor() && !free) {
      Arrays.setAll(
          ofG, k -> ofG[k] == 0 ? problem.survey().typicalSizes()[k] : Double.POSITIVE_INFINITY);
    }
    double[] guess =
        model.guidance() == null
            ? null
            : IntStream.range(0, model.quantities().rows())
                .mapToDouble(row -> offset(model, row))
                .toArray();
    return new SampleProperties(
        model.quantities(),
        model.traits(),
        branching,
        mirrored,
        noiseless ? new double[ofG.length] : ofG,
        scaled.apply(model.traits().rangesOfF(), model.remaining()),
        guess,
        problem.survey());
  }

  /** The work of a draw, in draws of an exact path in many dimensions. */
  static double workPerDraw(Model model) {
    return 1
        + (double) ROWS_OF_A_SAMPLE / model.dimension()
        + model.dynamics().stepWorkPerDraw() / ROWS_OF_A_DRAW;
  }

  /**
   * Says whether f is what remains of a guided f after its linear part: of second order in the
   * error.
   */
  static boolean isSecondOrder(Model model) {
    return model.guidance() != null
        && !model.guidance().sourceInF()
        && model.unknowns() == 1
        && model.traits().nonlinearity() == Nonlinearity.GENERAL;
  }

  static double mean(List<Series> terms, int row) {
    double sum = 0;
    for (Series term : terms) {
      sum += term.moments().mean()[row];
    }
    return sum;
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
        double start =
            Math.max(scale(terms, row), largestScale(model, terms))
                + Math.abs(offset(model, row)) / EXPLOSIVE_SIZE;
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

  private static double largestScale(Model model, List<Series> terms) {
    return largestSize(model, terms.get(0)) + largestSize(model, terms.get(1));
  }

  static double scale(List<Series> terms, int row) {
    return terms.get(0).moments().rootMeanSquare(row) + terms.get(1).moments().rootMeanSquare(row);
  }
}
