package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;

/**
 * The run that gave a value, as the pattern for more series: its transforms, its m, its first steps
 * and its mirror. Term 0 is the terminal one, and halving 0 is a term's own series.
 */
public final class Host {
  public final Problem problem;
  public final int m;

  private final double workPerDraw;

  private final double workWithGradient;

  /** Its series stay empty, and grow in number as they are asked for. */
  private final LevelHierarchy pattern;

  /** For each unknown, the standard deviation of a single terminal path. */
  public final double[] spreads;

  private final int firstTerms;
  private final List<Integer> firstHalvings = new ArrayList<>();

  Host(Realisation run) {
    this.problem = run.problem();
    this.m = run.m();
    this.workPerDraw = run.workPerDraw();
    Series terminal = run.terms().get(0).base();
    this.workWithGradient = Work.perDraw(problem.model(), terminal.variant().mirrored(), false);
    this.pattern = new LevelHierarchy(0, m, terminal.under(terminal.variant()));
    int plain = terminal.variant().mirrored() ? problem.model().quantities().rows() : 0;
    this.spreads =
        IntStream.range(0, problem.model().unknowns())
            .mapToDouble(k -> Math.sqrt(terminal.moments().variance(plain + k)))
            .toArray();
    this.firstTerms = pattern.terms.size();
    pattern.terms.forEach(term -> firstHalvings.add(term.series.size() - 1));
  }

  /** The run that leads the race once its cost can be foreseen; empty if none can. */
  public static Progression<Optional<Host>> ofPilots(Problem problem, LongConsumer draws) {
    Problem baseline = Transforms.baseline(problem);
    return new Race(problem, baseline, Transforms.candidates(problem, baseline), 0, true)
        .start()
        .then(
            run -> {
              draws.accept(run.draws());
              return new Progression.Done<>(
                  Optional.of(run)
                      .filter(
                          each ->
                              each.ending().hasEstimate() && Double.isFinite(each.neededDraws()))
                      .map(Host::new));
            });
  }

  /** In nanoseconds of one core; as the value's samples took, or if each takes the gradient. */
  public double workPerDraw(boolean gradient) {
    return gradient ? workWithGradient : workPerDraw;
  }

  /** Those of a pilot. */
  public int firstTerms() {
    return firstTerms;
  }

  /** Those from which the decay of the levels can be judged. */
  public int fullTerms() {
    return pattern.fullLength();
  }

  public int firstHalvings(int term) {
    term(term);
    return firstHalvings.get(term);
  }

  /** Says whether a path has room for one more than so many. */
  public boolean isRefinable(int halvings) {
    return pattern.cells() > 0
        && SampledTerm.fits(pattern.cells() << (halvings + 1), problem.model());
  }

  public Series series(int term, int halving) {
    SampledTerm own = term(term);
    while (own.series.size() <= halving) {
      own.series.add(own.nextCorrection());
    }
    return own.series.get(halving);
  }

  public long pilotCount(int term, int halving) {
    return LevelHierarchy.pilotCount(series(term, halving), term);
  }

  private SampledTerm term(int index) {
    while (pattern.terms.size() <= index) {
      SampledTerm next = pattern.nextLevel();
      pattern.terms.add(next);
      firstHalvings.add(next.series.size() - 1);
    }
    return pattern.terms.get(index);
  }
}
