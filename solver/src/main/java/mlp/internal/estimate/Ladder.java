package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.plan.Moments;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.process.Pairing;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Scheme.Variant;

/** The terms of the coupled scheme under one m: the terminal term, then level 0, 1, and so on. */
final class Ladder {
  static final long DEEP_PILOT = 16;

  /** The first samples of each term, from the terminal one on. */
  private static final long[] PILOT = {512, 512, 128, 64, 32, DEEP_PILOT};

  /** Levels 0 to 3: the bias is judged from two pairs of levels. */
  private static final int FIRST_LEVELS = 4;

  /** A mirrored path takes about 1.4 times as long, so it must save more than this. */
  private static final double WORTH_MIRRORING = 0.7;

  private final Problem problem;
  private final Model model;
  private final int repeat;
  private final boolean mirroredInside;
  final int samples;
  final List<Series> terms = new ArrayList<>();

  Ladder(Problem problem, int repeat, int samples, Series terminal) {
    this.problem = problem;
    this.model = problem.model();
    this.repeat = repeat;
    this.samples = samples;
    this.mirroredInside = terminal.variant().mirrored() || model.traits().readsGradient();
    terms.add(terminal);
    int first = Math.min(Levels.mostTerms(model), FIRST_LEVELS + model.traits().reach());
    while (terms.size() < first) {
      terms.add(nextLevel());
    }
  }

  static Series terminal(Problem problem, int repeat, boolean mirrored) {
    Variant variant = new Variant(false, 1, mirrored, Pairing.NONE);
    return new Series(problem, variant, repeat, Scheme.TERMINAL);
  }

  /** Judges from a mirrored pilot whether mirroring lowers the variance of some value enough. */
  static boolean mirrorHelps(Model model, Moments pilot) {
    for (int k = 0; k < model.unknowns(); k++) {
      double plain = pilot.variance(model.estimateRows(true) + k);
      if (plain == 0 || pilot.variance(k) < WORTH_MIRRORING * plain) {
        return true;
      }
    }
    return false;
  }

  /** The same with another m. The first two terms do not depend on m, so they are shared. */
  Ladder with(int otherSamples) {
    Ladder other = new Ladder(problem, repeat, otherSamples, terms.get(0));
    other.terms.set(1, terms.get(1));
    return other;
  }

  /** The series that would come next; it is not added. */
  Series nextLevel() {
    int index = terms.size();
    Variant variant = new Variant(false, index < 2 ? 1 : samples, mirroredInside, Pairing.NONE);
    return new Series(problem, variant, repeat, index);
  }

  static long pilotCount(Series series, int index) {
    return series.layout().roundUp(PILOT[Math.min(index, PILOT.length - 1)]);
  }

  /** Asks for the first samples of each term that lacks them. */
  Round pilot() {
    Round round = new Round();
    for (int index = 0; index < terms.size(); index++) {
      round.extend(terms.get(index), pilotCount(terms.get(index), index));
    }
    return round;
  }

  boolean explodes() {
    return Levels.explode(model, terms);
  }
}
