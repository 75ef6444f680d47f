package mlp.internal.path;

/** Paths at two step sizes that share their noise, whose difference shows the steps' bias. */
public enum Pairing {
  NONE,
  /** The given steps, each made of two steps' noise. */
  COARSE,
  /** Twice as many steps. */
  FINE,
  /** A sample on the fine paths minus the same on the coarse ones. */
  DIFFERENCE
}
