package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import mlp.Status;
import mlp.internal.estimate.Realisation.Ending;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.plan.Problem;
import mlp.internal.plan.Round;
import mlp.internal.plan.Series;
import mlp.internal.process.Pairing;
import mlp.internal.scheme.Classic;
import mlp.internal.scheme.Scheme;
import mlp.internal.spec.MethodSpec;

/** Realisations of the classic scheme, whose counts are known before any sample. */
public final class ClassicRun {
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
    Model model = problem.model();
    double[] bias = new double[model.estimateRows(true)];
    Arrays.fill(bias, model.traits().readsSolution() ? Double.NaN : 0);
    List<String> warnings = new ArrayList<>();
    for (int k = 0; k < model.unknowns(); k++) {
      if (model.traits().ranges()[k] > 0 && terms.get(0).moments().variance(k) == 0) {
        Arrays.fill(bias, Double.NaN);
        warnings.add("g depends on x but did not vary, so the standard error misses what is rare");
      }
    }
    long draws = terms.stream().mapToLong(Series::draws).sum();
    return new Realisation(
        terms, bias, new double[0], samples, draws, Double.NaN, ending(terms, round), warnings);
  }

  private Ending ending(List<Series> terms, Round round) {
    NumericalFailure failure = round.failure();
    if (failure != null) {
      return failure.isOverflow()
          ? Messages.overflow(failure, samples)
          : new Ending(Status.FAILED, failure.reason());
    }
    if (round.isOutOfTime()) {
      return Messages.outOfTime(method, draws());
    }
    return Levels.explode(problem.model(), terms)
        ? Messages.explosion(problem.model(), terms, samples)
        : Ending.OK;
  }
}
