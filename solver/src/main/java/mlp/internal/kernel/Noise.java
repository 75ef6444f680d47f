package mlp.internal.kernel;

/** The source of a workspace's random numbers. They are taken row by row, one for each lane. */
public interface Noise {
  /** The state of a stream, and one row of the narrowest tile for what else a source must note. */
  int PLACE_CELLS = Streams.STATE_WORDS + Streams.WIDTH;

  /** Moves to the numbers that belong to a place in the recursion. */
  void seed(StreamKey key);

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

  /** What a fused sample needs besides. */
  interface Fusible extends Noise {
    /** The same numbers in single precision. It may write {@link Streams#SLACK} more. */
    void normals(float[] noise, int out, int size);

    /** Leaves the source where those numbers would. */
    void skipNormals(int size);

    /** Remembers where it is. */
    void mark();

    /** Goes back to the last mark. */
    void rewind();
  }
}
