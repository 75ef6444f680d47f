package mlp.internal.kernel.simd;

/** One vector loop. All have one shape, so that one call site serves them: see {@link Gate}. */
abstract class Loop {
  /** The lanes that one call covers, going down the rows; 0 if it covers all the cells. */
  private int width;

  private boolean matrix;

  /**
   * Does nothing unless {@code from < to}.
   *
   * @param other single-precision numbers, or a matrix
   * @param words listed addresses, or random bits
   * @param from the first cell, counted from each address
   * @return false if a check failed
   */
  abstract boolean run(
      double[] cells,
      Object other,
      int[] words,
      int out,
      int a,
      int b,
      int c,
      int from,
      int to,
      int lanes);

  final int width() {
    return width;
  }

  final boolean takesMatrix() {
    return matrix;
  }

  /** Says that its other array is a matrix. */
  final Loop withMatrix() {
    matrix = true;
    return this;
  }

  /** Says that it runs down a column of so many lanes. */
  final Loop inColumnsOf(int lanes) {
    width = lanes;
    return this;
  }
}
