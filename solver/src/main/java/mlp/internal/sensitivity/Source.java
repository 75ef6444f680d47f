package mlp.internal.sensitivity;

import java.util.List;
import java.util.Optional;
import mlp.internal.difference.Direction;
import mlp.internal.difference.Wanted;
import mlp.internal.estimate.Progression;

/** One way to the derivatives of a case. Either method may throw {@link Unavailable}. */
interface Source {
  String HESSIAN = "the Hessian";

  /** Called once, before any of these directions is asked for. */
  default Progression<Boolean> expect(List<Direction> directions) {
    return new Progression.Done<>(true);
  }

  Progression<Derivative> along(Direction direction);

  Derivative hessian(Wanted wanted);

  /**
   * The same derivatives on the run that a value would take, if its own took so much more work.
   * Empty if that is the same run.
   */
  default Progression<Optional<Source>> rival(double work) {
    return new Progression.Done<>(Optional.empty());
  }

  /** Runs what the derivatives have ordered in a round, beyond what they run themselves. */
  default List<Progression<Boolean>> placeOrders() {
    return List.of();
  }

  /** Since the value was found. */
  double draws();

  /** That of the value, in nanoseconds of one core. */
  double workOfValue();
}
