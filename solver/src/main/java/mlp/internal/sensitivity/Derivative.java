package mlp.internal.sensitivity;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import mlp.internal.difference.Differences;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Stencil;
import mlp.internal.difference.Unavailable;
import mlp.internal.difference.Widths;
import mlp.internal.estimate.Progression;
import org.jspecify.annotations.Nullable;

/**
 * The derivative along one direction, or the Hessian. It narrows its stencil until the width is a
 * small part of the bound, and leaves the rest of a tolerance to the samples.
 */
final class Derivative {
  static final String NO_ROOM = "it needs a gradient, and room to move x to both sides";

  /** Derived: the gain is the error of a stencil of second order, and half of it where u″ jumps. */
  private static final double GAIN_TO_BIAS = 2;

  /** Tuned: from so many standard errors on, a check is not mere noise. */
  private static final double SIGNIFICANT = 3;

  /** Tuned: a width may surely take this part of a tolerance, and a new one aims at that. */
  private static final double MOST_SHARE = 0.4;

  private static final double AIM = 0.2;

  /**
   * Tuned: a bias above this part of the estimate is trusted only once it has been seen to fall.
   */
  private static final double DOUBTFUL = 0.25;

  /** Derived: a quarter of the width leaves a quarter of the bias at most, unless u has a kink. */
  private static final double QUARTER = 0.25;

  private static final double STUCK = 0.6;
  private static final int TIMES_STUCK = 4;
  private static final int MOST_STENCILS = 10;

  /** Tuned: what a narrow width adds to a derivative, at ten times its part of the scale. */
  private static final double NARROW_BIAS = 1e-5;

  final String group;
  final List<String> names;
  private final int unknowns;
  private final @Nullable Search search;
  private List<Figure> figures;

  /** Why it, or some entry, cannot be had. */
  private @Nullable String absence;

  private boolean lackedBudget;

  /** The stencils that it may take, and their samples. That function throws {@link Unavailable}. */
  record Search(Widths widths, boolean narrow, Function<Stencil, Differences> open) {}

  private @Nullable Differences present;
  private @Nullable Stencil stencil;
  private int stencils;
  private int timesStuck;

  /** The largest bias that the last stencil surely had, and how much wider that was. */
  private double lastBias;

  private double lastRatio;
  private double earlierWork;

  private Derivative(String group, List<String> names, int unknowns, @Nullable Search search) {
    this.group = group;
    this.names = names;
    this.unknowns = unknowns;
    this.search = search;
    this.figures = Collections.nCopies(names.size() * unknowns, Figure.UNKNOWN);
  }

  static Derivative sampled(String group, List<String> names, int unknowns, Search search) {
    Derivative derivative = new Derivative(group, names, unknowns, search);
    Stencil narrow = search.narrow() ? search.widths().narrow() : null;
    derivative.take(narrow != null ? narrow : search.widths().wide());
    return derivative;
  }

  /** The reason holds for those of the figures that are unknown. */
  static Derivative exact(String group, List<String> names, List<Figure> figures, String reason) {
    Derivative derivative = new Derivative(group, names, figures.size() / names.size(), null);
    derivative.figures = figures;
    derivative.absence = reason;
    return derivative;
  }

  static Derivative absent(String group, List<String> names, int unknowns, Unavailable cause) {
    Derivative derivative =
        exact(
            group,
            names,
            Collections.nCopies(names.size() * unknowns, Figure.UNKNOWN),
            cause.reason());
    derivative.lackedBudget = cause.forBudget;
    return derivative;
  }

  /** With the bias of the width. */
  Figure figure(int entry, int unknown) {
    return figures.get(entry * unknowns + unknown);
  }

  /** Why an unknown figure is so. */
  String absence() {
    String halted = obstacle();
    return absence != null ? absence : halted != null ? halted : NO_ROOM;
  }

  /** Why it stopped short of a tolerance, if its samples say. */
  @Nullable String obstacle() {
    Differences.Halt halt = present == null ? null : present.halt();
    return lackedBudget ? absence : halt == null ? null : halt.reason();
  }

  /** One that cannot be had misses nothing, unless the budget is why. An exact one has rounding. */
  boolean misses(int entry, int unknown, double tolerance) {
    Figure figure = figure(entry, unknown);
    return Double.isNaN(figure.value())
        ? obstacle() != null && figures.stream().allMatch(each -> Double.isNaN(each.value()))
        : search != null && !(figure.bound() <= tolerance);
  }

  /** Says whether it has figures to come, but none yet. */
  boolean isPending() {
    return present != null && present.halt() == null && present.draws() == 0;
  }

  /** Takes a stencil, or the widest below it that has twins. */
  private void take(Stencil wanted) {
    earlierWork += work();
    figures = Collections.nCopies(figures.size(), Figure.UNKNOWN);
    present = null;
    for (Stencil next = wanted;
        present == null && stencils++ < MOST_STENCILS;
        next = instead(next)) {
      try {
        present = Objects.requireNonNull(search).open().apply(next);
        stencil = next;
        absence = null;
      } catch (Unavailable noTwin) {
        absence = noTwin.reason();
      }
    }
  }

  private Stencil instead(Stencil failed) {
    return failed.isNarrow()
        ? Objects.requireNonNull(search).widths().wide()
        : failed.times(QUARTER);
  }

