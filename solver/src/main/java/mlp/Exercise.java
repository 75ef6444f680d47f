package mlp;

import java.util.List;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.ProcessSpec;

/**
 * The right to take a payoff in place of u.
 *
 * <pre>{@code
 * Exercise american = Exercise.of("max(40 - x[1], 0)");
 * Exercise call = Exercise.of("100").evenly(2, 9, 8).byIssuer();
 * }</pre>
 *
 * <p>Immutable: each method returns a new one. It is checked when its equation is solved.
 */
public final class Exercise {
  final KeyValues keys;

  private Exercise(KeyValues keys) {
    this.keys = keys;
  }

  /**
   * The holder's right, at any time: u is at least the payoff.
   *
   * @param payoffs a formula of t and x for each unknown
   * @return the right
   */
  public static Exercise of(String... payoffs) {
    return new Exercise(KeyValues.NONE.with(Key.PAYOFF, new Input.Formulas(List.of(payoffs))));
  }

  /**
   * Limits it to given dates. One at the time of the point counts.
   *
   * @param times up to T
   * @return the new right
   */
  public Exercise on(double... times) {
    return new Exercise(keys.with(Key.EXERCISE_TIMES, new Input.Vector(times.clone())));
  }

  /**
   * Limits it to evenly spaced dates.
   *
   * @param from the first
   * @param to the last
   * @param count how many
   * @return the new right
   */
  public Exercise evenly(double from, double to, int count) {
    return new Exercise(keys.with(Key.EXERCISE_TIMES, Event.range(from, to, count)));
  }

  /**
   * Gives it to the issuer: u is at most the payoff.
   *
   * @return the new right
   */
  public Exercise byIssuer() {
    return new Exercise(keys.with(Key.SIDE, ProcessSpec.Side.ISSUER));
  }
}
