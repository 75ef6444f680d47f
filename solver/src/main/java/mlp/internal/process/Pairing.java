package mlp.internal.process;

/** Euler paths at two step sizes that share their noise, whose difference shows the step's bias. */
public enum Pairing {
  /** The process as the job gives it. */
  NONE,
  /** The job's steps, each made of two steps' noise. */
  COARSE,
  /** Twice as many steps. */
  FINE
}
