package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.model.Quantities;
import mlp.internal.spec.Bytes;
import mlp.internal.stopping.Goal;
import org.jspecify.annotations.Nullable;

/** The paths of one {@link PathTask.Plan} so far, with the rule that they follow. */
final class PathSeries {
  /** Tuned: a block takes about 20 ms, and doubles after so many, which bounds their number. */
  private static final double BLOCK_WORK = 2e7;

  private static final int BLOCKS_OF_A_SIZE = 256;

  /** Tuned: the pilot has so many paths, within about a second's work. */
  private static final int FEWEST_PATHS = 512;

  private static final int MOST_FIRST_PATHS = 2048;
  private static final double PILOT_WORK = 2e8;

  /** As in the stopping rule: above this kurtosis, a series is allowed two more of its events. */
  private static final double HEAVY = 20;

  private static final double ENOUGH_EVENTS = 25;

  final PathTask.Plan plan;

  /** Of the design, on the ladder. */
  final int rung;

  private final RareMass rare;
  private final Quantities quantities;
  private final int lanes;
  private final int firstSize;
  private @Nullable Rule rule;
  private Moments moments;
  private int blocks;

  PathSeries(PathTask.Plan plan, int rung, @Nullable Rule rule, RareMass rare) {
    this.rare = rare;
    this.plan = plan;
    this.rung = rung;
    this.rule = rule;
    this.quantities = plan.quantities();
    this.lanes = plan.lanes();
    this.firstSize =
        (int)
            Math.max(
                1,
                Math.min((double) FEWEST_PATHS / lanes, BLOCK_WORK / (lanes * plan.workOfPath())));
    this.moments = Moments.none(PathBounds.rows(quantities), PathBounds.rows(quantities));
  }

  @Nullable Rule rule() {
    return rule;
  }

  void follow(Rule fitted) {
    rule = fitted;
  }

  long count() {
    return moments.count();
  }

  double pilotCount() {
    return Math.max(FEWEST_PATHS, Math.min(MOST_FIRST_PATHS, PILOT_WORK / plan.workOfPath()));
  }

  /** Of its fit, if it has none yet, and of its pilot. */
  double workOfStart() {
    return (rule == null ? plan.fits().size() * plan.fit().work() : 0)
        + pilotCount() * plan.workOfPath() / 2;
  }

  /** The blocks that take it to at least so many paths. */
  List<PathTask> blocksUpTo(double paths) {
    List<PathTask> tasks = new ArrayList<>();
    for (long first = count() / lanes;
        (double) first * lanes < paths;
        first += tasks.get(tasks.size() - 1).tiles()) {
      int size = firstSize << Math.min(20, (blocks + tasks.size()) / BLOCKS_OF_A_SIZE);
      tasks.add(new PathTask(plan, Objects.requireNonNull(rule), first, size));
    }
    return tasks;
  }

  /** The blocks must come in their order. */
  void add(PathTask block, byte[] result) {
    moments =
        moments.plus(
            Moments.of(
                block.paths(), new Bytes.Reader(result).array(), PathBounds.rows(quantities)));
    blocks++;
  }

  /** Of one row of the {@link Quantities}. What rare paths may hide counts as noise. */
  Bounds bounds(int quantity) {
    int lower = PathBounds.row(quantities, PathBounds.LOWER, quantity);
    int upper = PathBounds.row(quantities, PathBounds.UPPER, quantity);
    double missed = missed(quantity) / Goal.QUANTILE;
    return new Bounds(
        moments.mean()[lower], moments.mean()[upper], error(lower) + missed, error(upper) + missed);
  }

  /** The standard error, raised by what two unseen events would add to the bound. */
  private double error(int row) {
    double kurtosis = moments.kurtosis(row);
    boolean few = kurtosis > HEAVY && (double) count() < ENOUGH_EVENTS * kurtosis;
    double missed = few ? 2 * Math.sqrt(moments.variance(row) * kurtosis) / (double) count() : 0;
    return Math.sqrt(moments.squaredError(row)) + missed / Goal.QUANTILE;
  }

  /** What halving the inner samples adds to an unknown's gap: about their part of it. */
  double gapFromInnerNoise(int unknown) {
    int dual = PathBounds.dualSide(plan.compiled().parts().model());
    IntToDoubleFunction mean = side -> moments.mean()[PathBounds.row(quantities, side, unknown)];
    double more =
        (mean.applyAsDouble(PathBounds.FIRST_HALF) + mean.applyAsDouble(PathBounds.SECOND_HALF)) / 2
            - mean.applyAsDouble(dual);
    return dual == PathBounds.UPPER ? more : -more;
  }

  double missed(int quantity) {
    int unknown = quantities.unknownOf(quantity);
    return slope(quantity) == 0
        ? 0
        : slope(quantity) * rare.missedBy(unknown, (double) count(), spreads(unknown));
  }

  /** By which a quantity is charged what rare paths hide of its value. */
  private double slope(int quantity) {
    TwinBounds sums = plan.sums();
    return quantities.isValue(quantity) ? 1 : sums == null ? 0 : sums.slope(quantities, quantity);
  }

  /** The same as {@link #gapFromInnerNoise}, in the units of a derivative if the row is one. */
  double innerGap(int row) {
    int unknown = quantities.unknownOf(row);
    double whole = bounds(unknown).gap();
    return gapFromInnerNoise(unknown)
        * (plan.sums() == null || !(whole > 0) ? 1 : bounds(row).gap() / whole);
  }

  /** Those that would miss no more than this of a quantity. */
  double pathsFor(int quantity, double allowed) {
    int unknown = quantities.unknownOf(quantity);
    return rare.pathsFor(unknown, allowed / slope(quantity), spreads(unknown));
  }

  private RareMass.Spreads spreads(int unknown) {
    int plain = PathBounds.row(quantities, PathBounds.PLAIN, unknown);
    return new RareMass.Spreads(
        Math.sqrt(varianceOfPath(unknown) / 2),
        Math.sqrt(moments.variance(plain)),
        moments.kurtosis(plain));
  }

  boolean isFinite() {
    return IntStream.range(0, quantities.unknowns())
        .allMatch(k -> Double.isFinite(bounds(k).halfWidth()));
  }

  double varianceOfPath(int quantity) {
    return moments.variance(PathBounds.row(quantities, PathBounds.LOWER, quantity))
        + moments.variance(PathBounds.row(quantities, PathBounds.UPPER, quantity));
  }

  /** Half of the inner samples double their part of the variance. */
  boolean isNoiseMostlyTheFits(int unknown) {
    int dual = PathBounds.dualSide(plan.compiled().parts().model());
    return moments.variance(PathBounds.row(quantities, PathBounds.SECOND_HALF, unknown))
        < 1.5 * moments.variance(PathBounds.row(quantities, dual, unknown));
  }
}
