package mlp.internal.estimate;

import java.util.List;
import mlp.Status;
import mlp.internal.plan.Series;
import org.jspecify.annotations.Nullable;

/**
 * One independent estimate: the sum of the means of its terms.
 *
 * @param bias for each row, the estimated effect of the levels left out, or NaN
 * @param wantedCounts the samples of each term that its tolerance takes, if that is known
 * @param draws all that it took, samples that were set aside included
 * @param neededDraws what its tolerance takes in all, or NaN
 */
record Realisation(
    List<Series> terms,
    double[] bias,
    double[] wantedCounts,
    int samples,
    long draws,
    double neededDraws,
    Ending ending,
    List<String> warnings) {

  /** A status with its reason. */
  record Ending(Status status, @Nullable String message) {
    static final Ending OK = new Ending(Status.OK, null);

    boolean hasEstimate() {
      return status == Status.OK || status == Status.TOLERANCE_NOT_MET;
    }
  }

  /** NaN if it ended before each term had a sample. */
  double estimate(int row) {
    double sum = terms.isEmpty() ? Double.NaN : 0;
    for (Series term : terms) {
      sum += term.count() == 0 ? Double.NaN : term.moments().mean()[row];
    }
    return sum;
  }

  double squaredError(int row) {
    return Levels.squaredError(terms, row);
  }
}
