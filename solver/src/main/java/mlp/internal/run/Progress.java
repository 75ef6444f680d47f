package mlp.internal.run;

/** Is told how far a run has come, often, on the thread that started it. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (fraction, computedDraws, reusedDraws) -> {};

  /**
   * Reports the state of the whole run.
   *
   * @param fraction the part that is done; it falls when an adaptive case finds that it needs more
   * @param computedDraws draws made so far by this run
   * @param reusedDraws draws that an earlier run left in the cache
   */
  void update(double fraction, long computedDraws, long reusedDraws);

  /** Called in place of {@link #update} while transforms are prepared, with what is being done. */
  default void preparing(String state) {}
}
