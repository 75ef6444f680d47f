package mlp.internal.kernel;

/** The source of a workspace's random numbers. They are taken row by row, one for each lane. */
public interface Noise {
  int PLACE_CELLS = 4 * Streams.WIDTH;

  /** Moves to the numbers that belong to a place in the recursion. */
  void seed(StreamKey key);

  /**
   * Announces a tile of top-level samples, for a source whose points have an index.
   *
   * @param first the index of lane 0's sample in its series
   * @param dimension the numbers that each sample takes before those of its inner means
   */
  default void startSamples(long first, int dimension) {}

  /**
   * The samples that one lane takes in so many tiles in a row may depend on each other. Errors are
   * measured between such groups, of which a block must hold whole ones.
   */
  default int tilesPerGroup() {
    return 1;
  }

  /**
   * Announces numbers whose count varies, up to {@link #endDetour}. Samplers that share their noise
   * then stay in step, however many each takes.
   */
  default void beginDetour() {}

  default void endDetour() {}

  /** Notes in {@link #PLACE_CELLS} cells where it is, so that its next numbers can be had again. */
  void save(double[] cells, int out);

  /** Goes back to a place that {@link #save} noted. */
  void restore(double[] cells, int from);

  /** Fills a multiple of 16 cells with standard normal numbers. */
  void normals(double[] cells, int out, int size);

  /** Fills one row with uniform numbers strictly between 0 and 1. */
  void uniforms(double[] cells, int out, int lanes);
}
