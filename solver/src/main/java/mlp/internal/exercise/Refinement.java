package mlp.internal.exercise;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.internal.estimate.Progression;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Limits;
import org.jspecify.annotations.Nullable;

/**
 * One realisation. It narrows whichever part of the bound is in the way: the gap by more inner
 * samples or a richer fit, the error of the steps by halving them, and the noise by more paths.
 * Every choice depends on results and counted work alone.
 */
final class Refinement {
  /**
   * Tuned, and they change the cost alone: the shares of the tolerance that leave too little for
   * noise.
   */
  private static final double GAP_SHARE = 0.55;

  private static final double FIXED_SHARE = 0.75;
  private static final double LAST_SHARE = 0.95;

  /** Tuned: from so many times the gap on. */
  private static final double STEPS_FIRST = 4;

  /** Tuned: from this part of the gap on, inner noise is cheaper to lower than the fit's error. */
  private static final double INNER_SHARE = 0.3;

  /** Derived: from here on, a path's own steps and the centres are a tenth of its work. */
  private static final int CALM_SPOKES = 16;

  private static final int MOST_SPOKES = 1 << 13;

  /** Tuned: the spokes grow at most so many times at once. */
  private static final int GROWTH = 8;

  /** Tuned: a richer fit is tried if the paths would take so many times its work. */
  private static final double WORTH_A_FIT = 4;

  /** Tuned: a finer spline has helped if it leaves less than this part. */
  private static final double CLEAR_GAIN = 0.7;

  /** A rule travels with each wave of tasks, and a path holds every node. */
  private static final double MOST_RULE_BYTES = 48 << 20;

  private static final int MOST_STEPS = 1 << 16;

  /** Tuned: a failure is blamed on the steps up to so many halvings. */
  private static final int HALVINGS_FOR_FAILURE = 4;

  private final Compiled compiled;
  private final Compiled.Parts parts;
  private final List<Design> ladder;
  private final RareMass rare;
  private final int repeat;
  private final Requests requests;
  private final @Nullable TwinBounds sums;
  private final List<PathSeries> series = new ArrayList<>();

  /** The highest rung that has been tried. */
  private int reached;

  private boolean fitsLowerNoise = true;

  /** As in {@link Standing}. */
  private double[] tolerances = {};

  /** How it ended; the standing is null without an estimate. */
  record Result(
      Status status, @Nullable String message, @Nullable Standing standing, Requests requests) {}

  Refinement(Compiled compiled, RareMass rare, int repeat, Requests requests) {
    this(
        compiled,
        Design.ladder(compiled.parts().features(), compiled.parts().model().dimension()),
        rare,
        repeat,
        requests,
        null);
  }

  /** With {@code sums}, it narrows the bracket of a derivative. */
  Refinement(
      Compiled compiled,
      List<Design> ladder,
      RareMass rare,
      int repeat,
      Requests requests,
      @Nullable TwinBounds sums) {
    this.sums = sums;
    this.rare = rare;
    this.compiled = compiled;
    this.parts = compiled.parts();
    this.ladder = ladder;
    this.repeat = repeat;
    this.requests = requests;
  }

  Progression<Result> start() {
    return startAt(0, InnerMean.firstSpokes(parts.law()));
  }

  Progression<Result> start(int rung, int spokes, double[] goals) {
    reached = rung;
    tolerances = goals;
    return startAt(0, spokes);
  }

  /** Goes on from an end that was ok. */
  Progression<Result> resume(double[] goals) {
    tolerances = goals;
    return next();
  }

  private Progression<Result> startAt(int halvings, int spokes) {
    series.clear();
    List<PathSeries> first =
        IntStream.range(0, parts.stepped() ? 3 : 1)
            .mapToObj(j -> series(reached, halvings + j, spokes, null))
            .toList();
    return requests
        .pilots(first)
        .then(
            stop -> {
              if (stop.isEmpty()) {
                series.addAll(first);
                return next();
              }
              boolean retries =
                  stop.get().status() == Status.FAILED
                      && parts.stepped()
                      && halvings < HALVINGS_FOR_FAILURE
                      && fits(series(reached, halvings + 4, spokes, null));
              return retries ? startAt(halvings + 2, spokes) : end(stop.get());
            });
  }

