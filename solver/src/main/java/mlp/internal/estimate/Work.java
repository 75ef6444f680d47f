package mlp.internal.estimate;

import mlp.internal.kernel.Workspace;
import mlp.internal.model.Functions;
import mlp.internal.model.GradientForm;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.model.Traits;
import mlp.internal.path.Dynamics;
import mlp.internal.probe.TailSurvey;
import mlp.internal.series.Problem;
import mlp.internal.stopping.Goal;
import mlp.internal.transform.Candidate;

/**
 * Counts work in nanoseconds of one core, without the clock, so that every machine chooses alike.
 * The prices are tuned by timing, and are mostly within a factor of 2.
 */
final class Work {
  /** One random number, and what a path takes whatever its formulas. */
  private static final double DRAW = 0.6;

  private static final double PATH = 1.5;

  /** One unit of {@link mlp.internal.formula.Program#work} in the widest tiles, which fuse best. */
  private static final double WIDE = 0.055;

  /** The same in narrower ones, and in steps that look up tables, which are not fused. */
  private static final double NARROW = 0.12;

  private static final double UNFUSED = 0.17;

  /** Only the terminal paths are mirrored, and they are half of those in a level. */
  private static final double MIRRORED_LEVELS = 1.5;

  /** Derived: most draws go to corrections, whose coarse path adds half of the fine one. */
  private static final double CORRECTIONS = 1.4;

  /** The part of the samples that give a thinned gradient, in a run of a few seconds. */
  private static final double THINNED = 0.1;

  /** A fit runs on one core, while samples take all: two, on the smallest machine in use. */
  private static final double CORES = 2;

  /** The steps of a transformed run up to a forecast that can be trusted. */
  private static final double PILOT_STEPS = 1e6;

  /** Compiling the loops and the code of another run. */
  private static final double WARMING = 5e8;

  /**
   * Derived: a candidate that fails adds its cost to a run, and one that is skipped might have
   * replaced the run. Either takes about 1.5 times the better choice if it is tried from here on.
   */
  private static final double BREAK_EVEN = 1.75;

  private Work() {}

  /** Of a run's samples, on average. */
  static double perDraw(Model model, boolean mirrored) {
    return perDraw(model, mirrored, model.thinsGradient());
  }

  static double perDraw(Model model, boolean mirrored, boolean thinned) {
    Dynamics paths = model.dynamics();
    Functions functions = model.functions();
    boolean stepped = model.hasAutomaticSteps();
    double price =
        model.has(Property.COSTLY_STEPS)
            ? UNFUSED
            : model.lanes() == Workspace.lanesFor(1) ? WIDE : NARROW;
    double sweeps = model.form() == GradientForm.NONE ? 0 : thinned ? THINNED : 1;
    boolean levels = model.traits().nonlinearity() != Traits.Nonlinearity.ABSENT;
    double ends = levels ? (functions.workOfG() + functions.workOfF()) / 2 : functions.workOfG();
    double path = PATH + price * (paths.work() + sweeps * paths.sweepWork() + ends);
    return DRAW
        + (!mirrored ? 1 : levels ? MIRRORED_LEVELS : 2)
            * (stepped ? CORRECTIONS : 1)
            * path
            / (paths.drawsPerPath() + (levels ? 1 + model.secondPointDraws() : 0));
  }

  /** The work that the runs so far must still forecast, for a candidate to be worth trying. */
  static double threshold(Candidate candidate, Model model) {
    return BREAK_EVEN * (CORES * candidate.work(model) + PILOT_STEPS * candidate.stepWork(model))
        + WARMING;
  }

  /** The draws that a problem's rare events alone would take, by its survey. */
  static double drawsForRareEvents(Problem problem) {
    Model model = problem.model();
    TailSurvey survey = problem.survey();
    Goal goal = Goal.of(model, row -> row == 0 ? survey.typicalSizes()[0] : 0);
    double root = 0;
    for (int k = 0; k < model.unknowns(); k++) {
      double ratio = survey.rareSpreads()[k] / goal.tolerance(k, survey.typicalSizes()[k]);
      root = ratio > root ? ratio : root;
    }
    return Goal.QUANTILE * root * Goal.QUANTILE * root * model.dynamics().drawsPerPath();
  }

  /** No candidate's threshold is below this, so a small run need not have them counted. */
  static double leastThreshold() {
    return WARMING;
  }
}
