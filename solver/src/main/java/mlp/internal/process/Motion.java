package mlp.internal.process;

/**
 * A process on one thread's tiles.
 *
 * <p>A point's tile starts with the row √(T − t), followed by x: the root of the remaining time
 * keeps its precision where T − t would round to 0. A path's tile starts with the root of its
 * duration, followed by its noise. Negating that root mirrors the path.
 */
public interface Motion {
  /** Fills in the noise of a path. */
  void draw(int path);

  /** Writes the end of the path to the x of the point {@code to}. */
  void move(int from, int path, int to);

  /** Adds factor·Z to {@code out}, where ∇ E φ(X) = E φ(X) Z. */
  void addWeight(int from, int path, int factor, int out);

  /** Adds Jᵀ·gradient to {@code out}, where J = ∂X/∂x. It may overwrite the gradient. */
  void addPullback(int from, int path, int to, int gradient, int out);
}
