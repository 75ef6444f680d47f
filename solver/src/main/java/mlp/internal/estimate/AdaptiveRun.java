package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.Property;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Request;
import org.jspecify.annotations.Nullable;

/**
 * One realisation of the coupled scheme: a pilot, then rounds of more samples, more levels and
 * shorter steps until the goal is met. Every decision depends on results and counted draws alone.
 */
final class AdaptiveRun {
  private static final int LARGEST_M = 16;

  /** A round spends at most this many times all before it, so that a wrong plan shows early. */
  private static final double GROWTH = 64;

  /** Any round may spend so many exact draws, a fraction of a second. */
  private static final double FREE_DRAWS = 1e8;

  /** If the goal would take more than this many budgets, the run stops at a small part of one. */
  private static final double HOPELESS = 10;

  private static final double HOPELESS_DRAWS = 1e10;
  private static final double GUIDED_HOPELESS_WORK = 5e9;

  /**
   * Without a forecast, a run pauses when it has spent this part of the budget, or a plain one of
   * its patience.
   */
  private static final double UNFORESEEN = 1.0 / 16;

  private final Problem problem;
  private final int repeat;
  private final Model model;
  private final MethodSpec method;
  private final Ledger ledger;
  private final boolean pilotOnly;
  private final double weight;
  private LevelHierarchy hierarchy;

  /** The forecast of further draws above which it pauses. */
  private double patience = Double.POSITIVE_INFINITY;

  /**
   * What other runs of the same realisation have spent, and what this one had at its last pause.
   */
  private long spentByOthers;

  private long spentAtPause;

  /** The pilot of twice the present m, and the draws spent when it last lost to the present m. */
  private @Nullable LevelHierarchy rival;

  private long spentAtComparison;

  /** How it goes on; null while it runs, and once it has ended. */
  private @Nullable Supplier<Progression<Realisation>> paused =
      () -> begin(FirstSteps.FEWEST_CELLS);

  /** With {@code pilotOnly}, it stops when it can say what the goal would take. */
  AdaptiveRun(Problem problem, int repeat, Ledger ledger, boolean pilotOnly) {
    this.problem = problem;
    this.repeat = repeat;
    this.model = problem.model();
    this.method = problem.spec().method();
    this.ledger = ledger;
    this.pilotOnly = pilotOnly;
    this.weight = Levels.workPerDraw(model);
    boolean general = model.traits().nonlinearity() == Nonlinearity.GENERAL;
    // Under an affine f, noise causes no bias, and averaging it costs more than it saves.
    int branching = Math.max(general ? 2 : 1, method.samples() != null ? method.samples() : 1);
    this.hierarchy =
        new LevelHierarchy(repeat, branching, LevelHierarchy.terminal(problem, repeat, true, 0));
  }

  /** Runs until it ends, or until it foresees more than so much further work, in exact draws. */
  Progression<Realisation> proceed(double patientWork) {
    Supplier<Progression<Realisation>> next = Objects.requireNonNull(paused);
    paused = null;
    patience = patientWork / weight;
    spentByOthers = ledger.spent() - spentAtPause;
    return next.get();
  }

  boolean isPaused() {
    return paused != null;
  }

  private Progression<Realisation> begin(int leastCells) {
    return new FirstSteps(problem, repeat, ledger).choose(leastCells).then(this::tryMirror);
  }

  private Progression<Realisation> tryMirror(int cells) {
    Series mirrored = LevelHierarchy.terminal(problem, repeat, true, cells);
    hierarchy = new LevelHierarchy(repeat, hierarchy.branching, mirrored);
    rival = null;
    Round trial = new Round();
    trial.extend(mirrored, LevelHierarchy.pilotCount(mirrored, 0));
    double draws = trial.draws() + hierarchy.pilot().draws();
    if (draws > ledger.left()) {
      return end(Messages.noPilot((ledger.spent() + draws) * method.repeats()), null);
    }
    return run(
        trial,
        draws,
        () -> {
          if (method.gradientTolerance() == null
              && !LevelHierarchy.mirrorHelps(model, mirrored.moments())) {
            hierarchy =
                new LevelHierarchy(
                    repeat,
                    hierarchy.branching,
                    LevelHierarchy.terminal(problem, repeat, false, cells));
          }
          return run(hierarchy.pilot(), 0, this::assess);
        });
  }

