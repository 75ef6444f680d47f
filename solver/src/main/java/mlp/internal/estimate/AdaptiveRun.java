package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import mlp.Status;
import mlp.internal.estimate.Realisation.Ending;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * One realisation of the coupled scheme: a pilot, then rounds of more samples and more levels until
 * the goal is met. Every decision depends on results and counted draws alone.
 */
final class AdaptiveRun {
  private static final int LARGEST_M = 16;

  /** A round spends at most this many times all before it, so that a wrong plan shows early. */
  private static final double GROWTH = 64;

  private static final double FREE_DRAWS = 1e8;

  /** A goal that takes this many budgets gets only a small part of one. */
  private static final double HOPELESS = 10;

  private static final double HOPELESS_DRAWS = 1e10;

  private final Problem problem;
  private final int repeat;
  private final Model model;
  private final MethodSpec method;
  private final Goal goal;
  private final double budget;
  private final boolean pilotOnly;
  private final Set<Series> everySeries = new LinkedHashSet<>();
  private Ladder ladder;

  /** The pilot of twice the present m, and the draws spent when it last lost to the present m. */
  private @Nullable Ladder rival;

  private long spentAtComparison;

  /** With {@code pilotOnly}, it stops when it can say what the goal would take. */
  AdaptiveRun(Problem problem, int repeat, boolean pilotOnly) {
    this.problem = problem;
    this.repeat = repeat;
    this.model = problem.model();
    this.method = problem.spec().method();
    this.goal = Goal.of(model, method);
    this.budget = method.maxDraws() / method.repeats();
    this.pilotOnly = pilotOnly;
    boolean general = model.traits().nonlinearity() == Nonlinearity.GENERAL;
    // Under an affine f, noise causes no bias, and averaging it costs more than it saves.
    int samples = method.samples() != null ? method.samples() : general ? 2 : 1;
    this.ladder = new Ladder(problem, repeat, samples, Ladder.terminal(problem, repeat, true));
  }

  Progression<Realisation> start() {
    Series mirrored = ladder.terms.get(0);
    Round trial = new Round();
    trial.extend(mirrored, Ladder.pilotCount(mirrored, 0));
    double draws = trial.draws() + ladder.pilot().draws();
    if (draws > budget) {
      return end(Messages.noPilot(draws * method.repeats()), null);
    }
    return run(trial, draws, () -> pilot(mirrored));
  }

  private Progression<Realisation> pilot(Series mirrored) {
    if (method.gradientTolerance() == null && !Ladder.mirrorHelps(model, mirrored.moments())) {
      ladder = new Ladder(problem, repeat, ladder.samples, Ladder.terminal(problem, repeat, false));
    }
    return run(ladder.pilot(), 0, this::assess);
  }

  /**
   * Pilots twice the m and keeps it if it is better.
   *
   * @param explosion what ends the run if it is not; null if the present m will do
   */
  private Progression<Realisation> tryLargerM(@Nullable Ending explosion) {
    Supplier<Progression<Realisation>> stay =
        () -> explosion == null ? assess() : end(explosion, null);
    Ladder larger = rival();
    spentAtComparison = spent();
    Round pilot = larger.pilot();
    if (!mayRaiseM() || pilot.draws() > Math.min(budget - spent(), HOPELESS_DRAWS) / 2) {
      return stay.get();
    }
    everySeries.addAll(larger.terms);
    return Progression.after(
        pilot,
        0,
        () -> {
          NumericalFailure failure = pilot.failure();
          if (pilot.isOutOfTime() || (failure != null && !failure.isOverflow())) {
            return interrupted(pilot);
          }
          if (failure == null ? !isBetter(larger, explosion != null) : explosion == null) {
            spentAtComparison = spent();
            return stay.get();
          }
          ladder = larger;
          rival = null;
          spentAtComparison = 0;
          return failure == null ? assess() : interrupted(pilot);
        });
  }

  private Ladder rival() {
    if (rival == null) {
      rival = ladder.with(2 * ladder.samples);
    }
    return rival;
  }

  private boolean mayRaiseM() {
    return model.traits().nonlinearity() == Nonlinearity.GENERAL
        && method.samples() == null
        && ladder.samples < LARGEST_M;
  }

  /** If the levels do not shrink, a larger m is worth going on with if noise is the cause. */
  private boolean isBetter(Ladder larger, boolean afterExplosion) {
    double remaining =
        afterExplosion
            ? Double.POSITIVE_INFINITY
            : new Assessment(model, goal, ladder.terms).remainingDraws();
    double other =
        larger.explodes()
            ? Double.POSITIVE_INFINITY
            : new Assessment(model, goal, larger.terms).remainingDraws();
    if (Double.isFinite(remaining) || (Double.isFinite(other) && !afterExplosion)) {
      return other < 0.7 * remaining;
    }
    Series before = ladder.terms.get(3);
    return before.count() == 0
        || Levels.largestSize(model, larger.terms.get(3)) < 0.8 * Levels.largestSize(model, before);
  }