  /** Reads what a round has brought. */
  void update() {
    Differences sums = present;
    Differences.Halt halt = sums == null ? null : sums.halt();
    if (halt != null && halt.failed()) {
      absence = "a twin has failed: " + halt.reason();
      // Most such failures do not depend on the width, so it gets few more tries.
      stencils = Math.max(stencils, MOST_STENCILS - 2);
      take(instead(Objects.requireNonNull(stencil)));
    } else if (sums != null) {
      figures =
          IntStream.range(0, figures.size())
              .mapToObj(
                  row -> sums.figure(row, Stencil.ESTIMATE).widenedBy(widthBias(sums, row, false)))
              .toList();
    }
  }

  /** With {@code sure}, the part that more samples will not take away. */
  private double widthBias(Differences sums, int row, boolean sure) {
    if (Objects.requireNonNull(stencil).isNarrow()) {
      return Objects.requireNonNull(search).widths().narrowBias()[row % unknowns]
          + NARROW_BIAS * Math.abs(sums.figure(row, Stencil.ESTIMATE).value());
    }
    Figure gain = sums.figure(row, Stencil.GAIN);
    return GAIN_TO_BIAS * (sure ? gain.sureSize(SIGNIFICANT) : Math.abs(gain.value()) + gain.bias())
        + sums.figure(row, Stencil.KINK).sureSize(SIGNIFICANT);
  }

  /**
   * Empty once it has met the tolerance of each unknown, or cannot.
   *
   * @param allowance its work is that of all its stencils
   */
  Optional<Progression<?>> advance(double[] tolerances, Differences.Allowance allowance) {
    if (present != null && present.halt() == null && !isPending()) {
      narrow(present, tolerances, allowance);
    }
    Differences sums = present;
    if (sums == null) {
      return Optional.empty();
    }
    return sums.advance(
        shares(sums, tolerances),
        new Differences.Allowance(allowance.draws(), allowance.work() - earlierWork));
  }

  /** The work that these tolerances are expected to take from here; 0 if that is not known. */
  double forecast(double[] tolerances) {
    return present == null || isPending() ? 0 : present.forecast(shares(present, tolerances));
  }

  /** Of its present stencil. */
  double work() {
    return present == null ? 0 : present.work();
  }

  /** Says whether its samples have met no obstacle. */
  boolean isGoing() {
    return present != null && present.halt() == null;
  }

  /** For each row, what the width leaves of its tolerance. */
  private double[] shares(Differences sums, double[] tolerances) {
    double[] left = new double[figures.size()];
    Arrays.fill(left, Double.MAX_VALUE);
    for (int row = 0; row < left.length && !isPending(); row++) {
      double own = sums.figure(row, Stencil.ESTIMATE).bound();
      double sure = widthBias(sums, row, true);
      double tolerance = tolerances[row % unknowns];
      // The noise of the checks falls with that of the estimate.
      double part =
          own > 0 && Double.isFinite(figures.get(row).bound())
              ? own / (figures.get(row).bound() - sure)
              : 1;
      left[row] =
          Double.isNaN(own)
              ? left[row]
              : part * Math.max(tolerance - sure, (1 - MOST_SHARE) * tolerance);
    }
    return left;
  }

  private void narrow(Differences sums, double[] tolerances, Differences.Allowance allowance) {
    double largest = 0;
    double excess = 0;
    double size = 0;
    for (int row = 0; row < figures.size(); row++) {
      double sure = widthBias(sums, row, true);
      if (!Double.isNaN(figures.get(row).value())) {
        largest = Math.max(largest, sure);
        excess = Math.max(excess, sure == 0 ? 0 : sure / tolerances[row % unknowns]);
        Figure own = sums.figure(row, Stencil.ESTIMATE);
        // A derivative of 0 has checks that show mere rounding, which its own bias covers.
        size =
            Math.max(size, Math.abs(own.value()) + (Double.isFinite(own.bias()) ? own.bias() : 0));
      }
    }
    Stencil now = Objects.requireNonNull(stencil);
    boolean stuck = lastRatio == QUARTER && largest > STUCK * lastBias;
    boolean doubtful =
        !now.isNarrow() && largest > DOUBTFUL * size && (lastRatio != QUARTER || stuck);
    boolean affordable =
        earlierWork + 2 * sums.work() <= allowance.work() && stencils < MOST_STENCILS;
    if (!doubtful && !(excess > MOST_SHARE && affordable)) {
      return;
    }
    timesStuck = stuck ? timesStuck + 1 : 0;
    if (timesStuck == TIMES_STUCK || stencils >= MOST_STENCILS) {
      stencils = MOST_STENCILS;
      absence = Widths.NO_DERIVATIVE + ", or changes too sharply for any width that was tried";
    }
    boolean slow = lastBias > 0 && largest > Math.sqrt(lastRatio) * lastBias;
    lastRatio =
        now.isNarrow()
            ? 0
            : doubtful || slow ? QUARTER : Math.max(QUARTER, Math.sqrt(AIM / excess));
    lastBias = now.isNarrow() ? 0 : largest;
    take(now.isNarrow() ? instead(now) : now.times(lastRatio));
  }
}