  private PathSeries series(int rung, int halvings, int spokes, @Nullable Rule rule) {
    return new PathSeries(
        new PathTask.Plan(compiled, ladder.get(rung), halvings, spokes, repeat, sums),
        rung,
        rule,
        rare);
  }

  private boolean fits(PathSeries next) {
    long steps = next.plan.schedule().steps();
    return next.plan.fits().size() * next.plan.fit().outputBytes() <= MOST_RULE_BYTES
        && steps <= MOST_STEPS
        && steps * parts.model().dimension() <= Limits.PATH_NUMBERS;
  }

  private Standing standing() {
    return new Standing(parts, List.copyOf(series), tolerances);
  }

  private Progression<Result> next() {
    Standing now = standing();
    int row = now.worstRow();
    if (row < 0) {
      return new Progression.Done<>(new Result(Status.OK, null, now, requests));
    }
    double tolerance = now.tolerance(row);
    Standing.Split split = now.split(row);
    double fixed = split.gap() + split.steps();
    boolean tight = fixed > FIXED_SHARE * tolerance && fixed > split.noise();
    PathSeries finer =
        tight && split.steps() > (tolerance - split.gap()) / 2
            ? finer(now.finest(), row, tolerance)
            : null;
    // Shorter steps narrow the gap too, so they come first where they are far in the way.
    boolean stepsFirst = finer != null && fits(finer) && split.steps() > STEPS_FIRST * split.gap();
    if (!stepsFirst
        && (split.gap() > GAP_SHARE * tolerance || (tight && split.gap() >= split.steps()))) {
      Progression<Result> narrower = narrowGap(now.finest(), row, tolerance);
      if (narrower != null) {
        return narrower;
      } else if (split.gap() > LAST_SHARE * tolerance) {
        return end(
            Requests.Stop.notMet(
                "no richer fit is left to narrow the gap between the two bounds; loosen the"
                    + " tolerance"));
      }
    }
    if (finer != null) {
      if (fits(finer)) {
        return pilot(
            finer,
            () -> {
              series.remove(0);
              series.add(finer);
            });
      } else if (fixed > LAST_SHARE * tolerance) {
        return end(Requests.Stop.notMet("a path can hold no more steps; loosen the tolerance"));
      }
    }
    return lowerNoise(
        row, split.noise(), fixed < LAST_SHARE * tolerance ? tolerance - fixed : split.noise() / 2);
  }

  /** With half the spokes, if their noise is a small part of the tolerance. */
  private PathSeries finer(PathSeries top, int row, double tolerance) {
    int spokes = top.plan.spokes();
    boolean calm = top.innerGap(row) < tolerance / GROWTH;
    return series(
        top.rung,
        top.plan.halvings() + 1,
        calm && spokes > InnerMean.firstSpokes(parts.law()) ? spokes / 2 : spokes,
        null);
  }

  /** Null if neither way is left. */
  private @Nullable Progression<Result> narrowGap(PathSeries top, int row, double tolerance) {
    int unknown = top.plan.quantities().unknownOf(row);
    double gap = top.bounds(unknown).gap();
    double inner = top.gapFromInnerNoise(unknown);
    PathSeries richer = richer(top);
    int spokes = top.plan.spokes();
    if (spokes < MOST_SPOKES && inner > (richer == null ? INNER_SHARE / 2 : INNER_SHARE) * gap) {
      double excess = top.bounds(row).gap() / tolerance;
      int times = excess > 4 ? GROWTH : excess > 1.6 ? 4 : 2;
      return addSpokes(top, times);
    }
    return richer == null ? null : tryFit(richer, each -> each.bounds(row).gap());
  }

  private Progression<Result> addSpokes(PathSeries top, int times) {
    PathSeries calmer =
        series(top.rung, top.plan.halvings(), times * top.plan.spokes(), top.rule());
    return pilot(calmer, () -> series.set(series.size() - 1, calmer));
  }

