package mlp.internal.answer;

import java.util.List;
import mlp.Status;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a run's results: one unknown of one case. A figure that cannot be known is NaN here
 * and null in files; an array that cannot be known is null.
 *
 * @param message why the status is not ok
 * @param timeStepBias for an Euler process, the estimated error of its time steps
 * @param gradientForm "pathwise" or "weight"
 * @param samples the m that was used
 * @param draws of the whole case, so the unknowns of a system repeat it, as they do the seconds
 * @param kernel "simd", "scalar", or "mixed" when both did much of the work
 * @param kernelReason why the scalar kernel ran
 */
public record Answer(
    String unknown,
    Status status,
    @Nullable String message,
    double value,
    double standardError,
    double biasEstimate,
    double errorBound,
    double timeStepBias,
    double @Nullable [] gradient,
    double @Nullable [] gradientStandardError,
    double @Nullable [] gradientErrorBound,
    String gradientForm,
    int samples,
    long draws,
    double seconds,
    String kernel,
    @Nullable String kernelReason,
    List<Level> levels,
    List<String> warnings,
    @Nullable Accuracy accuracy) {

  /** One top-level term of the value: "terminal", "0", "1" and so on. */
  public record Level(String level, long samples, double mean, double variance, long draws) {}

  /** The reference value, and the errors against it over the repeats. */
  public record Accuracy(double referenceValue, List<Norm> norms) {}

  /**
   * L^p errors over the repeats.
   *
   * @param gradient of the worst component, times √(T − t)
   */
  public record Norm(double p, double value, double gradient) {}
}
