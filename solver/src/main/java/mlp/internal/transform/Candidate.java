package mlp.internal.transform;

import java.io.Serializable;
import mlp.internal.kernel.Kernel;
import mlp.internal.model.Model;

/** A transform that has yet to be made. An engine task prepares it, if the race asks. */
public interface Candidate extends Serializable {
  /**
   * How messages speak of it.
   *
   * @param name as in "the guide"
   * @param activity as in "fitting the guide"
   * @param failure as in "the guide found no usable guess"
   * @param key the key of the method that turns it off, as in "guide"
   */
  record Words(String name, String activity, String failure, String key) {}

  Words words();

  /**
   * Says whether it goes on top of the first run's transforms, and not of the job's own problem.
   */
  default boolean buildsOnBaseline() {
    return false;
  }

  /** Says whether it leaves the equation for the error of a guess, which others may rewrite. */
  default boolean leavesError() {
    return false;
  }

  /** Says whether it makes the equation linear, so that the first run's transforms apply anew. */
  default boolean linearises() {
    return false;
  }

  /** Says whether it prepares the same for all the shared points of a case. */
  default boolean isShared() {
    return false;
  }

  /** About the most bytes that it prepares. */
  default double outputBytes(Model model) {
    return 1 << 20;
  }

  /** Asked only when its turn comes, since finding out may take milliseconds. */
  default boolean suits(Model model) {
    return true;
  }

  /** Such a one is tried at once where the events that no pilot shows put the goal out of reach. */
  default boolean makesRareEventsCommon() {
    return false;
  }

  /**
   * Of preparing it, in nanoseconds of one core. It is counted and not timed, so it is the same on
   * every machine. Counting may take milliseconds, so a caller keeps the result.
   */
  double work(Model model);

  /**
   * The same for one time step of one path under the transform, with its gradient. It is 0 if the
   * transform leaves the paths as they are, or if preparing it is bound to fail.
   */
  default double stepWork(Model model) {
    return 0;
  }

  /** What the budget must still hold for it. */
  double draws(Model model);

  /** The most memory that preparing it holds at once. */
  double bytes(Model model);

  /** Says whether the job demands it. Then only such candidates compete. */
  boolean isRequired();

  /** Names what {@link #prepare} gives among all that is stored for a problem, with its version. */
  String key();

  /**
   * The same bytes on every machine and for every seed; none if no usable transform was found.
   *
   * @param checkCancelled to be called often; it throws if the run was cancelled
   */
  byte[] prepare(Model model, Kernel kernel, Runnable checkCancelled);

  Transform read(byte[] prepared);
}
