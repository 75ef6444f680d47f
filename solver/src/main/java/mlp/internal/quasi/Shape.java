package mlp.internal.quasi;

/**
 * The numbers of one sample that are ordered, and those of them that are quasi-random. A shape that
 * does not fit the sample costs variance, and changes no mean.
 *
 * @param steps of each path
 * @param stride the normal numbers of a step
 * @param paths how many of the sample's paths, from the first on
 * @param uniforms how many of its uniform numbers
 */
public record Shape(int steps, int stride, int paths, int uniforms) {
  /** Tuned: past so many coordinates of a bridge, or its first four nodes, little is left. */
  private static final int LEADING_ROWS = 512;

  private static final int LEADING_NODES = 4;

  /** Tuned: inner paths take the sequence while there are at most so many normal numbers in all. */
  private static final int INNER_ROWS = 1024;

  private static final int MOST_UNIFORMS = 128;

  /** A choice: the paths of a tile take at most 16 MB. */
  private static final long MOST_CELLS = 1 << 22;

  /** Of a sample with so many paths, and so many numbers besides their normal ones. */
  public static Shape of(int steps, int stride, double paths, double others) {
    int ordered =
        (int)
            Math.max(
                1, Math.min(paths, Math.floor(INNER_ROWS / (double) Math.max(1, steps * stride))));
    return new Shape(
        steps, stride, ordered, (int) Math.min(MOST_UNIFORMS, Math.ceil(others * ordered / paths)));
  }

  public boolean fits(int lanes) {
    return rows() + uniforms > 0 && (long) rows() * paths * lanes <= MOST_CELLS;
  }

  /** The normal numbers of a path. */
  public int rows() {
    return steps * stride;
  }

  /** Those of them that are quasi-random, in the order of the bridge. */
  public int leadingRows() {
    int wanted = Math.min(rows(), Math.max(LEADING_ROWS, LEADING_NODES * stride));
    return Math.min(wanted, Directions.DIMENSIONS - uniforms);
  }

  /**
   * The coordinate of the sequence for each path's leading rows, and then for each uniform number.
   * Early coordinates are the best, so the uniform numbers and the paths take turns.
   */
  int[] dimensions() {
    int leading = leadingRows();
    int[] dimensions = new int[paths * leading + uniforms];
    int next = 0;
    for (int turn = 0; next < dimensions.length; turn++) {
      if (turn < paths * leading) {
        dimensions[turn % paths * leading + turn / paths] = next++;
      }
      if (turn < uniforms) {
        dimensions[paths * leading + turn] = next++;
      }
    }
    return dimensions;
  }
}
