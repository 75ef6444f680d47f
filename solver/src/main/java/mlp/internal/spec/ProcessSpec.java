package mlp.internal.spec;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The section {@code [process]}. Ornstein-Uhlenbeck reads {@code rate} and {@code mean} in place of
 * {@code drift}; only Euler reads {@code steps}.
 */
public record ProcessSpec(
    Type type,
    Input drift,
    Input sigma,
    @Nullable Input correlation,
    Input rate,
    Input mean,
    int steps)
    implements Serializable {

  /** Standard Brownian motion, with the default of every other key. */
  public static final ProcessSpec DEFAULT =
      new ProcessSpec(
          Type.BROWNIAN,
          new Input.Scalar(0),
          new Input.Scalar(1),
          null,
          new Input.Scalar(1),
          new Input.Scalar(0),
          20);

  /** The values of {@code process.type}. */
  public enum Type {
    BROWNIAN,
    GEOMETRIC,
    ORNSTEIN_UHLENBECK,
    EULER
  }
}
