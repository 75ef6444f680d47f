package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sections {@code [method]} and {@code [sensitivities]}; null stands for a key that was not
 * given.
 *
 * @param sharedPoints those that one fit is to serve; none unless the guide is shared
 */
public record MethodSpec(KeyValues values, List<Input> sharedPoints) implements Serializable {
  /** Each path of a fit starts at one of so many points, which stand for all of a case's. */
  private static final int MOST_SHARED_POINTS = 64;

  /** Both the absolute and the relative tolerance, when neither is given. */
  public static final double DEFAULT_TOLERANCE = 1e-3;

  public static final MethodSpec DEFAULT = new MethodSpec(KeyValues.NONE);

  /** The values of {@code method.scheme}. */
  public enum Scheme {
    COUPLED,
    CLASSIC
  }

  /** The values of {@code method.gradient}: how a terminal sample estimates the gradient. */
  public enum Gradient {
    AUTO,
    PATHWISE,
    WEIGHT
  }

  /** The values of {@code method.guide}. */
  public enum Guide {
    AUTO,
    ON,
    OFF,
    SHARED
  }

  /** The values of {@code method.cole_hopf}. */
  public enum ColeHopf {
    AUTO,
    ON,
    OFF
  }

  /** The values of {@code method.importance}. */
  public enum Importance {
    AUTO,
    ON,
    OFF
  }

  /** The values of {@code method.sampling}. */
  public enum Sampling {
    AUTO,
    RANDOM,
    QUASI
  }

  /** The values of {@code sensitivities.hessian}. */
  public enum Hessian {
    NONE,
    DIAGONAL,
    FULL
  }

  public MethodSpec(KeyValues values) {
    this(values, List.of());
  }

  public MethodSpec with(Key key, @Nullable Object value) {
    KeyValues changed = values.with(key, value);
    return new MethodSpec(
        changed, changed.get(Key.GUIDE) == Guide.SHARED ? sharedPoints : List.of());
  }

  /** For a case with so many points. A shared guide takes some, evenly from the first on. */
  public MethodSpec among(int count, IntFunction<Input> point) {
    int taken = guide() == Guide.SHARED ? Math.min(count, MOST_SHARED_POINTS) : 0;
    return new MethodSpec(
        values,
        IntStream.range(0, taken)
            .mapToObj(n -> point.apply((int) ((long) n * count / taken)))
            .toList());
  }

  /** Says whether each point of a case would make a fit of its own. */
  public boolean fitsEachPoint() {
    return guide() != Guide.SHARED && values.get(Key.GUESS) == null;
  }

  public Scheme scheme() {
    return values.required(Key.SCHEME, Scheme.class);
  }

  public boolean isClassic() {
    return scheme() == Scheme.CLASSIC;
  }

  public @Nullable Double tolerance() {
    return values.optional(Key.TOLERANCE, Double.class);
  }

  public @Nullable Double relativeTolerance() {
    return values.optional(Key.RELATIVE_TOLERANCE, Double.class);
  }

  public @Nullable Double gradientTolerance() {
    return values.optional(Key.GRADIENT_TOLERANCE, Double.class);
  }

  /** n of the classic scheme. */
  public @Nullable Integer levels() {
    return values.optional(Key.LEVELS, Integer.class);
  }

  /** m; null means the schedule M_n (classic) or the pilot's choice (coupled). */
  public @Nullable Integer samples() {
    return values.optional(Key.SAMPLES, Integer.class);
  }

  public Gradient gradient() {
    return values.required(Key.GRADIENT, Gradient.class);
  }

  public int repeats() {
    return values.required(Key.REPEATS, Integer.class);
  }

  public long seed() {
    return values.required(Key.SEED, Long.class);
  }

  public double maxDraws() {
    return values.required(Key.MAX_DRAWS, Double.class);
  }

  public @Nullable Double maxSeconds() {
    return values.optional(Key.MAX_SECONDS, Double.class);
  }

  public Guide guide() {
    return values.required(Key.GUIDE, Guide.class);
  }

  public Sampling sampling() {
    return values.required(Key.SAMPLING, Sampling.class);
  }

  public Importance importance() {
    return values.required(Key.IMPORTANCE, Importance.class);
  }

  public ColeHopf coleHopf() {
    return values.required(Key.COLE_HOPF, ColeHopf.class);
  }

  public boolean asksForSensitivities() {
    return Stream.of(Key.BY_PARAMETERS, Key.BY_TIME, Key.HESSIAN)
        .anyMatch(values.given()::containsKey);
  }
}
