package mlp.internal.operator;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Input;
import mlp.internal.spec.Limits;
import mlp.internal.spec.SpecException;

/** Turns the {@code times} of a job into dates. Those that nearly agree become one. */
final class DateReader {
  /** Dates within this part of the horizon are one. */
  static final double SAME_DATE = 1e-12;

  /**
   * A date within so many roundings of a short decimal is that decimal, as a user would type it.
   */
  private static final int ROUNDINGS = 4;

  private static final MathContext SHORT = new MathContext(12);

  private final Supplier<Scope> scopes;
  private final double start;
  private final double horizon;
  private final NavigableSet<Double> known = new TreeSet<>();

  /** Each scope must be fresh, and know the constants alone. */
  DateReader(Supplier<Scope> scopes, double start, double horizon) {
    this.scopes = scopes;
    this.start = start;
    this.horizon = horizon;
    known.addAll(List.of(start, horizon));
  }

  /** Those from the start on. */
  NavigableSet<Double> read(String key, Input times) {
    double[] given = times instanceof Input.Range range ? evenly(key, range) : listed(key, times);
    Limits.check(key, "the number of dates", given.length, Limits.DATES);
    NavigableSet<Double> dates = new TreeSet<>();
    for (int i = 0; i < given.length; i++) {
      double date = same(given[i]);
      if (!Double.isFinite(date) || date > horizon) {
        boolean listed = given.length > 1 && !(times instanceof Input.Range);
        throw new SpecException(
            key + (listed ? "[" + (i + 1) + "]" : ""),
            Double.isFinite(date)
                ? ("the date " + date + " is after the horizon, T = " + Figures.of(horizon))
                : "a date must be a finite number, not " + date);
      } else if (date >= start) {
        dates.add(date);
        known.add(date);
      }
    }
    long all = known.stream().filter(date -> date > start && date < horizon).count();
    Limits.check(key, "the number of the job's dates before T", all, Limits.DATES);
    return dates;
  }

  private double same(double date) {
    double margin = SAME_DATE * horizon;
    if (!Double.isFinite(date)) {
      return date;
    }
    NavigableSet<Double> near = known.subSet(date - margin, true, date + margin, true);
    double typed = new BigDecimal(date).round(SHORT).doubleValue();
    return !near.isEmpty()
        ? near.last()
        : Math.abs(typed - date) <= ROUNDINGS * Math.ulp(date) ? typed : date;
  }

  private double[] listed(String key, Input times) {
    Node dates = scopes.get().read(key, times);
    return IntStream.range(0, dates.rows()).mapToDouble(dates::value).toArray();
  }

  private double[] evenly(String key, Input.Range range) {
    Scope scope = scopes.get();
    double from = scope.number(key + ".from", range.from()).value(0);
    double to = scope.number(key + ".to", range.to()).value(0);
    double given = scope.number(key + ".count", range.count()).value(0);
    // A count such as 252 * T is whole but for rounding.
    double count = Math.rint(given);
    if (!(count >= 1 && Math.abs(given - count) <= SAME_DATE * count)) {
      throw new SpecException(
          key + ".count", "must be a whole number, at least 1, not " + Figures.of(given));
    } else if (count == 1 && Math.abs(to - from) > SAME_DATE * horizon) {
      throw new SpecException(key + ".count", "must be at least 2, to hold both ends of the range");
    }
    Limits.check(key + ".count", "the number of dates", (long) count, Limits.DATES);
    int last = (int) count - 1;
    return IntStream.rangeClosed(0, last)
        .mapToDouble(i -> i == last ? to : (from * (last - i) + to * i) / last)
        .toArray();
  }
}
