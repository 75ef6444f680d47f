package mlp.internal.operator;

/**
 * Draws the paths from another law than their own, and weighs them so that no mean changes. A path
 * of weight w starts with Γ = w and S = c (1 − w), so it gives c + w (Y − c) in place of Y.
 */
public interface Tilt {
  /** The law of one path, for a uniform number. */
  Lean pick(double uniform);

  /**
   * Asked once for each lane of each path, in order.
   *
   * @param latent as {@link Latent} lays it out
   * @param part the path's part of the time that remains at the case's point
   */
  double weight(double[] latent, double part);

  /** The c of an unknown: a usual value, whose part of a sample the weights must not make noisy. */
  double centre(int unknown);

  /** The numbers that one weight reads. */
  default double work() {
    return 0;
  }
}
