package mlp.internal.stopping;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.model.Property;

/** Judges the samples so far against the goal, and works out what would meet it. */
public final class Assessment {
  /** Changes with anything that changes a decision or a bound. Stored answers record it. */
  public static final int VERSION = 2;

  /** Levels 0 to 3: their bias is judged from two pairs of them. */
  public static final int FIRST_LEVELS = 4;

  /** The first samples of a level beyond the third. */
  public static final long DEEP_PILOT = 16;

  /** Tuned: the part of a tolerance that missed events may take. */
  private static final double MISSED_SHARE = 0.25;

  /** Tuned: the part that those and the time steps leave to the rest at least. */
  private static final double LEAST_LEFT = 0.1;

  /** Tuned: a missed mass falls at best as 1/N, so one round multiplies a count by this at most. */
  private static final double LONGEST_LOOK = 1024;

  /** Tuned: up to so many draws the events may yet show, so no forecast looks past one round. */
  private static final double FIRST_LOOK_DRAWS = 1 << 24;

  private final SampleProperties known;
  private final List<TermSamples> terms;
  private final boolean complete;
  private final RareEvents rare;
  private final Request request;
  private boolean met = true;
  private boolean converges = true;
  private boolean biasMatters;
  private Cause cause = Cause.NOISE;

  /** The largest part of an error bound that is too wide. */
  public enum Cause {
    NOISE,
    LEVELS,
    STEPS,
    RARE_EVENTS,
    /** The tolerance is relative, and the value cannot be told from 0. */
    ZERO
  }

  public Assessment(SampleProperties known, Goal goal, List<TermSamples> terms) {
    this.known = known;
    this.terms = terms;
    this.complete = terms.size() >= SampleProperties.mostTerms(known.traits());
    this.rare = new RareEvents(known, terms);
    this.request = new Request(terms);
    for (int row = 0; row < goal.rows(); row++) {
      judge(goal, row);
    }
    for (int index = 0; index < terms.size(); index++) {
      met &= rare.counts[index] <= terms.get(index).base().count();
      request.raise(index, 0, rare.counts[index]);
    }
    if (!met
        && !complete
        && !isShort()
        && request.drawsOfTerms(0) == 0
        && request.refinements.isEmpty()) {
      request.newLevels = Math.max(1, request.newLevels);
    }
  }

  public boolean isMet() {
    return met;
  }

  /** Says whether the answer may come from events that no search has shown. */
  public boolean isUnbounded() {
    return rare.unbounded;
  }

  /** False if the levels are not known to shrink. */
  public boolean converges() {
    return converges;
  }

  /** Says whether the levels left out may matter beside the sampling error so far. */
  public boolean biasMatters() {
    return biasMatters;
  }

  public Cause cause() {
    return cause;
  }

  public Request request() {
    return request;
  }

  public List<String> warnings() {
    return rare.warnings;
  }

  /** The levels left out, the time steps, and missed events. Infinite if it cannot be bounded. */
  public double bias(int row) {
    return isCarriedByAHandful(row)
        ? Double.POSITIVE_INFINITY
        : LevelTail.of(known, terms, row, false).bias()
            + stepBias(row)
            + new MissedMass(known, terms, row).total();
  }

  public double stepBias(int row) {
    return StepTail.of(known, terms, row).stream().mapToDouble(StepTail::bias).sum();
  }

  /**
   * Nothing searches a gradient's tail, which may have no variance, so its bound is then withheld.
   */
  private boolean isCarriedByAHandful(int row) {
    double all = 0;
    double handful = 0;
    for (TermSamples term : terms) {
      for (Samples series : term.series()) {
        int watched =
            row < series.moments().cubes().length ? row : known.quantities().unknownOf(row);
        boolean few =
            MissedMass.isUnsound(series, watched)
                && series.sightings(watched) < MissedMass.FEWEST_SIGHTINGS / 2;
        all += series.moments().squaredError(row);
        handful += few ? series.moments().squaredError(row) : 0;
      }
    }
    double rounding =
        LevelTail.ROUNDING * terms.stream().mapToDouble(term -> term.base().size(row)).sum();
    return !known.quantities().isValue(row)
        && !known.has(Property.REMAINDER)
        && handful > Math.max(all / 2, rounding * rounding);
  }

  /** All that the goal is expected to take from here; infinite if the levels do not shrink. */
  public double remainingDraws() {
    if (!converges) {
      return Double.POSITIVE_INFINITY;
    }
    return request.drawsOfTerms(0)
        + request.laterStepDraws
        + request.laterSearchDraws
        + Math.max(request.laterLevelDraws, request.newLevels > 0 ? DEEP_PILOT * nextCost() : 0);
  }

  private boolean isShort() {
    return !complete && terms.size() <= FIRST_LEVELS;
  }

  private double nextCost() {
    return 2.0 * known.m() * terms.get(terms.size() - 1).base().cost();
  }

