package mlp.internal.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.model.Model;
import mlp.internal.probe.TailSurvey;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.internal.spec.Figures;
import org.jspecify.annotations.Nullable;

/**
 * Finds the divergence that no jump between two levels shows: levels that have grown little by
 * little, and growth inside the paths or the guess of a transform. Both are measured against the
 * job's own f and g. It is asked only of a run that knows no digit of its value.
 */
final class Runaway {
  /**
   * Derived: levels γ^l/l! pass this multiple of the first terms only if γ > 16. They then fall
   * back after e·γ > 43 levels, and level l costs 2^l.
   */
  private static final double ABSURD_LEVEL = 1e6;

  /** Tuned on f = x²u/2, whose u is infinite from T = π/2 on: T = 2 passes it, and 1.4 does not. */
  private static final double ABSURD_START = 1e3;

  private final Problem problem;

  /** The same case without transforms, once it has been needed. */
  private @Nullable Problem job;

  Runaway(Problem problem) {
    this.problem = problem;
  }

  /** The ending of a run whose terms are absurdly large, or null. */
  @Nullable Ending find(List<Series> terms, int m) {
    Model model = problem.model();
    double start = largestTotal(terms.subList(0, Math.min(2, terms.size())));
    if (isPossible()) {
      double data = sizeOfData();
      if (data > 0 && start > ABSURD_START * data * StrictMath.exp(job().survey().growth())) {
        return Messages.runaway(
            "the samples have grown to about "
                + Figures.rough(start)
                + ", from a g and an f of about "
                + Figures.rough(data));
      }
    }
    double all = largestTotal(terms);
    boolean absurd = start > 0 && all > ABSURD_LEVEL * start && all > ABSURD_LEVEL * sizeOfData();
    // The time may have run out while a larger m was tried on levels that had exploded.
    return absurd || TermSizes.explode(model, terms) ? Messages.explosion(model, terms, m) : null;
  }

  /** Says whether f reads u or ∇u in the job, even if a transform has taken that into the paths. */
  boolean isPossible() {
    return job().model().traits().readsSolution();
  }

  private double largestTotal(List<Series> terms) {
    Model model = problem.model();
    return IntStream.range(0, model.unknowns())
            .mapToDouble(row -> TermSizes.total(model, terms, row))
            .max()
            .orElseThrow()
        / model.scale();
  }

  /**
   * Of the job's first two terms. An event of size s and chance p adds s√p to a root mean square.
   */
  private double sizeOfData() {
    Model model = job().model();
    TailSurvey survey = job().survey();
    DoubleStream events =
        survey.curves().stream()
            .flatMap(curves -> curves.stream().limit(model.unknowns()))
            .flatMapToDouble(
                curve ->
                    IntStream.range(0, curve.sizes().length)
                        .mapToDouble(j -> curve.sizes()[j] * Math.sqrt(curve.chances()[j])));
    double probed =
        DoubleStream.concat(events, Arrays.stream(survey.typicalSizes())).max().orElseThrow();
    double range = Arrays.stream(model.traits().ranges()).filter(Double::isFinite).max().orElse(0);
    return Math.max(probed / model.scale(), range);
  }

  private Problem job() {
    if (job == null) {
      job = problem.transforms().isEmpty() ? problem : Problem.of(problem.spec());
    }
    return job;
  }
}
