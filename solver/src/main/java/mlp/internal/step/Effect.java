package mlp.internal.step;

/** One of the things that happen in a time step. They act in the order of a list. */
@FunctionalInterface
public interface Effect {
  /** Moves the step's position, or weighs its path, or both. */
  void apply(Step step);
}
