package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Classic;
import mlp.internal.scheme.Scheme;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;
import mlp.internal.series.Series;
import mlp.internal.spec.MethodSpec;
import mlp.internal.stopping.MissedMass;
import mlp.internal.stopping.SampleProperties;
import mlp.internal.stopping.Samples;
import mlp.internal.stopping.TermSamples;

/** Realisations of the classic scheme, whose counts are known before any sample. */
public final class ClassicRun {
  /** With fewer samples of a term, its mean is too far from normal for 1.96 standard errors. */
  private static final int FEWEST_SAMPLES = 32;

  /** Tuned: a last level above this part of the first two terms has not converged. */
  private static final double UNCONVERGED = 0.25;

  /** Tuned: the multiples of the error from which the last two means matter. */
  private static final double[] MATTERS = {0.5, 4};

  private final Problem problem;
  private final MethodSpec method;
  private final int levels;
  private final int samples;

  public ClassicRun(Problem problem) {
    this.problem = problem;
    this.method = problem.spec().method();
    this.levels = Objects.requireNonNull(method.levels());
    this.samples = method.samples() != null ? method.samples() : Classic.schedule(levels);
  }

  public int samples() {
    return samples;
  }

  /** The draws of the whole job. */
  public double draws() {
    List<Series> terms = terms(0);
    double draws = 0;
    for (int index = 0; index < terms.size(); index++) {
      draws += count(index) * terms.get(index).term().draws();
    }
    return draws * method.repeats();
  }

  /** The terminal term and the n levels of one realisation, without samples. */
  public List<Series> terms(int repeat) {
    return IntStream.rangeClosed(0, levels)
        .mapToObj(
            index -> {
              // The first two terms do not depend on m, so jobs of any m share their blocks.
              int m = index < 2 ? 1 : samples;
              Scheme.Variant variant = new Scheme.Variant(true, m, false, Pairing.NONE);
              return new Series(problem, variant, repeat, index);
            })
        .toList();
  }

  double count(int index) {
    return Classic.count(levels, samples, index);
  }

  /** Asks for all the samples of some realisations. */
  public Round round(List<List<Series>> realisations) {
    Round round = new Round();
    for (List<Series> terms : realisations) {
      for (int index = 0; index < terms.size(); index++) {
        round.extend(terms.get(index), (long) count(index));
      }
    }
    return round;
  }

  Progression<List<Realisation>> run(int firstRepeat, int endRepeat) {
    List<List<Series>> group =
        IntStream.range(firstRepeat, endRepeat).mapToObj(this::terms).toList();
    Round round = round(group);
    double later = round.draws() / group.size() * (method.repeats() - endRepeat);
    return Progression.after(
        round,
        later,
        () -> new Progression.Done<>(group.stream().map(t -> finish(t, round)).toList()));
  }

  private Realisation finish(List<Series> terms, Round round) {
    double[] noSteps = new double[problem.model().unknowns()];
    Arrays.fill(noSteps, Double.NaN);
    long draws = terms.stream().mapToLong(Series::draws).sum();
    return new Realisation(
        problem,
        terms.stream().map(SampledTerm::new).toList(),
        new double[problem.model().quantities().rows()],
        noSteps,
        Trust.FULL,
        null,
        samples,
        draws,
        Double.NaN,
        ending(terms, round),
        List.of(),
        Double.NaN);
  }

  /**
   * The bias of each row, given the pooled samples of each term. It is unknown unless f ignores the
   * solution and the samples support a bound.
   */
  static double[] bias(Problem problem, List<Moments> terms, Consumer<String> warnings) {
    Model model = problem.model();
    double[] bias = new double[model.quantities().rows()];
    Arrays.fill(bias, Double.NaN);
    SampleProperties known = SampleProperties.of(problem, 1, false);
    List<Moments> live =
        terms.subList(0, Math.min(terms.size(), SampleProperties.mostTerms(model.traits())));
    for (int k = 0; k < model.unknowns(); k++) {
      if (known.rangesOfG()[k] > 0 && terms.get(0).variance(k) == 0) {
        warnings.accept(
            "g depends on x but did not vary, so the standard error misses what is rare");
        return bias;
      }
    }
    if (model.traits().readsSolution()) {
      return bias;
    }
    List<TermSamples> statistics =
        live.stream().map(moments -> new TermSamples(new Samples(moments, 1))).toList();
    for (int index = 0; index < live.size(); index++) {
      boolean varies =
          Arrays.stream(index == 0 ? known.rangesOfG() : known.rangesOfF())
              .anyMatch(range -> range > 0);
      if (varies
          && (live.get(index).count() < FEWEST_SAMPLES
              || MissedMass.isUnbounded(known, statistics, index))) {
        warnings.accept(
            "too few samples carry "
                + (index == 0 ? "g" : "f")
                + " for 1.96 standard errors to be a 95% bound, so there is no error_bound; raise"
                + " method.levels, samples or repeats");
        return bias;
      }
    }
    Arrays.setAll(bias, row -> new MissedMass(known, statistics, row).total());
    return bias;
  }

  private Ending ending(List<Series> terms, Round round) {
    NumericalFailure failure = round.failure();
    if (failure != null) {
      return failure.isOverflow() ? Messages.overflow(failure, samples) : Ending.failed(failure);
    }
    if (round.isOutOfTime()) {
      return Messages.outOfTime(method, draws());
    }
    return TermSizes.explode(problem.model(), terms)
        ? Messages.explosion(problem.model(), terms, samples)
        : Ending.OK;
  }

  /** Says whether one of the last two means is significant and matters, or a level is large. */
  static boolean showsBias(List<Moments> levels, int k, double error) {
    for (int back = 0; back < MATTERS.length && back < levels.size() - 1; back++) {
      Moments level = levels.get(levels.size() - 1 - back);
      double size = Math.abs(level.mean()[k]);
      boolean chance = size <= 2 * Math.sqrt(level.squaredError(k));
      if (size > 0 && !chance && !(size <= MATTERS[back] * error)) {
        return true;
      }
    }
    // Few samples of a deep level cannot show its mean, but they do show that it is no smaller.
    double first = levels.get(0).rootMeanSquare(k) + levels.get(1).rootMeanSquare(k);
    return levels.size() > 2
        && levels.get(levels.size() - 1).rootMeanSquare(k) > UNCONVERGED * first;
  }
}