  private void judge(Goal goal, int row) {
    double estimate =
        known.offset(row)
            + terms.stream()
                .flatMap(term -> term.series().stream())
                .mapToDouble(series -> series.mean(row))
                .sum();
    Allocation allocation = new Allocation(terms, row, known.m());
    double error = allocation.error();
    LevelTail tail = LevelTail.of(known, terms, row, false);
    List<StepTail> steps = StepTail.of(known, terms, row);
    MissedMass mass = new MissedMass(known, terms, row);
    rare.unbounded |= Double.isInfinite(mass.total());
    double missed = Double.isFinite(mass.total()) ? mass.total() : 0;
    double[] parts = {
      Goal.QUANTILE * error, tail.bias(), steps.stream().mapToDouble(StepTail::bias).sum(), missed
    };
    if (Arrays.stream(parts).sum() <= goal.tolerance(row, estimate)) {
      if (isCarriedByAHandful(row)) {
        met = false;
        cause = Cause.RARE_EVENTS;
        lookAgain(0, Double.POSITIVE_INFINITY);
      }
      return;
    }
    met = false;
    cause =
        Cause.values()[
            IntStream.range(0, parts.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> parts[i]))
                .orElseThrow()];
    if (cause != Cause.RARE_EVENTS
        && goal.tolerance(row, 0) == 0
        && Math.abs(estimate) <= 2 * parts[0]) {
      cause = Cause.ZERO;
    }
    // While the estimate is vague, a relative tolerance gets the benefit of the doubt.
    double tolerance = goal.tolerance(row, Math.max(Math.abs(estimate), error));
    LevelTail hopeful = LevelTail.of(known, terms, row, true);
    converges &= Double.isFinite(hopeful.bias());
    biasMatters |= (Double.isFinite(tail.bias()) ? tail : hopeful).bias() > error / 2;
    if (!isShort() && Double.isFinite(hopeful.bias()) && !Double.isFinite(tail.bias())) {
      // Noise alone may hide their decay. More samples tell, while they cost less than a new level.
      lookAgain(terms.size() - 3, DEEP_PILOT * nextCost());
    }
    double kept =
        (missed > 0 ? planSearch(mass, allocation, tolerance) : 0)
            + new StepPlan(request, terms, steps, row, tolerance).plan(allocation);
    double left = Math.max(LEAST_LEFT * tolerance, tolerance - kept);
    if (isShort()) {
      converges &= tail.bias() <= left / 2;
      allocation.plan(request, left, tail, true);
      return;
    }
    // Where the noise of the means dominates, more samples will bring the bias down too.
    double bias = Math.min(tail.bias(), 2 * hopeful.bias() + 0.2 * left);
    double decay = Math.min(tail.decay(), Math.max(0.5, hopeful.decay()));
    allocation.plan(request, left, new LevelTail(decay, bias), complete);
  }

  /** Doubles the samples of the terms from one on that have spent less than so many draws. */
  private void lookAgain(int first, double draws) {
    for (int index = first; index < terms.size(); index++) {
      List<Samples> series = terms.get(index).series();
      for (int i = 0; i < (first == 0 ? series.size() : 1); i++) {
        if (series.get(i).count() * series.get(i).cost() < draws) {
          request.raise(index, i, 2 * series.get(i).count());
        }
      }
    }
  }

  /**
   * Asks for the counts that bring the missed mass within its share, and returns what will be left.
   * With each series missing mass·N/N', the cost is least for N' ∝ √(mass·N/cost).
   */
  private double planSearch(MissedMass mass, Allocation allocation, double tolerance) {
    double share = MISSED_SHARE * tolerance;
    if (mass.inLaterLevels > share / 2) {
      request.newLevels = Math.max(request.newLevels, 1);
    }
    double later = Math.min(mass.inLaterLevels, share / 2);
    double sum = 0;
    for (int index = 0; index < terms.size(); index++) {
      for (int i = 0; i < mass.bySeries[index].length; i++) {
        Samples series = terms.get(index).series().get(i);
        sum += Math.sqrt(mass.bySeries[index][i] * series.count() * series.cost());
      }
    }
    double left = later;
    double beyond = 0;
    for (int index = 0; index < terms.size(); index++) {
      for (int i = 0; i < mass.bySeries[index].length; i++) {
        Samples series = terms.get(index).series().get(i);
        double unit = mass.bySeries[index][i] * series.count();
        double wanted =
            mass.total() <= share ? 0 : Math.sqrt(unit / series.cost()) * sum / (share - later);
        double look = Math.min(wanted, LONGEST_LOOK * series.count());
        request.raise(index, i, look);
        beyond +=
            series.count() * series.cost() < FIRST_LOOK_DRAWS ? 0 : (wanted - look) * series.cost();
        // The samples that the tolerance takes anyway will have made the missed events rarer.
        left +=
            unit
                / Math.max(
                    Math.max(wanted, series.count()), allocation.countAlone(index, i, tolerance));
      }
    }
    request.laterSearchDraws = Math.max(request.laterSearchDraws, beyond);
    return Math.min(left, share);
  }
}
