package mlp.internal.spec;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One equation at one point, with its method. It gives one answer per unknown.
 *
 * @param t the equation's own time; its default is 0, and the horizon for a forward equation
 */
public record CaseSpec(
    EquationSpec equation,
    ProcessSpec process,
    double t,
    Input x,
    MethodSpec method,
    @Nullable ReferenceSpec reference)
    implements Serializable {

  /** The same problem under another method, without a reference. */
  public CaseSpec solvedBy(MethodSpec other) {
    return new CaseSpec(equation, process, t, x, other, null);
  }

  /** The case for which a shared fit is made, which is the same from each of its points. */
  public CaseSpec atFirstSharedPoint() {
    return method.sharedPoints().isEmpty()
        ? this
        : new CaseSpec(equation, process, t, method.sharedPoints().get(0), method, null);
  }

  /** The Euler steps over the horizon, or null if the solver chooses them or none are needed. */
  public @Nullable Integer steps() {
    Integer given = process.values().optional(Key.STEPS, Integer.class);
    boolean unchosen =
        given == null && method.isClassic() && process.type() == ProcessSpec.Type.EULER;
    return unchosen ? Integer.valueOf(ProcessSpec.CLASSIC_STEPS) : given;
  }
}
