package mlp;

import java.util.List;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;

/**
 * What happens on some dates: u(t−, x) = pay + (1 − stop) · u(t+, new x). All three are formulas of
 * t and of the x before the event.
 *
 * <pre>{@code
 * Event coupons = Event.evenly(1, 10, 10).pay("5");
 * Event barrier = Event.on(0.25, 0.5, 0.75, 1).stop("x[1] < 90");
 * }</pre>
 *
 * <p>Immutable: each method returns a new event. It is checked when its equation is solved.
 */
public final class Event {
  final KeyValues keys;

  private Event(KeyValues keys) {
    this.keys = keys;
  }

  /**
   * An event on given dates. One at the time of the point, or earlier, is past.
   *
   * @param times up to T
   * @return an event that does nothing yet
   */
  public static Event on(double... times) {
    return new Event(KeyValues.NONE.with(Key.EVENT_TIMES, new Input.Vector(times.clone())));
  }

  /**
   * An event on evenly spaced dates.
   *
   * @param from the first
   * @param to the last
   * @param count how many
   * @return an event that does nothing yet
   */
  public static Event evenly(double from, double to, int count) {
    return new Event(KeyValues.NONE.with(Key.EVENT_TIMES, range(from, to, count)));
  }

  static Input range(double from, double to, int count) {
    return new Input.Range(Double.toString(from), Double.toString(to), Integer.toString(count));
  }

  /**
   * Sets the payment.
   *
   * @param formulas one for each unknown
   * @return the new event
   */
  public Event pay(String... formulas) {
    return new Event(keys.with(Key.PAY, new Input.Formulas(List.of(formulas))));
  }

  /**
   * Sets the chance that the contract ends, after the payment.
   *
   * @param formula from 0 to 1, such as a comparison
   * @return the new event
   */
  public Event stop(String formula) {
    return new Event(keys.with(Key.STOP, new Input.Formulas(List.of(formula))));
  }

  /**
   * Sets the new x.
   *
   * @param formulas one for the whole vector, or one for each coordinate
   * @return the new event
   */
  public Event x(String... formulas) {
    return new Event(
        keys.with(
            Key.NEW_X,
            formulas.length == 1
                ? new Input.Formula(formulas[0])
                : new Input.Formulas(List.of(formulas))));
  }
}
