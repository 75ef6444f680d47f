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

  private final Model model;
  private final MethodSpec method;
  private final Goal goal;
  private final double budget;
  private final boolean pilotOnly;
  private final Set<Series> everySeries = new LinkedHashSet<>();
  private Ladder ladder;
  private boolean mayRaiseM;

  /** With {@code pilotOnly}, it stops when it can say what the goal would take. */
  AdaptiveRun(Problem problem, int repeat, boolean pilotOnly) {
    this.model = problem.model();
    this.method = problem.spec().method();
    this.goal = Goal.of(model, method);
    this.budget = method.maxDraws() / method.repeats();
    this.pilotOnly = pilotOnly;
    boolean general = model.traits().nonlinearity() == Nonlinearity.GENERAL;
    this.mayRaiseM = general && method.samples() == null;
    // Under an affine f, noise causes no bias, and averaging it costs more than it saves.
    int samples = method.samples() != null ? method.samples() : general ? 2 : 1;
    this.ladder = new Ladder(problem, repeat, samples, Boolean.getBoolean("mirror"));
  }

  Step<Realisation> start() {
    Round pilot = ladder.pilot();
    if (pilot.draws() > budget) {
      return end(Messages.noPilot(pilot.draws() * method.repeats()), null);
    }
    return run(ladder, pilot, 0, this::chooseM);
  }

  /** Tries m = 4 if the levels matter. It ignores the tolerance, so a tighter one reuses all. */
  private Step<Realisation> chooseM() {
    boolean levelsMatter = mayRaiseM && ladder.projectedWork() > ladder.work(0, 2) / 2;
    return levelsMatter && !ladder.explodes() ? tryLargerM(null) : assess();
  }

  /**
   * Pilots twice the m and keeps it if it is better.
   *
   * @param explosion what ends the run if it is not; null if the present m will do
   */
  private Step<Realisation> tryLargerM(@Nullable Ending explosion) {
    Supplier<Step<Realisation>> giveUp =
        () -> {
          mayRaiseM = ladder.samples < 4 && explosion == null;
          return explosion == null ? assess() : end(explosion, null);
        };
    if (!mayRaiseM || ladder.samples >= LARGEST_M) {
      return explosion == null ? assess() : end(explosion, null);
    }
    Ladder larger = ladder.with(2 * ladder.samples);
    Round pilot = larger.pilot();
    if (pilot.draws() > (Math.min(budget, HOPELESS_DRAWS) - spent()) / 2) {
      mayRaiseM = false;
      return explosion == null ? assess() : end(explosion, null);
    }
    everySeries.addAll(larger.terms);
    return Step.after(
        pilot,
        0,
        () -> {
          NumericalFailure failure = pilot.failure();
          if (pilot.isOutOfTime() || (failure != null && !failure.isOverflow())) {
            return interrupted(pilot);
          }
          if (failure != null && explosion != null) {
            ladder = larger;
            return tryLargerM(explosion);
          }
          if (failure != null || !isBetter(larger, explosion != null)) {
            return giveUp.get();
          }
          ladder = larger;
          return assess();
        });
  }

  /**
   * After an explosion, a larger m is worth going on with if it shrinks level 2, as noise would.
   */
  private boolean isBetter(Ladder larger, boolean afterExplosion) {
    if (!afterExplosion) {
      return larger.projectedWork() < ladder.projectedWork();
    }
    Series before = ladder.terms.get(3);
    return before.count() == 0
        || Levels.largestSize(model, larger.terms.get(3)) < 0.7 * Levels.largestSize(model, before);
  }

  private Step<Realisation> assess() {
    if (ladder.explodes()) {
      return tryLargerM(Messages.explosion(model, ladder.terms, ladder.samples));
    }
    Assessment now = new Assessment(model, goal, ladder.terms);
    if (now.met) {
      return end(now.blind ? Messages.blind(ladder.terms.get(0).count()) : Ending.OK, now);
    }
    double needed = spent() + now.remainingDraws();
    boolean hopeless = !now.converges || needed > HOPELESS * budget;
    double limit = hopeless ? Math.min(budget, Math.max(HOPELESS_DRAWS, budget / 100)) : budget;
    limit = pilotOnly ? Math.min(limit, FREE_DRAWS) : limit;
    if (mayRaiseM && levelsGrowCostly(needed)) {
      mayRaiseM = ladder.samples < 4;
      return raiseOnce();
    }
    Round round = new Round();
    if (now.needsLevel && ladder.terms.size() <= Limits.LEVELS) {
      Series level = ladder.nextLevel();
      long count = Ladder.pilotCount(level, ladder.terms.size());
      if (spent() + level.drawsUpTo(count) <= limit) {
        round.extend(level, count);
        ladder.terms.add(level);
      }
    }
    // While levels are being added, samples keep pace with them instead of running ahead.
    double pace = round.draws() > 0 ? spent() + round.draws() : GROWTH * spent() + FREE_DRAWS;
    if (now.converges && !pilotOnly) {
      addSamples(round, now, Math.min(pace, limit - spent() - round.draws()));
    }
    if (round.draws() == 0) {
      return end(Messages.outOfDraws(method, now, neededDraws(now), model, ladder.terms), now);
    }
    return run(ladder, round, Math.min(needed, limit) - spent() - round.draws(), this::assess);
  }

  private Step<Realisation> raiseOnce() {
    mayRaiseM = true;
    Ladder before = ladder;
    triedAt = before.samples;
    return tryLargerM(null);
  }

  private int triedAt;

  /** Says whether the deep levels take most of a cost that dwarfs the pilot of a larger m. */
  private boolean levelsGrowCostly(double needed) {
    int last = ladder.terms.size() - 1;
    return triedAt != ladder.samples
        && ladder.work(last - 1, last + 1) > ladder.work(0, last - 1)
        && needed > 20 * ladder.with(2 * ladder.samples).pilot().draws();
  }

  /** Moves every term the same part of the way to its count, within an allowance. */
  private void addSamples(Round round, Assessment now, double allowance) {
    double part = Math.min(1, allowance / now.remainingDraws());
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

  private Step<Realisation> run(
      Ladder on, Round round, double laterDraws, Supplier<Step<Realisation>> next) {
    everySeries.addAll(on.terms);
    return Step.after(
        round,
        Math.max(0, laterDraws),
        () -> round.isOutOfTime() || round.failure() != null ? interrupted(round) : next.get());
  }

  private Step<Realisation> interrupted(Round round) {
    NumericalFailure failure = round.failure();
    if (failure != null) {
      return failure.isOverflow()
          ? tryLargerM(Messages.overflow(failure, ladder.samples))
          : end(new Ending(Status.FAILED, failure.reason()), null);
    }
    int last = ladder.terms.size() - 1;
    if (ladder.terms.get(last).count() == 0 && ladder.terms.get(0).count() > 0 && last > 4) {
      ladder.terms.remove(last);
    }
    boolean judged = ladder.terms.stream().allMatch(term -> term.count() > 0);
    Assessment now = judged ? new Assessment(model, goal, ladder.terms) : null;
    return end(Messages.outOfTime(method, now == null ? Double.NaN : neededDraws(now)), now);
  }

  /** A lower bound if levels are still missing; NaN if they do not converge. */
  private double neededDraws(Assessment now) {
    Series next = ladder.nextLevel();
    double level =
        now.needsLevel ? next.drawsUpTo(Ladder.pilotCount(next, ladder.terms.size())) : 0;
    return now.converges ? (spent() + now.remainingDraws() + level) * method.repeats() : Double.NaN;
  }

  private Step<Realisation> end(Ending ending, @Nullable Assessment now) {
    double[] bias = new double[model.estimateRows(true)];
    Arrays.setAll(bias, row -> now == null ? Double.NaN : now.bias(row));
    return new Step.Done<>(
        new Realisation(
            List.copyOf(ladder.terms),
            bias,
            now == null ? new double[0] : now.counts,
            ladder.samples,
            spent(),
            now == null ? Double.NaN : neededDraws(now),
            ending,
            now == null ? new ArrayList<>() : now.warnings));
  }

  private long spent() {
    return everySeries.stream().mapToLong(Series::draws).sum();
  }
}
