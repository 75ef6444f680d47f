package mlp.internal.exercise;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import mlp.internal.answer.Answer;
import mlp.internal.model.Quantities;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/** The figures of an answer, from the standings of its repeats. Without any, all are NaN. */
final class Estimate {
  private static final Bounds UNKNOWN = new Bounds(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

  private final Quantities quantities;
  private final List<Standing> standings;

  Estimate(Quantities quantities, List<Standing> standings) {
    this.quantities = quantities;
    this.standings = standings;
  }

  private Bounds mean(int row, Function<Standing, Bounds> each) {
    return standings.isEmpty() || !standings.get(0).isKnown(row)
        ? UNKNOWN
        : Bounds.meanOf(standings.stream().map(each).toList());
  }

  private Bounds of(int row) {
    return mean(row, standing -> standing.of(row));
  }

  /** Where nothing bounds the error of the dates, it is that of the most dates. */
  double value(int row) {
    double middle = of(row).middle();
    return Double.isNaN(middle)
        ? mean(row, standing -> standing.finest().bounds(row)).middle()
        : middle;
  }

  double error(int row) {
    return of(row).error();
  }

  double bias(int row) {
    return finite(Math.max(0, of(row).gap() / 2));
  }

  double bound(int row) {
    return Goal.QUANTILE * error(row) + bias(row);
  }

  double stepBias(int k) {
    return Math.min(
        bias(k),
        standings.stream().mapToDouble(each -> each.split(k).steps()).max().orElse(Double.NaN));
  }

  private static double finite(double figure) {
    return Double.isFinite(figure) ? figure : Double.NaN;
  }

  double @Nullable [] gradient(int k, IntToDoubleFunction figure) {
    double[] figures = new double[quantities.dimension()];
    Arrays.setAll(figures, i -> finite(figure.applyAsDouble(quantities.gradientRow(k) + i)));
    return Arrays.stream(figures).allMatch(Double::isNaN) ? null : figures;
  }

  Answer.Bracket bracket(int k, Features features) {
    PathSeries series = standings.isEmpty() ? null : standings.get(0).finest();
    Rule rule = series == null ? null : series.rule();
    return new Answer.Bracket(
        value(k) - bound(k),
        value(k) + bound(k),
        series == null || rule == null
            ? null
            : new Answer.Rule(
                Math.max(0, series.bounds(k).gap()),
                series.plan.schedule().steps(),
                List.copyOf(features.shown().keySet()),
                k == 0 ? rule.region() : List.of()));
  }
}
