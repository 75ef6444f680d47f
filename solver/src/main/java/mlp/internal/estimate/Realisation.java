package mlp.internal.estimate;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.answer.Answer;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import mlp.internal.stopping.Goal;
import mlp.internal.stopping.Request;
import mlp.internal.transform.Transform;
import org.jspecify.annotations.Nullable;

/**
 * One independent estimate: the sum of the means of its terms, and of the way back's offset. Its
 * figures are in the scale of its problem's samples.
 *
 * @param bias for each row, the estimated bias, or NaN
 * @param stepBias for each value, the part of that which comes from automatic steps, or NaN
 * @param trust which of the bounds that the bias gives may be stated
 * @param request the samples that its tolerance takes, if that is known
 * @param draws all that it took, samples that were set aside included
 * @param neededDraws what its tolerance takes in all, or NaN
 * @param plainSpread the standard deviation of a terminal sample of the job's own equation, or NaN
 */
record Realisation(
    Problem problem,
    List<SampledTerm> terms,
    double[] bias,
    double[] stepBias,
    Trust trust,
    @Nullable Request request,
    int m,
    long draws,
    double neededDraws,
    Ending ending,
    List<String> warnings,
    double plainSpread) {

  /** Tuned: a run with a sure digit is the more useful, unless another seems so much closer. */
  private static final double DISTRUST = 1e3;

  /** NaN if it ended before each term had a sample. */
  double estimate(int row) {
    double sum = problem.model().offset(row);
    for (SampledTerm term : terms) {
      sum += term.mean(row);
    }
    return sum;
  }

  double squaredError(int row) {
    return terms.stream().mapToDouble(term -> term.squaredError(row)).sum();
  }

  double workPerDraw() {
    return Work.perDraw(problem.model(), terms.get(0).base().variant().mirrored());
  }

  /** Whether or not it is trusted. */
  double bound(int row) {
    return Goal.QUANTILE * Math.sqrt(squaredError(row)) + bias[row];
  }

  /** Says whether some value is no larger than its bound, or has none. */
  boolean knowsNoDigit() {
    return IntStream.range(0, problem.model().unknowns())
        .anyMatch(row -> !(bound(row) <= Math.abs(estimate(row))));
  }

  /**
   * Ranks unfinished runs: the error bound of the first value, unscaled, and widened if it is not
   * trusted or gives no digit. Infinite if there is none.
   */
  double firstBound() {
    double bound =
        (trust.withholds(0) || knowsNoDigit() ? DISTRUST : 1) * bound(0) / problem.model().scale();
    return ending.hasEstimate() && !Double.isNaN(bound) ? bound : Double.POSITIVE_INFINITY;
  }

  List<Answer.Report> reports(int unknown) {
    Model model = problem.model();
    double offset = model.offset(unknown) / model.scale();
    double spread = Math.sqrt(terms.get(0).base().moments().variance(unknown)) / model.scale();
    return problem.transforms().stream()
        .map(each -> each.report(unknown, offset, unknown == 0 ? plainSpread : Double.NaN, spread))
        .filter(Objects::nonNull)
        .toList();
  }

  List<String> methods() {
    return problem.transforms().stream().map(Transform::method).filter(Objects::nonNull).toList();
  }

  Realisation endingAs(Ending told) {
    return concluded(draws, told, plainSpread);
  }

  /** The same at the end of its race, with all that the race has spent and has to say. */
  Realisation concluded(long spent, Ending told, double spread, String... remarks) {
    List<String> notes = Stream.concat(warnings.stream(), Stream.of(remarks)).toList();
    return new Realisation(
        problem, terms, bias, stepBias, trust, request, m, spent, neededDraws, told, notes, spread);
  }
}