  private Progression<Realisation> assess() {
    if (ladder.explodes()) {
      return tryLargerM(Messages.explosion(model, ladder.terms, ladder.samples));
    }
    Assessment now = new Assessment(model, goal, ladder.terms);
    if (now.met) {
      return end(now.rare.blind ? Messages.blind(ladder.terms.get(0).count()) : Ending.OK, now);
    }
    double needed = spent() + now.remainingDraws();
    boolean hopeless = needed > HOPELESS * budget;
    double limit = hopeless ? Math.min(budget, Math.max(HOPELESS_DRAWS, budget / 100)) : budget;
    limit = pilotOnly ? Math.min(limit, FREE_DRAWS) : limit;
    if (levelsAreCostly(now)) {
      return tryLargerM(null);
    }
    Round round = new Round();
    // Where the goal is out of reach, the budget goes to whichever error is larger.
    if (needed <= budget || now.biasMatters || now.drawsOfTerms(0) == 0) {
      addLevels(round, now, limit - spent());
    }
    // While levels are being added, samples keep pace with them instead of running ahead.
    double pace = round.draws() > 0 ? spent() + round.draws() : GROWTH * spent() + FREE_DRAWS;
    if ((now.converges || round.draws() > 0) && !pilotOnly) {
      addSamples(round, now, Math.min(pace, limit - spent() - round.draws()));
    }
    if (round.draws() == 0) {
      return end(Messages.outOfDraws(method, now, neededDraws(now), model, ladder.terms), now);
    }
    return run(round, Math.min(needed, limit) - spent() - round.draws(), this::assess);
  }

  /** Says whether the levels above 0 take most of a cost that dwarfs the pilot of a larger m. */
  private boolean levelsAreCostly(Assessment now) {
    // A heavy tail may show only late, so the question is put again as the run grows.
    if (!mayRaiseM() || spent() < 1.5 * spentAtComparison) {
      return false;
    }
    double firstTerms = now.drawsOfTerms(0) - now.drawsOfTerms(2);
    double pilot = rival().pilot().draws();
    return now.remainingDraws() > Math.max(2 * firstTerms, 10 * pilot);
  }

  /** Adds the next level if one is needed, and more of them at once while they are cheap. */
  private void addLevels(Round round, Assessment now, double allowance) {
    for (int added = 0; added < now.newLevels && ladder.terms.size() <= Limits.LEVELS; added++) {
      Series level = ladder.nextLevel();
      long count = Ladder.pilotCount(level, ladder.terms.size());
      double cheap = added == 0 ? allowance : Math.min(allowance, now.drawsOfTerms(0) / 20);
      if (round.draws() + level.drawsUpTo(count) > cheap) {
        return;
      }
      round.extend(level, count);
      ladder.terms.add(level);
    }
  }

  /** Moves every term the same part of the way to its count, within an allowance. */
  private void addSamples(Round round, Assessment now, double allowance) {
    double part = Math.min(1, allowance / now.drawsOfTerms(0));
    double left = allowance;
    for (int index = now.counts.length - 1; index >= 0 && part > 0; index--) {
      Series term = ladder.terms.get(index);
      double more = Math.min(part * (now.counts[index] - term.count()), left / term.term().draws());
      long count = term.layout().roundUp(term.count() + (long) Math.ceil(more));
      while (count > term.count() && term.drawsUpTo(count) > left) {
        count = term.layout().roundDown(count - 1);
      }
      left -= term.drawsUpTo(count);
      round.extend(term, count);
    }
  }

  private Progression<Realisation> run(
      Round round, double laterDraws, Supplier<Progression<Realisation>> next) {
    everySeries.addAll(ladder.terms);
    return Progression.after(
        round,
        Math.max(0, laterDraws),
        () -> round.isOutOfTime() || round.failure() != null ? interrupted(round) : next.get());
  }

  private Progression<Realisation> interrupted(Round round) {
    NumericalFailure failure = round.failure();
    if (failure != null) {
      return failure.isOverflow() && ladder.terms.size() > 2
          ? tryLargerM(Messages.overflow(failure, ladder.samples))
          : end(new Ending(Status.FAILED, failure.reason()), null);
    }
    int last = ladder.terms.size() - 1;
    while (last > 4 && ladder.terms.get(last).count() == 0) {
      ladder.terms.remove(last--);
    }
    boolean judged = ladder.terms.stream().allMatch(term -> term.count() > 0);
    Assessment now = judged ? new Assessment(model, goal, ladder.terms) : null;
    return end(Messages.outOfTime(method, now == null ? Double.NaN : neededDraws(now)), now);
  }

  /** NaN if the levels do not converge. */
  private double neededDraws(Assessment now) {
    return now.converges ? (spent() + now.remainingDraws()) * method.repeats() : Double.NaN;
  }

  private Progression<Realisation> end(Ending ending, @Nullable Assessment now) {
    double[] bias = new double[model.estimateRows(true)];
    Arrays.setAll(bias, row -> now == null ? Double.NaN : now.bias(row));
    return new Progression.Done<>(
        new Realisation(
            List.copyOf(ladder.terms),
            bias,
            now == null ? new double[0] : now.counts,
            ladder.samples,
            spent(),
            now == null ? Double.NaN : neededDraws(now),
            ending,
            now == null ? new ArrayList<>() : now.rare.warnings));
  }

  private long spent() {
    return everySeries.stream().mapToLong(Series::draws).sum();
  }
}
