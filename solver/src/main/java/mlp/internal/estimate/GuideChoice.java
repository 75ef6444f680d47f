package mlp.internal.estimate;

import java.util.function.Supplier;
import mlp.Status;
import mlp.internal.guide.Fit;
import mlp.internal.guide.Guide;
import mlp.internal.model.Model;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.process.Generator;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * One realisation of the coupled scheme, with or without the guide. The plain run goes first, and
 * pauses if it foresees much work. The guided one then runs until it foresees more than that. Work
 * is counted in draws, weighted by their kind, so the choice is the same on every machine.
 */
final class GuideChoice {
  /** The work from which the guide is tried: a few seconds, about what a fit and its pilot take. */
  private static final double PATIENCE = 1e9;

  private final Problem problem;
  private final int repeat;
  private final Fitter fitter;
  private final boolean pilotOnly;
  private final Ledger ledger;
  private final AdaptiveRun plain;

  GuideChoice(Problem problem, int repeat, Fitter fitter, boolean pilotOnly) {
    this.problem = problem;
    this.repeat = repeat;
    this.fitter = fitter;
    this.pilotOnly = pilotOnly;
    this.ledger = new Ledger(problem.spec().method());
    this.plain = new AdaptiveRun(problem, repeat, ledger, pilotOnly);
  }

  Progression<Realisation> start() {
    MethodSpec.Guide mode = problem.spec().method().guide();
    if (mode == MethodSpec.Guide.OFF || Guide.obstacle(problem.model()) != null) {
      return plain.start(Double.POSITIVE_INFINITY);
    }
    if (mode == MethodSpec.Guide.ON) {
      return demanded();
    }
    // The fit's cost grows with the dimension, as the samples' does.
    double patience = PATIENCE * Math.max(1, problem.model().dimension() / 200.0);
    return plain
        .start(patience)
        .then(first -> plain.isPaused() ? tryGuide(first) : new Progression.Done<>(first));
  }

  private Progression<Realisation> demanded() {
    AdaptiveRun guided = guidedRun();
    if (guided == null) {
      return plain
          .start(Double.POSITIVE_INFINITY)
          .then(
              result ->
                  new Progression.Done<>(
                      result.warned(
                          "the guide found no usable guess, so the run went without it")));
    }
    Series terminal =
        Ladder.terminal(
            problem,
            repeat,
            false,
            problem.model().hasAutomaticSteps() ? Generator.FIRST_CELLS : 0);
    Round spread = new Round();
    spread.extend(terminal, Ladder.pilotCount(terminal, 2));
    return ledger.after(
        spread,
        0,
        () ->
            guided.start(Double.POSITIVE_INFINITY).then(result -> conclude(result, terminal, "")));
  }

  private @Nullable AdaptiveRun guidedRun() {
    Fit fit = Guide.fitDraws(problem.model()) > ledger.left() / 2 ? null : fitter.fit(problem);
    if (fit == null) {
      return null;
    }
    ledger.add(fit.draws());
    return new AdaptiveRun(problem.guidedBy(fit), repeat, ledger, pilotOnly);
  }

  private Progression<Realisation> tryGuide(Realisation first) {
    Series terminal = first.terms().get(0).base();
    double plainDraws = further(first);
    boolean plainWillDo = plainDraws <= ledger.left();
    AdaptiveRun guided = guidedRun();
    if (guided == null) {
      return plain
          .resume()
          .then(
              result ->
                  conclude(result, terminal, "The guide found no usable guess within the budget"));
    }
    Supplier<Progression<Realisation>> goOnPlainly =
        () ->
            plain
                .resume()
                .then(
                    result -> conclude(result, terminal, "The guide was tried, and did no better"));
    return guided
        .start(
            plainWillDo
                ? plainDraws * Levels.workPerDraw(problem.model())
                : Double.POSITIVE_INFINITY)
        .then(
            second -> {
              if (second.ending().status() == Status.OK) {
                return conclude(second, terminal, "");
              }
              double work = further(second) * Levels.workPerDraw(second.problem().model());
              boolean better =
                  plainWillDo
                      ? pilotOnly && work < plainDraws * Levels.workPerDraw(problem.model())
                      : second.ending().hasEstimate() && further(second) < plainDraws;
              return better
                  ? conclude(second, terminal, pilotOnly ? "" : "That is with the guide")
                  : goOnPlainly.get();
            });
  }

  /** The draws that a run still needs; infinite if that is unknown. */
  private double further(Realisation run) {
    double needed = run.neededDraws() / problem.spec().method().repeats() - run.draws();
    return Double.isNaN(needed) ? Double.POSITIVE_INFINITY : needed;
  }

  private Progression<Realisation> conclude(
      Realisation result, Series plainTerminal, String remark) {
    Model model = problem.model();
    int row = plainTerminal.variant().mirrored() ? model.resultRows() : 0;
    return new Progression.Done<>(
        result.concluded(
            ledger.spent(),
            Math.sqrt(plainTerminal.moments().variance(row)) / model.scale(),
            remark));
  }
}
