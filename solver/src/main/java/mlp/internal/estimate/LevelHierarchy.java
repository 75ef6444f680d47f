package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.block.Moments;
import mlp.internal.model.Model;
import mlp.internal.model.Property;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.stopping.Assessment;
import mlp.internal.stopping.Goal;
import mlp.internal.stopping.SampleProperties;

/** The terms of the coupled scheme under one m: the terminal term, then level 0, 1, and so on. */
final class LevelHierarchy {
  /** Tuned: the first samples of each term, from the terminal one on. */
  private static final long[] PILOT = {512, 512, 128, 64, 32, Assessment.DEEP_PILOT};

  /** The first two terms start with enough halvings of the step to measure its order. */
  static final int FIRST_CORRECTIONS = 3;

  /** A mirrored path takes about 1.4 times as long, so it must save more than this. */
  private static final double WORTH_MIRRORING = 0.7;

  /** Derived: in steps the draws are the least of the work, so it takes twice as long. */
  private static final double WORTH_MIRRORING_STEPS = 0.5;

  private final Problem problem;
  private final Model model;
  private final int repeat;
  private final boolean mirroredInside;

  final int m;

  final List<SampledTerm> terms = new ArrayList<>();

  /** The terminal series says what the steps are, and whether paths are mirrored. */
  LevelHierarchy(int repeat, int m, Series terminal) {
    this.problem = terminal.problem();
    this.model = problem.model();
    this.repeat = repeat;
    this.m = m;
    this.mirroredInside = terminal.variant().mirrored() || model.traits().readsGradient();
    terms.add(withCorrections(terminal));
    while (terms.size() < (model.isNewtonStep() ? 2 : fullLength())) {
      terms.add(nextLevel());
    }
  }

  int fullLength() {
    return Math.min(
        SampleProperties.mostTerms(model.traits()),
        Assessment.FIRST_LEVELS + model.traits().reach());
  }

  /** Says whether it ends with level 0, as after a Newton step. */
  boolean isShort() {
    return terms.size() < fullLength();
  }

  static Series terminal(Problem problem, int repeat, boolean mirrored, int cells) {
    return new Series(
        problem, new Variant(false, 1, mirrored, Pairing.NONE, cells), repeat, Scheme.TERMINAL);
  }

  private SampledTerm withCorrections(Series base) {
    SampledTerm term = new SampledTerm(base);
    while (term.series.size()
            <= (terms.size() < (model.hasLargeLevels() ? 2 : 1) ? FIRST_CORRECTIONS : 1)
        && term.isRefinable()) {
      term.series.add(term.nextCorrection());
    }
    return term;
  }

  /** Judges from a mirrored pilot whether mirroring lowers the variance of some value enough. */
  static boolean mirrorHelps(Model model, Moments pilot) {
    double worth = model.hasAutomaticSteps() ? WORTH_MIRRORING_STEPS : WORTH_MIRRORING;
    for (int k = 0; k < model.unknowns(); k++) {
      double plain = pilot.variance(model.quantities().rows() + k);
      if (plain == 0 || pilot.variance(k) < worth * plain) {
        return true;
      }
    }
    return false;
  }

  /** The same up to level 3 under some m. The first two terms are the same for all m. */
  LevelHierarchy with(int otherM) {
    LevelHierarchy other = new LevelHierarchy(repeat, otherM, terms.get(0).base());
    other.terms.set(0, terms.get(0));
    other.terms.set(1, terms.get(1));
    while (other.isShort()) {
      other.terms.add(other.nextLevel());
    }
    return other;
  }

  /** The term that would come next; it is not added. */
  SampledTerm nextLevel() {
    int index = terms.size();
    Variant variant = new Variant(false, index < 2 ? 1 : m, mirroredInside, Pairing.NONE, cells());
    return withCorrections(new Series(problem, variant, repeat, index));
  }

  /** Of the coarsest paths; 0 without automatic steps. */
  int cells() {
    return terms.get(0).base().variant().cells();
  }

  /** Corrections and the levels of a flat f are small, so they start with fewer samples. */
  static long pilotCount(Series series, int index) {
    boolean flat = series.problem().model().has(Property.FLAT_F);
    int place =
        index
            + (flat ? Math.min(index, 2) : 0)
            + (series.variant().pairing() == Pairing.DIFFERENCE ? index == 0 ? 2 : 1 : 0);
    return series.layout().roundUp(PILOT[Math.min(place, PILOT.length - 1)]);
  }

  /** Asks for the first samples of each series that lacks them. */
  Round pilot() {
    Round round = new Round();
    for (int index = 0; index < terms.size(); index++) {
      for (Series series : terms.get(index).series) {
        round.extend(series, pilotCount(series, index));
      }
    }
    return round;
  }

  /** Drops later series that have no samples. Says whether all the rest have some. */
  boolean dropUnsampled() {
    for (SampledTerm term : terms) {
      term.series
          .subList(Math.min(2, term.series.size()), term.series.size())
          .removeIf(series -> series.count() == 0);
    }
    while (terms.size() > Assessment.FIRST_LEVELS + 1 && !terms.get(terms.size() - 1).isSampled()) {
      terms.remove(terms.size() - 1);
    }
    return terms.stream().allMatch(SampledTerm::isSampled);
  }

  List<Series> bases() {
    return terms.stream().map(SampledTerm::base).toList();
  }

  boolean explodes() {
    return TermSizes.explode(model, bases());
  }

  /** Says whether the way back takes a logarithm, and the samples have all underflowed. */
  boolean lacksLogarithm() {
    return model.back().logarithm() != null && !(SampledTerm.sum(model, terms, 0) > 0);
  }

  Goal goal() {
    return Goal.of(model, row -> SampledTerm.sum(model, terms, row));
  }

  Assessment assess() {
    return assess(goal());
  }

  Assessment assess(Goal goal) {
    return new Assessment(
        SampleProperties.of(problem, m, terms.get(0).base().variant().mirrored()),
        goal,
        terms.stream().map(SampledTerm::statistics).toList());
  }
}