  private @Nullable PathSeries richer(PathSeries top) {
    PathSeries richer =
        reached + 1 < ladder.size()
            ? series(reached + 1, top.plan.halvings(), top.plan.spokes(), null)
            : null;
    return richer != null && fits(richer) ? richer : null;
  }

  /** It takes the place of the finest series if it has less of some measure. */
  private Progression<Result> tryFit(PathSeries richer, ToDoubleFunction<PathSeries> measure) {
    reached = richer.rung;
    int last = series.size() - 1;
    return pilot(
        richer,
        () -> {
          double ratio = measure.applyAsDouble(richer) / measure.applyAsDouble(series.get(last));
          fitsLowerNoise &= ratio < 1;
          if (ratio < 1) {
            series.set(last, richer);
          }
          // Features that leave some of x out soon have an error that no finer spline removes.
          while (!(ratio < CLEAR_GAIN)
              && ladder.get(ladder.size() - 1).network()
              && !ladder.get(reached).network()
              && !ladder.get(reached + 1).network()) {
            reached++;
          }
        });
  }

  private Progression<Result> pilot(PathSeries added, Runnable adopt) {
    return requests
        .pilots(List.of(added))
        .then(
            stop -> {
              if (stop.isPresent()) {
                return end(stop.get());
              }
              adopt.run();
              return next();
            });
  }

  /** Before many paths, it tries whatever would make them fewer. */
  private Progression<Result> lowerNoise(int row, double noise, double target) {
    int last = series.size() - 1;
    PathSeries top = series.get(last);
    PathCounts counts = new PathCounts(series, row, noise, target);
    if (!counts.hidesRarePaths) {
      for (int j = 0; j < last; j++) {
        PathSeries old = series.get(j);
        PathSeries like =
            series(
                top.rung,
                old.plan.halvings(),
                top.plan.spokes(),
                old.rung == top.rung ? old.rule() : null);
        boolean poorer = old.rung < top.rung || old.plan.spokes() < top.plan.spokes();
        if (poorer && counts.work(old) > WORTH_A_FIT * like.workOfStart()) {
          int index = j;
          return pilot(like, () -> series.set(index, like));
        }
      }
      int unknown = top.plan.quantities().unknownOf(row);
      PathSeries richer = richer(top);
      boolean mostlyFit = top.isNoiseMostlyTheFits(unknown);
      // While inner noise is most of the variance, more spokes cost nothing, and they narrow the
      // gap.
      if (!mostlyFit
          && counts.work(top) > WORTH_A_FIT * 2 * top.pilotCount() * top.plan.workOfPath()
          && top.plan.spokes() < MOST_SPOKES
          && (top.plan.spokes() < CALM_SPOKES || top.innerGap(row) > target / GROWTH)) {
        return addSpokes(top, 4);
      } else if (mostlyFit
          && richer != null
          && fitsLowerNoise
          && (row == unknown || sums != null)
          && counts.work(top) > WORTH_A_FIT * richer.workOfStart()) {
        return tryFit(richer, each -> each.varianceOfPath(row) * each.plan.workOfPath());
      }
    }
    return requests.paths(counts).then(stop -> stop.isEmpty() ? next() : end(stop.get()));
  }

  private Progression<Result> end(Requests.Stop stop) {
    if (stop.status() == Status.FAILED || series.isEmpty()) {
      return new Progression.Done<>(new Result(stop.status(), stop.message(), null, requests));
    }
    Standing now = standing();
    int row = now.worstRow();
    if (row < 0) {
      return new Progression.Done<>(new Result(Status.OK, null, now, requests));
    }
    Standing.Split left = now.split(row);
    String steps =
        !parts.stepped()
            ? ""
            : Double.isFinite(left.steps())
                ? ", " + Figures.rough(left.steps()) + " from the dates"
                : ", an unknown amount from the dates";
    String message =
        (stop.message()
                + ". What is left of the bound"
                + (sums != null || parts.model().quantities().isValue(row)
                    ? ""
                    : " of the gradient"))
            + (" is " + Figures.rough(left.gap()) + " from the gap" + steps)
            + (" and " + Figures.rough(left.noise()) + " from noise");
    return new Progression.Done<>(new Result(Status.TOLERANCE_NOT_MET, message, now, requests));
  }
}
