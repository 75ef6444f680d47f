package mlp.internal.operator;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import org.jspecify.annotations.Nullable;

/** Finds the times at which some formulas of (t, x) have a kink or a jump in t. */
public final class BreakPoints {
  /** A window of one comparison may be missed if it is shorter than T over this. */
  private static final int SCAN = 4096;

  /** Bisection stops at this part of the horizon. */
  private static final double PRECISION = 1e-15;

  static final int MOST = 1000;

  private final TimeFormulas formulas;
  private final int most;
  private final double precision;
  private final NavigableSet<Double> found = new TreeSet<>();

  private BreakPoints(TimeFormulas formulas, int most) {
    this.formulas = formulas;
    this.most = most;
    this.precision = PRECISION * formulas.horizon();
  }

  /**
   * Those that an even scan shows, as values of T − t, in the order in which a path meets them;
   * null if there are too many. {@link TimeFeatures} looks closer.
   */
  public static double @Nullable [] of(
      List<Expression> formulas, Timeline timeline, double remaining) {
    return of(new TimeFormulas(formulas, timeline, remaining), MOST);
  }

  /** The same, up to some other number. */
  public static double @Nullable [] of(
      List<Expression> formulas, Timeline timeline, double remaining, int most) {
    return of(new TimeFormulas(formulas, timeline, remaining), most);
  }

  static double @Nullable [] of(TimeFormulas formulas, int most) {
    return new BreakPoints(formulas, most).search(formulas.scan(SCAN), new double[] {0});
  }

  /** The known ones and those of windows that lie beside one of them, or around a centre. */
  static double @Nullable [] closely(
      TimeFormulas formulas, double[] known, double[] centres, int most) {
    BreakPoints search = new BreakPoints(formulas, most);
    Arrays.stream(known).forEach(search.found::add);
    return search.search(centres, new double[] {-2, 2});
  }

  /** It looks at the given times, and so many precisions beside each break point so far. */
  private double @Nullable [] search(double[] given, double[] offsets) {
    for (Node condition : formulas.switches()) {
      // An inner kink may be the centre of an outer window, as in abs(t - 0.5) < 1e-6.
      DoubleStream beside =
          found.stream()
              .flatMapToDouble(time -> Arrays.stream(offsets).map(by -> time + by * precision));
      double[] times = DoubleStream.concat(Arrays.stream(given), beside).sorted().toArray();
      Pointwise program = formulas.program(List.of(condition));
      double[][] values = program.at(times);
      for (int i = 0; i + 1 < times.length && found.size() <= most; i++) {
        if (changes(values, i)) {
          bisect(program, times[i], column(values, i), times[i + 1], column(values, i + 1));
        }
      }
    }
    double margin = 4 * precision;
    return found.size() > most
        ? null
        : found.descendingSet().stream()
            .mapToDouble(Double::doubleValue)
            .filter(time -> time > margin && time < formulas.remaining() - margin)
            .toArray();
  }

  private void bisect(Pointwise program, double low, double[] atLow, double high, double[] atHigh) {
    if (Arrays.equals(atLow, atHigh) || found.size() > most) {
      return;
    }
    double middle = (low + high) / 2;
    if (high - low > precision) {
      double[] atMiddle = column(program.at(new double[] {middle}), 0);
      bisect(program, low, atLow, middle, atMiddle);
      bisect(program, middle, atMiddle, high, atHigh);
    } else if (found.subSet(middle - 4 * precision, middle + 4 * precision).isEmpty()) {
      found.add(middle);
    }
  }

  private static boolean changes(double[][] values, int point) {
    for (double[] row : values) {
      if (Double.compare(row[point], row[point + 1]) != 0) {
        return true;
      }
    }
    return false;
  }

  private static double[] column(double[][] values, int point) {
    return Arrays.stream(values).mapToDouble(row -> row[point]).toArray();
  }
}
