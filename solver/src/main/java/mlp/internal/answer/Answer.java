package mlp.internal.answer;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import mlp.Status;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a run's results: one unknown of one case. A figure that cannot be known is NaN here
 * and null in files; an array that cannot be known is null.
 *
 * @param message why the status is not ok
 * @param timeStepBias the estimated error of the time steps, if there are any
 * @param gradientForm "pathwise", "weight" or "none"
 * @param samples the m that was used
 * @param draws of the whole case, so the unknowns of a system repeat it, as they do the seconds
 * @param kernel "simd", "scalar", or "mixed" when both did much of the work
 * @param kernelReason why the scalar kernel ran
 * @param reports one for each transform
 * @param methods the names of those that gave the answer, in the order in which they were applied
 * @param bracket null without {@code [exercise]}
 * @param sensitivities none without {@code [sensitivities]}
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
    Caveats caveats,
    @Nullable Accuracy accuracy,
    List<Report> reports,
    List<String> methods,
    @Nullable Bracket bracket,
    List<Sensitivity> sensitivities) {
  /** Work that was stored without its methods shows the guide by its report, and no other. */
  public static List<String> methodsShownBy(List<Report> reports) {
    return Guided.among(reports) == null ? List.of() : List.of(Guided.METHOD);
  }

  /** With the fields that stored work holds apart from the others. */
  public Answer withLater(List<String> names, @Nullable Bracket limits, List<Sensitivity> found) {
    return with(status, message, draws, caveats, new Later(names, limits, found));
  }

  /**
   * With what a run has found after the value.
   *
   * @param missed why a sensitivity has missed its goal, or null
   */
  public Answer withSensitivities(
      List<Sensitivity> found, @Nullable String missed, List<String> warnings, long moreDraws) {
    boolean stands = missed == null || status != Status.OK;
    return with(
        stands ? status : Status.TOLERANCE_NOT_MET,
        stands ? message : missed,
        draws + moreDraws,
        new Caveats(
            Stream.concat(warnings().stream(), warnings.stream()).toList(),
            caveats.stepsOutsideBound()),
        new Later(methods, bracket, found));
  }

  private record Later(
      List<String> methods, @Nullable Bracket bracket, List<Sensitivity> sensitivities) {}

  private Answer with(
      Status ending, @Nullable String why, long allDraws, Caveats notes, Later later) {
    return new Answer(
        unknown,
        ending,
        why,
        value,
        standardError,
        biasEstimate,
        errorBound,
        timeStepBias,
        gradient,
        gradientStandardError,
        gradientErrorBound,
        gradientForm,
        samples,
        allDraws,
        seconds,
        kernel,
        kernelReason,
        levels,
        notes,
        accuracy,
        reports,
        later.methods,
        later.bracket,
        later.sensitivities);
  }

  /**
   * One derivative of u. Its figures are NaN if it cannot be had, and a warning then says why.
   *
   * @param by such as "r", "w[3]", "A[1,2]", "T", "t" or "x[1],x[2]"
   */
  public record Sensitivity(String by, double value, double standardError, double errorBound) {}

  /**
   * The 95% limits of a value under {@code [exercise]}.
   *
   * @param rule null if none was fitted
   */
  public record Bracket(double lower, double upper, @Nullable Rule rule) {}

  /**
   * The rule of exercise that gave a bracket.
   *
   * @param gap between the means of the two bounds
   * @param steps from date to date, and between them
   * @param features the functions of x along which the region is shown
   * @param region at some dates, the share of the points along each feature at which it exercises
   */
  public record Rule(double gap, int steps, List<String> features, List<Curve> region) {}

  /** What a transform that gave the answer says of itself. */
  public interface Report {}

  /**
   * The guide that was used.
   *
   * @param features the functions of x on which the guess depends; none if the job gave the guess
   * @param guess its value at the point
   * @param spreadWithout the standard deviation of a terminal sample without the guide
   */
  public record Guided(
      List<String> features,
      double guess,
      double spreadWithout,
      double spreadWith,
      List<Curve> curves)
      implements Report {
    public static final String METHOD = "guide";

    static @Nullable Guided among(List<Report> reports) {
      return (Guided) reports.stream().filter(Guided.class::isInstance).findFirst().orElse(null);
    }
  }

  public @Nullable Guided guide() {
    return Guided.among(reports);
  }

  /** Some values along one feature, counted from 0, at one time. */
  public record Curve(int feature, double t, double[] positions, double[] values)
      implements Serializable {
    public void write(Bytes.Writer out) {
      out.integer(feature).number(t).numbers(positions).numbers(values);
    }

    public static Curve read(Bytes.Reader in) {
      return new Curve((int) in.integer(), in.number(), in.array(), in.array());
    }
  }

  /**
   * The warnings.
   *
   * @param stepsOutsideBound whether {@code timeStepBias} is no part of the bias estimate, as under
   *     a given number of steps
   */
  public record Caveats(List<String> warnings, boolean stepsOutsideBound) {
    /** Format 1 of results and of checkpoints marks such steps by these words alone. */
    private static final String STORED_MARK = "the error of the Euler steps is outside error_bound";

    public static Caveats stored(List<String> warnings) {
      return new Caveats(
          warnings, warnings.stream().anyMatch(text -> text.startsWith(STORED_MARK)));
    }
  }

  public List<String> warnings() {
    return caveats.warnings();
  }

  /** NaN without a bracket, as is the next. */
  public double lower() {
    return bracket == null ? Double.NaN : bracket.lower();
  }

  public double upper() {
    return bracket == null ? Double.NaN : bracket.upper();
  }

  public @Nullable Rule rule() {
    return bracket == null ? null : bracket.rule();
  }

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
