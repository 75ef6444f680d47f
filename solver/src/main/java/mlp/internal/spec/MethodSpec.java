package mlp.internal.spec;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [method]}; null stands for a key that was not given.
 *
 * @param levels n of the classic scheme, which needs it; the coupled scheme refuses it
 * @param samples m; null means the schedule M_n (classic) or the pilot's choice (coupled)
 */
public record MethodSpec(
    Scheme scheme,
    @Nullable Double tolerance,
    @Nullable Double relativeTolerance,
    @Nullable Double gradientTolerance,
    @Nullable Integer levels,
    @Nullable Integer samples,
    Gradient gradient,
    int repeats,
    long seed,
    double maxDraws,
    @Nullable Double maxSeconds)
    implements Serializable {

  /** Both the absolute and the relative tolerance, when neither is given. */
  public static final double DEFAULT_TOLERANCE = 1e-3;

  /** The default of every key. */
  public static final MethodSpec DEFAULT =
      new MethodSpec(Scheme.COUPLED, null, null, null, null, null, Gradient.AUTO, 1, 1, 1e12, null);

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
}
