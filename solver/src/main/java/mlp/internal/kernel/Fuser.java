package mlp.internal.kernel;

/** A kernel's means to run several operations as one loop. */
public interface Fuser {
  /** The cells that samples of one kind must have worked on, for their loops to be worth it. */
  long patience();

  /** The loop of a pass whose addresses are all {@link Pass#LISTED}. Equal passes share one. */
  Compiled loopOf(Pass pass);

  /** A pass as a loop, which must not run until it is ready. */
  interface Compiled {
    boolean isReady();

    /** Has it made ready. */
    void request();

    /** Says whether it is ready. If not, it hears what it would have saved, in cells of work. */
    boolean admits(long cells);

    /**
     * Runs on the cells [from, to) of the tiles, which are whole rows.
     *
     * @return false if a check failed, which leaves wrong numbers in what was written
     */
    boolean run(double[] cells, float[] noise, int[] addresses, int from, int to, int lanes);
  }
}