  /**
   * Pilots twice the m and keeps it if it is better.
   *
   * @param explosion what ends the run if it is not; null if the present m will do
   */
  private Progression<Realisation> tryLargerM(@Nullable Ending explosion) {
    Supplier<Progression<Realisation>> stay =
        () -> explosion == null ? assess() : end(explosion, null);
    LevelHierarchy larger = rival();
    Round pilot = larger.pilot();
    if (explosion != null && patience < Double.POSITIVE_INFINITY) {
      return pause(explosion, null, () -> tryLargerM(explosion));
    }
    spentAtComparison = ledger.spent();
    if (!mayRaiseM()
        || pilot.draws()
            > Math.min(ledger.left(), HOPELESS_DRAWS / (model.hasAutomaticSteps() ? weight : 1))
                / 2) {
      return stay.get();
    }
    return ledger.after(
        pilot,
        0,
        () -> {
          NumericalFailure failure = pilot.failure();
          if (pilot.isOutOfTime() || (failure != null && !failure.isOverflow())) {
            return interrupted(pilot);
          }
          if (failure == null ? !isBetter(larger, explosion != null) : explosion == null) {
            spentAtComparison = ledger.spent();
            return stay.get();
          }
          hierarchy = larger;
          rival = null;
          spentAtComparison = 0;
          return failure == null ? assess() : interrupted(pilot);
        });
  }

  private LevelHierarchy rival() {
    if (rival == null) {
      rival = hierarchy.with(2 * hierarchy.branching);
    }
    return rival;
  }

  private boolean mayRaiseM() {
    return model.traits().nonlinearity() == Nonlinearity.GENERAL
        && method.samples() == null
        && hierarchy.branching < LARGEST_M;
  }

  /** If the levels do not shrink, a larger m is worth going on with if noise is the cause. */
  private boolean isBetter(LevelHierarchy larger, boolean afterExplosion) {
    double remaining =
        afterExplosion ? Double.POSITIVE_INFINITY : hierarchy.assess().remainingDraws();
    double other = larger.explodes() ? Double.POSITIVE_INFINITY : larger.assess().remainingDraws();
    if (Double.isFinite(remaining) || (Double.isFinite(other) && !afterExplosion)) {
      return other < 0.7 * remaining;
    }
    Series before = hierarchy.terms.get(Math.min(3, hierarchy.terms.size() - 1)).base();
    return before.count() == 0
        || Levels.largestSize(model, larger.terms.get(3).base())
            < 0.8 * Levels.largestSize(model, before);
  }

  private Progression<Realisation> assess() {
    if (hierarchy.explodes()) {
      return tryLargerM(Messages.explosion(model, hierarchy.bases(), hierarchy.branching));
    }
    Assessment now = hierarchy.assess();

    if (now.isMet()) {
      return end(
          now.isBlind() ? Messages.blind(hierarchy.terms.get(0).base().count()) : Ending.OK, now);
    }
    long spent = ledger.spent();
    double needed = spent + now.remainingDraws();
    Supplier<Ending> shortfall =
        () -> Messages.outOfDraws(method, now, neededDraws(now), model, hierarchy.bases());
    boolean lengthens = hierarchy.isShort() && !now.converges();
    boolean largerM = !hierarchy.isShort() && levelsAreCostly(now);
    LevelHierarchy next =
        lengthens ? hierarchy.with(hierarchy.branching) : largerM ? rival() : hierarchy;
    if (patience < Double.POSITIVE_INFINITY && isImpatient(now, next.pilot())) {
      return pause(shortfall.get(), now, this::assess);
    }
    if (largerM) {
      return tryLargerM(null);
    }
    if (lengthens) {
      Round pilot = next.pilot();
      if (pilot.draws() > ledger.left()) {
        return end(shortfall.get(), now);
      }
      hierarchy = next;
      return run(pilot, 0, this::assess);
    }
    if (now.request().areStepsFarOff()) {
      return end(Messages.outOfSteps(), now);
    }
    double limit = spendingLimit(needed);
    Round round = nextRound(now, limit - spent, needed <= ledger.budget);
    if (round.draws() == 0) {
      return end(shortfall.get(), now);
    }
    return run(round, Math.min(needed, limit) - spent - round.draws(), this::assess);
  }

  /** Says whether another run should get its turn before this one draws more. */
  private boolean isImpatient(Assessment now, Round nextPilot) {
    boolean plain = problem.transforms().isEmpty();
    double own = (double) ledger.spent() - spentByOthers;
    if (!now.converges()) {
      return own + nextPilot.draws()
          > Math.min((plain ? UNFORESEEN : 1) * patience, UNFORESEEN * ledger.budget);
    }
    // Guided paths take steps too, and dearer ones, so an error of the steps is left to the plain
    // run.
    boolean steps = plain && now.cause() == Assessment.Cause.STEPS && own < ledger.budget / 2;
    return now.remainingDraws()
        > (steps ? HOPELESS * ledger.budget : Math.min(patience, ledger.left()));
  }

