package mlp.internal.transform;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import mlp.internal.answer.Answer;
import mlp.internal.model.Model;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.probe.TailSurvey;
import mlp.internal.spec.MethodSpec;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites an equation into one that is easier to sample. Transforms compose: each sees what those
 * before it have made. It travels to executors, and must give the same bits there.
 */
public interface Transform extends Serializable {
  /** The new equation, and the way from its solution back to the old one's. */
  record Rewriting(Semilinear equation, WayBack back) {}

  /** The model has the equation, with its point and what is known of f and g. */
  Rewriting apply(Model model);

  /** Goes into the key of each block, so it must differ wherever the samples do. */
  String name();

  /** Its words in a result's {@code methods}, which programs read, so they never change. */
  default List<String> methods() {
    return List.of();
  }

  /** The random numbers that making it took. */
  long draws();

  /**
   * What the answer for one unknown says of it, or null.
   *
   * @param spreadWithout the standard deviation of a terminal sample of the job's own equation
   */
  default Answer.@Nullable Report report(
      int unknown, double offset, double spreadWithout, double spreadWith) {
    return null;
  }

  /** The tails of the new equation's model, if making it has shown them better than a probe can. */
  default Optional<TailSurvey> survey(Model model) {
    return Optional.empty();
  }

  /**
   * The same for a twin: a case that differs a little from the one for which it was made. Whatever
   * it has fitted stays as it is. Empty if it does not hold there.
   *
   * @param made what it was applied to in its own case
   */
  default Optional<Rewriting> follow(Model made, Model twin) {
    return Optional.of(apply(twin));
  }

  /** A method under which no run takes it, if there are twins that it cannot follow. */
  default MethodSpec turnedOff(MethodSpec method) {
    return method;
  }

  /** The model of the new equation. */
  default Model compile(Model model) {
    Rewriting made = apply(model);
    return model.rewritten(made.equation(), made.back());
  }
}
