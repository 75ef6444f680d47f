package mlp.internal.stopping;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.formula.Switches;
import mlp.internal.quasi.Sobol;
import mlp.internal.series.Series;
import mlp.internal.series.Spread;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of one series of samples, and the one rule by which all series are judged: a
 * series that has not yet shown {@link #TRUSTED_SIZE} of the events that could carry it is allowed
 * two more. Those are its own largest samples, or what {@link Precedents} leads one to expect.
 *
 * @param cost the draws of one sample
 * @param thinning the factor by which the variances of the gradient exceed those of one sample
 * @param values how many rows come before the gradient
 * @param expected for each row
 * @param spread null for random points
 */
public record Samples(
    Moments moments,
    double cost,
    double thinning,
    int values,
    IntFunction<Event> expected,
    @Nullable Spread spread) {
  /** Tuned: from this effective sample size on, a variance is within about 40%. */
  static final double TRUSTED_SIZE = 25;

  /** Tuned: below this one, a variance is not used at all. */
  static final double LEAST_SIZE = 5;

  /** Tuned: from this kurtosis on, a series is carried by rare events. An exponential law has 9. */
  static final double HEAVY_KURTOSIS = 20;

  /** Tuned: a tail is wild from this kurtosis on, which no exponential one reaches by chance. */
  static final double WILD_KURTOSIS = 100;

  /** Derived: Poisson's upper 97.5% limit for n events is about n + 1.96√n + 2. */
  static final double FURTHER_EVENTS = 2;

  /** A spread below this part of the mean is rounding error, and no event. */
  private static final double ROUNDING = 1e-14;

  /**
   * What one sample may be.
   *
   * @param chance at most
   * @param lean the part of such samples that the opposite ones do not cancel
   * @param trend the mean that they are expected to give the series, if they carry it
   */
  public record Event(double size, double chance, double lean, double trend) {
    static final Event NONE = new Event(0, 0, 0, 0);
  }

  public Samples(Moments moments, double cost, double thinning, int values) {
    this(moments, cost, thinning, values, row -> Event.NONE, null);
  }

  public static Samples of(Series series) {
    return new Samples(
        series.moments(),
        series.term().draws(),
        series.thinning(),
        series.problem().model().unknowns(),
        row -> Event.NONE,
        series.spread());
  }

  public Samples(Moments moments, double cost) {
    this(moments, cost, 1, 0);
  }

  Samples expecting(IntFunction<Event> events) {
    return new Samples(moments, cost, thinning, values, events, spread);
  }

  boolean isQuasi() {
    return spread != null;
  }

  /** The size of an event that the formulas may hide from quasi-random points; 0 without such. */
  double hidden(int row, int unknown) {
    Switches.Size size = spread == null ? Switches.Size.NONE : spread.hidden().get(unknown);
    return row < values ? size.height() : size.slope();
  }

  /** How far from their mean the values of paths go in most scramblings; 0 without such. */
  double reach(int row) {
    return reach(row, Sobol.SCRAMBLINGS / 2 - 1);
  }

  private double reach(int row, int rank) {
    return spread != null && row < values ? spread.reaches().get(row)[rank] : 0;
  }

  /** Says whether its samples show enough of what carries its values for others to take over. */
  public boolean isSettled() {
    return IntStream.range(0, values).noneMatch(this::isUnreliable);
  }

  /** The count at which it is expected to be as exact in a row as so many random samples. */
  public double countToMatch(int row, double randomCount) {
    return Convergence.of(this, row).countFor(moments.variance(row) / randomCount);
  }

  /** By how much its squared error is below that of as many random samples. */
  public double gain(int row) {
    return moments.squaredError(row) / squaredError(row);
  }

  /** As it may be claimed. */
  double squaredError(int row) {
    return isQuasi() ? Convergence.of(this, row).squaredError() : moments.squaredError(row);
  }

  /** Quasi-random points get no nearer than this. */
  double leastError(int row) {
    return isQuasi() ? Math.sqrt(Convergence.floor(moments.variance(row), count())) : 0;
  }

  /** What the spread of the independent samples, or scramblings, makes it. */
  double measuredSquaredError(int row) {
    return spread != null
        ? spread.squaredErrors().lastEntry().getValue()[row]
        : moments.squaredError(row);
  }

  /** Says whether a few of its own samples carry its variance. */
  boolean isUnreliable(int row) {
    return kurtosis(row) > HEAVY_KURTOSIS && effectiveSize(row) < TRUSTED_SIZE;
  }

  /** The expected event, at the chance that its samples leave open; none once they show enough. */
  Event unseen(int row) {
    Event event = expected.apply(row);
    double seen = moments.squares()[row] / thinningOf(row) / event.size / event.size;
    if (!(event.size > 0 && seen < TRUSTED_SIZE)) {
      return Event.NONE;
    }
    double chance = Math.min(event.chance, FURTHER_EVENTS * thinningOf(row) / count());
    return new Event(event.size, chance, event.lean, event.trend);
  }

  private double thinningOf(int row) {
    return row < values ? 1 : thinning;
  }

  /**
   * What further events could add to the mean. Quasi-random points even out all but the largest
   * samples, so there a few always carry the error, by as much as the farthest stands out.
   */
  double furtherMass(int row) {
    double farthest = reach(row, Sobol.SCRAMBLINGS - 1) - reach(row);
    return Math.max(
        FURTHER_EVENTS * Math.max(farthest, isUnreliable(row) ? eventSize(row) : 0) / count(),
        unseenMass(row) - Math.abs(mean(row)));
  }

  private double unseenMass(int row) {
    Event event = unseen(row);
    return Math.max(event.trend, event.lean * event.size * event.chance);
  }

  /** The count times the squared error, or what the unseen events would make that. */
  double variance(int row) {
    Event event = unseen(row);
    return Math.max(
        isQuasi() ? count() * squaredError(row) : moments.variance(row),
        event.size * event.size * event.chance * thinningOf(row));
  }

  /** By {@link #kurtosis}, which cannot exceed the count, or by that of the expected events. */
  boolean isWild(int row) {
    Event event = expected.apply(row);
    return Math.max(kurtosis(row), event.size > 0 ? 1 / event.chance : 0) > WILD_KURTOSIS;
  }

  /** {@link #size}, or what the unseen events would make it. */
  double fullSize(int row) {
    Event event = unseen(row);
    return Math.max(size(row), event.size * Math.sqrt(event.chance));
  }

  double count() {
    return (double) moments.count();
  }

  double mean(int row) {
    return moments.mean()[row];
  }

  double error(int row) {
    return Math.sqrt(squaredError(row));
  }

  double size(int row) {
    return row < values || thinning == 1
        ? moments.rootMeanSquare(row)
        : StrictMath.hypot(mean(row), Math.sqrt(moments.squares()[row] / count() / thinning));
  }

  /** The mean of |sample|, if the samples that are not 0 have one size. */
  double absoluteSize(int row) {
    return size(row) / Math.sqrt(kurtosis(row));
  }

  /** |mean|, moved by some of its standard errors, and upwards to what unseen events may hold. */
  double meanSize(int row, double errors) {
    return Math.max(errors < 0 ? 0 : unseenMass(row), Math.abs(mean(row)) + errors * error(row));
  }

  double kurtosis(int row) {
    return Math.sqrt(moments.variance(row)) > ROUNDING * Math.abs(mean(row))
        ? moments.kurtosis(row)
        : 1;
  }

  /** The effective sample size N/κ. For a rare event it is how often that occurred. */
  double effectiveSize(int row) {
    return count() / kurtosis(row);
  }

  /** 1 if the samples that carry the variance have one sign, and 0 if they are symmetric. */
  double lean(int row) {
    double cubes = row < moments.cubes().length ? Math.abs(moments.cubes()[row]) : 0;
    double lean = cubes / moments.squares()[row] / eventSize(row);
    return lean < 1 ? lean : cubes > 0 ? 1 : 0;
  }

  /** The deviation of the samples that carry the variance: √(Σd⁴/Σd²). */
  double eventSize(int row) {
    return Math.sqrt(moments.variance(row) * kurtosis(row));
  }
}
