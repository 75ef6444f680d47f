package mlp.internal.path;

import org.jspecify.annotations.Nullable;

/**
 * A process on one thread's tiles. The caller sets a path's {@link Rows#ROOT}; its other rows are
 * the process's own. A copy of a path's tile is the same path.
 */
public interface Motion {
  /** Fills in the noise of a path whose root is set. */
  void draw(int from, int path);

  /** Turns a path into another of the same law, with the opposite diffusion. It must move again. */
  void mirror(int path);

  /** Writes the end of the path to the x of the point {@code to}. */
  void move(int from, int path, int to);

  /** Of a path that has moved and has a factor: Γ for each unknown, followed by S for each. */
  default int factors(int path) {
    throw new IllegalStateException("this process has no factor");
  }

  /** Adds scale·Z to {@code out}, where ∇ E[Γ φ(X)] = E[φ(X) Z]. */
  void addWeight(int from, int path, int unknown, int scale, int out);

  /**
   * Adds ∇ₓ(a S + Γ φ(X)) to {@code out}. It may overwrite the gradient.
   *
   * @param gradient ∇φ(X)
   * @param seeds the rows φ(X) and a, read only by a process with a factor
   */
  void addPullback(int from, int path, int to, int unknown, int gradient, int seeds, int out);

  /** The last finite state of a lane that has left the finite numbers: T − t, and then x. */
  default double @Nullable [] lastFiniteState(int from, int path, int lane) {
    return null;
  }

  /** If an event has taken a lane from the finite numbers: its date, and the x before it. */
  default double @Nullable [] arrivalAtFailedDate(int path, int lane) {
    return null;
  }
}
