package mlp.internal.path;

/** What the gradient weight of a path is wanted for. */
public enum Weighting {
  NONE,

  /** For f, while g and the events are differentiated along the path. */
  OF_LEVELS,

  /** For all that may jump in x: g, f and the events. */
  ALONE
}
