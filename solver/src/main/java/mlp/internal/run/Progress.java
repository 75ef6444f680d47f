package mlp.internal.run;

/** Is told how far a run has come, often, on the thread that started it. */
@FunctionalInterface
public interface Progress {
  String SETTING_UP = "setting up";

  Progress NONE = (fraction, computedDraws, reusedDraws) -> {};

  /**
   * Reports the state of the whole run.
   *
   * @param fraction the part that is done; it falls when an adaptive case finds that it needs more,
   *     and is NaN while there is no forecast
   * @param computedDraws draws made so far by this run
   * @param reusedDraws draws that an earlier run left in the cache
   */
  void update(double fraction, long computedDraws, long reusedDraws);

  /** Names what the run does from now on, such as "sampling" or "fitting the guide". */
  default void phase(String name) {}
}
