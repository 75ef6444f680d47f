package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.model.Model;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.process.Pairing;
import mlp.internal.scheme.Scheme.Variant;

/** The terms of the coupled scheme under one m: the terminal term, then level 0, 1, and so on. */
final class Ladder {
  /** Levels 0 to 3: the bias is judged from two pairs of levels. */
  private static final int FIRST_LEVELS = 4;

  /** The first samples of the terminal term, level 0, level 1 and each deeper level. */
  private static final long[] PILOT = {512, 512, 128, 64, 32};

  private final Problem problem;
  private final Model model;
  private final int repeat;
  final int samples;
  final boolean mirrored;
  final List<Series> terms = new ArrayList<>();

  Ladder(Problem problem, int repeat, int samples, boolean mirrored) {
    this.problem = problem;
    this.model = problem.model();
    this.repeat = repeat;
    this.samples = samples;
    this.mirrored = mirrored;
    int first = Math.min(Levels.mostTerms(model), FIRST_LEVELS + model.traits().reach());
    while (terms.size() < first) {
      terms.add(nextLevel());
    }
  }

  /** The same with another m. The first two terms do not depend on m, so they are shared. */
  Ladder with(int otherSamples) {
    Ladder other = new Ladder(problem, repeat, otherSamples, mirrored);
    other.terms.set(0, terms.get(0));
    other.terms.set(1, terms.get(1));
    return other;
  }

  /** The series that would come next; it is not added. */
  Series nextLevel() {
    int index = terms.size();
    Variant variant = new Variant(false, index < 2 ? 1 : samples, mirrored, Pairing.NONE);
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

  /** Σ √(variance × cost) over some terms; its square, over the squared error, is the cost. */
  double work(int from, int to) {
    double sum = 0;
    for (Series term : terms.subList(from, Math.min(to, terms.size()))) {
      for (int row = 0; row < model.unknowns(); row++) {
        sum += Math.sqrt(term.moments().variance(row) * term.term().draws());
      }
    }
    return sum;
  }

  /** The work of the levels from 1 on, continued until V_l averages 256 terminal samples. */
  double projectedWork() {
    int last = terms.size() - 1;
    double before = work(last - 2, last);
    double ratio = before == 0 ? 0 : work(last - 1, last + 1) / before;
    double total = work(2, last + 1);
    double next = work(last, last + 1);
    for (double size = StrictMath.pow(samples, last - 1);
        size < 256 && samples > 1;
        size *= samples) {
      next *= ratio;
      total += next;
    }
    return total;
  }
}
