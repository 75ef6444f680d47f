package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import mlp.Status;
import mlp.internal.model.Model;
import mlp.internal.path.PathCompiler;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.transform.guide.Fit;
import mlp.internal.transform.guide.Guide;
import org.jspecify.annotations.Nullable;

/**
 * One realisation of the coupled scheme, as a race of up to three runs: the plain one, a guided
 * one, and one guided with more features or finer cells. Each guide joins once the others foresee
 * more work than its fit takes. The run that foresees the least goes on, and pauses if that
 * forecast turns out too low. Work is counted in draws, weighted by their kind, so the choice is
 * the same on every machine.
 */
final class GuideChoice {
  /** Tuned: the work of each fit with its pilot, up to {@link #CHEAP_DIMENSION}: a few seconds. */
  private static final double[] FIT_WORK = {2e9, 8e9};

  private static final double CHEAP_DIMENSION = 200;

  /** Tuned: a smaller budget asks for a quick answer, and seldom affords a second fit's paths. */
  private static final double BUDGET_FOR_SECOND_FIT = 5e7;

  /**
   * A run that leads may go on until it foresees this many times as much, so that they seldom swap.
   */
  private static final double SLACK = 2;

  private final Problem problem;
  private final int repeat;
  private final Fitter fitter;
  private final boolean pilotOnly;
  private final Budget budget;
  private final List<Entrant> entrants = new ArrayList<>();
  private int fits;
  private @Nullable Series plainTerminal;

  /** A run, with where it stood when it last paused or ended. */
  private record Entrant(AdaptiveRun run, Realisation soFar) {
    boolean isGuided() {
      return !soFar.problem().transforms().isEmpty();
    }
  }

  GuideChoice(Problem problem, int repeat, Fitter fitter, boolean pilotOnly) {
    this.problem = problem;
    this.repeat = repeat;
    this.fitter = fitter;
    this.pilotOnly = pilotOnly;
    this.budget = new Budget(problem.spec().method());
  }

  Progression<Realisation> start() {
    MethodSpec.Guide mode = problem.spec().method().guide();
    if (mode == MethodSpec.Guide.OFF || Guide.obstacle(problem.model()) != null) {
      return plain().proceed(Double.POSITIVE_INFINITY);
    } else if (mode == MethodSpec.Guide.AUTO) {
      return advance(plain(), nextFitWork());
    }
    // The report shows what the guide did to the spread.
    Series terminal =
        LevelHierarchy.terminal(
            problem,
            repeat,
            false,
            problem.model().hasAutomaticSteps() ? PathCompiler.FIRST_CELLS : 0);
    plainTerminal = terminal;
    Round spread = new Round();
    spread.extend(terminal, LevelHierarchy.pilotCount(terminal, 2));
    return budget.after(spread, 0, this::choose);
  }

  private AdaptiveRun plain() {
    return new AdaptiveRun(problem, repeat, budget.new Share(problem.model(), true, pilotOnly));
  }

  private double nextFitWork() {
    return fits < FIT_WORK.length
        ? FIT_WORK[fits] * Math.max(1, problem.model().dimension() / CHEAP_DIMENSION)
        : Double.MAX_VALUE;
  }

  private Progression<Realisation> advance(AdaptiveRun run, double patience) {
    return run.proceed(patience)
        .then(
            result -> {
              Entrant entrant = new Entrant(run, result);
              entrants.removeIf(other -> other.run().equals(run));
              entrants.add(entrant);
              plainTerminal = entrant.isGuided() ? plainTerminal : result.terms().get(0).base();
              Status status = result.ending().status();
              boolean settled =
                  status == Status.OK
                      || (status == Status.FAILED && !entrant.isGuided())
                      || (pilotOnly && !run.isPaused() && Double.isFinite(work(entrant)));
              return settled ? conclude(entrant) : choose();
            });
  }

  private Progression<Realisation> choose() {
    List<Entrant> paused =
        entrants.stream()
            .filter(entrant -> entrant.run().isPaused())
            .sorted(
                Comparator.comparingDouble(this::work)
                    .thenComparingDouble(this::furtherDraws)
                    .thenComparing(entrant -> !entrant.isGuided()))
            .toList();
    double least = paused.isEmpty() ? Double.POSITIVE_INFINITY : work(paused.get(0));
    if (fits < FIT_WORK.length && least > nextFitWork()) {
      double needed =
          Math.max(Guide.fitDraws(problem.model()), fits > 0 ? BUDGET_FOR_SECOND_FIT : 0);
      Fit fit = needed > budget.left() ? null : fitter.fit(problem, fits > 0);
      fits++;
      if (fit == null) {
        return choose();
      }
      budget.charge(fit.draws());
      Problem guided = problem.under(fit);
      return advance(
          new AdaptiveRun(guided, repeat, budget.new Share(guided.model(), false, pilotOnly)),
          Math.min(least, nextFitWork()));
    } else if (entrants.isEmpty()) {
      return plain()
          .proceed(Double.POSITIVE_INFINITY)
          .then(
              result ->
                  new Progression.Done<>(
                      result.warned(
                          "the guide found no usable guess, so the run went without it")));
    } else if (paused.isEmpty()) {
      return conclude(
          entrants.stream()
              .min(
                  Comparator.comparingDouble((Entrant entrant) -> entrant.soFar().firstBound())
                      .thenComparing(entrant -> entrant.isGuided()))
              .orElseThrow());
    }
    double runnerUp = paused.size() > 1 ? work(paused.get(1)) : Double.POSITIVE_INFINITY;
    return advance(paused.get(0).run(), Math.max(SLACK * least, Math.min(runnerUp, nextFitWork())));
  }

  /** Infinite if it is unknown. */
  private double furtherDraws(Entrant entrant) {
    double needed =
        entrant.soFar().neededDraws() / problem.spec().method().repeats() - entrant.soFar().draws();
    return Double.isNaN(needed) ? Double.POSITIVE_INFINITY : needed;
  }

  /** Infinite unless the budget covers it. */
  private double work(Entrant entrant) {
    double draws = furtherDraws(entrant);
    // A run pauses at the budget itself, so rounding must not let it lead from there.
    return draws + 1 < budget.left()
        ? Math.max(1, draws) * Budget.workPerDraw(entrant.soFar().problem().model())
        : Double.POSITIVE_INFINITY;
  }

  private Progression<Realisation> conclude(Entrant chosen) {
    Series terminal = Objects.requireNonNull(plainTerminal);
    Model model = problem.model();
    int row = terminal.variant().mirrored() ? model.quantities().rows() : 0;
    String remark =
        pilotOnly || fits == 0
            ? ""
            : chosen.isGuided()
                ? "That is with the guide"
                : entrants.size() > 1
                    ? "The guide was tried, and did no better"
                    : "The guide found no usable guess within the budget";
    return new Progression.Done<>(
        chosen
            .soFar()
            .concluded(
                budget.spent(),
                Math.sqrt(terminal.moments().variance(row)) / model.scale(),
                remark));
  }
}