  /** What the ledger may reach, given what the goal is expected to take. */
  private double spendingLimit(double needed) {
    boolean guided = model.has(Property.COSTLY_STEPS);
    double hopeless =
        Math.max((guided ? GUIDED_HOPELESS_WORK : HOPELESS_DRAWS), ledger.budget / 100)
            / (guided || model.hasAutomaticSteps() ? weight : 1);
    double own =
        pilotOnly
            ? FREE_DRAWS / (guided ? weight : 1)
            : needed > HOPELESS * ledger.budget ? hopeless : ledger.budget;
    return Math.min(ledger.budget, spentByOthers + own);
  }

  private Round nextRound(Assessment now, double allowance, boolean withinReach) {
    Request request = now.request();
    RoundBuilder next = new RoundBuilder(hierarchy, request, allowance);
    // Where the goal is out of reach, the budget goes to whichever error is larger.
    boolean sampled = request.drawsOfTerms(0) == 0;
    if (withinReach || sampled || now.biasMatters()) {
      next.addLevels();
    }
    if (now.converges() && (withinReach || sampled || now.cause() == Assessment.Cause.STEPS)) {
      next.addCorrections();
    }
    // While series are being added, samples keep pace with them instead of running ahead.
    double own = (double) ledger.spent() - spentByOthers;
    double added = next.round.draws();
    if ((now.converges() || added > 0) && !pilotOnly) {
      next.addSamples(
          added > 0
              ? own + added
              : model.hasAutomaticSteps() ? 4 * own : GROWTH * own + FREE_DRAWS);
    }
    return next.round;
  }

  /** Says whether the levels above 0 take most of a cost that dwarfs the pilot of a larger m. */
  private boolean levelsAreCostly(Assessment now) {
    // A heavy tail may show only late, so the question is put again as the run grows.
    if (!mayRaiseM() || ledger.spent() < 1.5 * spentAtComparison) {
      return false;
    }
    double firstTerms = now.request().drawsOfTerms(0) - now.request().drawsOfTerms(2);
    return now.remainingDraws() > Math.max(2 * firstTerms, 10 * rival().pilot().draws());
  }

  private Progression<Realisation> run(
      Round round, double laterDraws, Supplier<Progression<Realisation>> next) {
    return ledger.after(
        round,
        laterDraws,
        () -> round.isOutOfTime() || round.failure() != null ? interrupted(round) : next.get());
  }

  private Progression<Realisation> interrupted(Round round) {
    NumericalFailure failure = round.failure();
    int cells = hierarchy.cells();
    if (failure != null) {
      boolean ofLevels = failure.isOverflow() && hierarchy.terms.size() > 2;
      // Long steps may leave a domain, or blow up, on paths that the first trials did not meet.
      if (!ofLevels
          && cells > 0
          && cells < FirstSteps.MOST_FOR_FAILURE
          && !model.has(Property.COSTLY_STEPS)
          && SampledTerm.fits(32 * cells, model)) {
        return begin(4 * cells);
      }
      return ofLevels
          ? tryLargerM(Messages.overflow(failure, hierarchy.branching))
          : end(Ending.failed(failure), null);
    }
    hierarchy.terms.forEach(
        term ->
            term.series
                .subList(Math.min(2, term.series.size()), term.series.size())
                .removeIf(series -> series.count() == 0));
    for (int last = hierarchy.terms.size() - 1;
        last > 4 && !hierarchy.terms.get(last).isSampled();
        last--) {
      hierarchy.terms.remove(last);
    }
    Assessment now =
        hierarchy.terms.stream().allMatch(SampledTerm::isSampled) ? hierarchy.assess() : null;
    return end(Messages.outOfTime(method, now == null ? Double.NaN : neededDraws(now)), now);
  }

  /** NaN if the levels do not converge. */
  private double neededDraws(Assessment now) {
    return now.converges()
        ? (ledger.spent() + now.remainingDraws()) * method.repeats()
        : Double.NaN;
  }

  private Progression<Realisation> pause(
      Ending soFar, @Nullable Assessment now, Supplier<Progression<Realisation>> next) {
    paused = next;
    spentAtPause = ledger.spent() - spentByOthers;
    return end(soFar, now);
  }

  private Progression<Realisation> end(Ending ending, @Nullable Assessment now) {
    double[] bias = new double[model.quantities().rows()];
    Arrays.setAll(bias, row -> now == null ? Double.NaN : now.bias(row));
    double[] stepBias = new double[model.unknowns()];
    Arrays.setAll(
        stepBias,
        row -> now == null || !model.hasAutomaticSteps() ? Double.NaN : now.stepBias(row));
    return new Progression.Done<>(
        new Realisation(
            problem,
            List.copyOf(hierarchy.terms),
            bias,
            stepBias,
            now == null ? null : now.request(),
            hierarchy.branching,
            ledger.spent(),
            now == null ? Double.NaN : neededDraws(now),
            ending,
            now == null ? List.of() : now.warnings(),
            Double.NaN));
  }
}
