package mlp.internal.model;

/** What a transform declares of its equation, for the rules that choose samples. */
public enum Property {
  /**
   * The unknown is the error of a known approximation. Its samples are near 0 wherever that is
   * good, so it is normal for a few of them to carry the variance.
   */
  REMAINDER,
  /** At 0, f has no slope by its own unknown. So it amplifies nothing, and its levels are small. */
  FLAT_F,
  /** f is flat, and 0 at 0 too. */
  SECOND_ORDER_F,
  /** The samples are small but their slopes are not, so the weight gives a far calmer gradient. */
  ROUGH,
  /** A time step is about ten times the work of a plain one. */
  COSTLY_STEPS,
  /** The samples carry likelihood ratios, so what bounds f and g says little of them. */
  WEIGHTED
}
