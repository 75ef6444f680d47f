package mlp.internal.answer;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a case will cost. The counts are exact for the classic scheme and predicted from a pilot for
 * the coupled one; NaN stands for a figure that the pilot could not predict.
 *
 * @param coreSeconds the time on one core of this machine
 * @param reports of the transforms that the run will use
 * @param methods the names of those transforms, as in an answer
 * @param levels the top-level terms, with their samples and draws
 */
public record Forecast(
    double draws,
    long blocks,
    double largestBlockDraws,
    double coreSeconds,
    long bytesPerThread,
    int samples,
    String gradientForm,
    List<Answer.Level> levels,
    List<String> warnings,
    List<Answer.Report> reports,
    List<String> methods) {
  /** Null if the run will go without the guide. */
  public @Nullable List<String> guideFeatures() {
    Answer.Guided guide = Answer.Guided.among(reports);
    return guide == null ? null : guide.features();
  }
}
