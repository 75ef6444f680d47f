package mlp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import mlp.internal.answer.Answer;
import mlp.internal.spec.Figures;
import org.jspecify.annotations.Nullable;

/**
 * u and ∇u at a point, with their errors. Look at {@link #status} first. A figure that cannot be
 * known is NaN. For a system it speaks of the first unknown; {@link #unknown} gives the others.
 */
public final class Result {
  private static final int LISTED_NAMES = 10;

  private final List<Answer> answers;
  private final int dimension;
  final Answer answer;

  Result(List<Answer> answers, Answer answer, int dimension) {
    this.answers = answers;
    this.answer = answer;
    this.dimension = dimension;
  }

  /**
   * The result for another unknown of the same system.
   *
   * @param name of the unknown
   * @return its result
   * @throws IllegalArgumentException if the system has no such unknown
   */
  public Result unknown(String name) {
    for (Answer other : answers) {
      if (other.unknown().equals(name)) {
        return new Result(answers, other, dimension);
      }
    }
    throw new IllegalArgumentException(
        "no unknown is named '"
            + name
            + "'; there are "
            + answers.stream().map(Answer::unknown).toList());
  }

  /**
   * How the computation ended.
   *
   * @return the status
   */
  public Status status() {
    return answer.status();
  }

  /**
   * Why the status is not ok, and what to try.
   *
   * @return the message, or nothing if it is ok
   */
  public Optional<String> message() {
    return Optional.ofNullable(answer.message());
  }

  /**
   * The estimate of u.
   *
   * @return the value
   */
  public double value() {
    return answer.value();
  }

  /**
   * The sampling error of the value.
   *
   * @return one standard deviation
   */
  public double standardError() {
    return answer.standardError();
  }

  /**
   * The effect of the levels that were left out, of automatic time steps, and of events that the
   * samples may have missed. The classic scheme cannot know the first.
   *
   * @return its size
   */
  public double biasEstimate() {
    return answer.biasEstimate();
  }

  /**
   * What the error of the value stays below, 95 times in 100. A result that is not ok has one only
   * if its samples would have met so wide a tolerance. Otherwise its error is unknown, and may be
   * far above the standard error.
   *
   * @return 1.96 × the standard error + the bias estimate
   */
  public double errorBound() {
    return answer.errorBound();
  }

  /**
   * Under {@link Equation#exercise}, a 95% lower limit of u, with the noise and any estimated bias.
   *
   * @return the limit; NaN without exercise
   */
  public double lower() {
    return answer.lower();
  }

  /**
   * The same from above. The value and its error bound cover both.
   *
   * @return the limit; NaN without exercise
   */
  public double upper() {
    return answer.upper();
  }

  /**
   * The error of the time steps. It is inside the error bound if the solver chose them, and outside
   * it if their number was given.
   *
   * @return its size; NaN if the paths took no steps
   */
  public double timeStepBias() {
    return answer.timeStepBias();
  }

  /**
   * The estimate of ∇u.
   *
   * @return a new array of d numbers
   */
  public double[] gradient() {
    return copy(answer.gradient());
  }

  /**
   * The sampling error of each component of the gradient.
   *
   * @return a new array of d numbers
   */
  public double[] gradientStandardError() {
    return copy(answer.gradientStandardError());
  }

  /**
   * The error bound of each component of the gradient.
   *
   * @return a new array of d numbers
   */
  public double[] gradientErrorBound() {
    return copy(answer.gradientErrorBound());
  }

  /**
   * The derivatives that {@link Method#sensitivities} asked for.
   *
   * @return those by parameters, then that by time, then the Hessian row by row
   */
  public List<Sensitivity> sensitivities() {
    return answer.sensitivities().stream().map(Sensitivity::new).toList();
  }

  /**
   * One of the {@link #sensitivities}. Spaces do not count, and "x[2],x[1]" finds "x[1],x[2]".
   *
   * @param by such as "r", "w[3]", "A[1,2]", "T", "t" or "x[1],x[2]"
   * @return the derivative; its figures are NaN if u has no value
   * @throws IllegalArgumentException if it was not asked for
   */
  public Sensitivity sensitivity(String by) {
    String name = by.replaceAll("\\s", "");
    String mirrored = name.replaceFirst("^(x\\[\\d+]),(x\\[\\d+])$", "$2,$1");
    List<Answer.Sensitivity> all = answer.sensitivities();
    for (Answer.Sensitivity each : all) {
      if (each.by().equals(name) || each.by().equals(mirrored)) {
        return new Sensitivity(each);
      }
    }
    if (all.isEmpty() && Double.isNaN(value())) {
      // A run that fails may end before it has listed them.
      return new Sensitivity(new Answer.Sensitivity(name, Double.NaN, Double.NaN, Double.NaN));
    }
    List<String> names = all.stream().limit(LISTED_NAMES).map(Answer.Sensitivity::by).toList();
    throw new IllegalArgumentException(
        ("there is no sensitivity by '" + by + "'; ")
            + (all.isEmpty()
                ? "ask for it with Method.sensitivities"
                : "there are " + String.join("; ", names))
            + (all.size() > names.size() ? " and " + (all.size() - names.size()) + " more" : ""));
  }

  /**
   * The cost.
   *
   * @return the random numbers that were used
   */
  public long draws() {
    return answer.draws();
  }

  /**
   * The wall time of the computation.
   *
   * @return the seconds
   */
  public double seconds() {
    return answer.seconds();
  }

  /**
   * Which kernel ran. The vector kernel needs {@code --add-modules=jdk.incubator.vector}.
   *
   * @return "simd", "scalar", or "mixed" if both did much of the work
   */
  public String kernel() {
    return answer.kernel();
  }

  /**
   * Reasons for caution that do not change the status.
   *
   * @return the warnings
   */
  public List<String> warnings() {
    return List.copyOf(answer.warnings());
  }

  /**
   * The methods that gave this result, beyond the scheme itself. Later versions may add names.
   *
   * @return any of "linear_part", "importance", "cole_hopf", "guide", "quasi" and "bracket"
   */
  public List<String> methods() {
    return List.copyOf(answer.methods());
  }

  /**
   * Says whether the run started from a guess of the solution.
   *
   * @return true if the guide gave this result
   */
  public boolean isGuided() {
    return answer.guide() != null;
  }

  /**
   * The functions of x along which the guide fitted its guess.
   *
   * @return their formulas; none without a fit
   */
  public List<String> guideFeatures() {
    Answer.Guided guide = answer.guide();
    return guide == null ? List.of() : List.copyOf(guide.features());
  }

  /** Returns a line for people, such as {@code u = 4.59 ± 0.001 (ok)}. */
  @Override
  public String toString() {
    String error =
        !Double.isNaN(errorBound())
            ? " ± " + Figures.rough(errorBound())
            : status() == Status.OK
                ? ", standard error " + Figures.rough(standardError())
                : ", error unknown";
    return answer.unknown()
        + " = "
        + Figures.of(value())
        + error
        + " ("
        + status()
        + message().map(text -> ": " + text).orElse("")
        + ")";
  }

  private double[] copy(double @Nullable [] figures) {
    double[] copy = new double[dimension];
    Arrays.setAll(copy, i -> figures == null ? Double.NaN : figures[i]);
    return copy;
  }
}
