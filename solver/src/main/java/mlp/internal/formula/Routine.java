package mlp.internal.formula;

/** A {@link Program} bound to one thread's workspace, ready to run on tiles. */
@FunctionalInterface
public interface Routine {
  /** The tiles fill the slots of {@link Graph#argument} in order. */
  void run(int first, int second, int third, int fourth, int fifth);

  default void run(int first, int second, int third) {
    run(first, second, third, 0, 0);
  }
}
