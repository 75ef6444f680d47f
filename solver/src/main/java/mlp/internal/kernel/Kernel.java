package mlp.internal.kernel;

import org.jspecify.annotations.Nullable;

/**
 * The loops in which a run spends its time. All kernels give the same bits.
 *
 * <p>A tile is a run of rows in the array {@code cells}, named by the index of its first cell. A
 * row holds one number for each of {@code lanes} samples; that is a power of two, at least 16. An
 * operand of {@link #map} may also be {@code ~index}: that one row, repeated.
 */
public interface Kernel {
  /** Sets {@code size} cells to op(a, b, c). The output may be one of the operands. */
  void map(Op op, double[] cells, int out, int a, int b, int c, int size, int lanes);

  /** Folds {@code size} cells of the tile a, with the tile b for a dot product, into one row. */
  void reduce(Reduction reduction, double[] cells, int out, int a, int b, int size, int lanes);

  /** Multiplies each lane of a by a matrix, which never changes. The output must not overlap a. */
  void multiply(double[][] matrix, double[] cells, int out, int a, int lanes);

  boolean isFinite(double[] cells, int a, int size);

  /**
   * Adds the deviations of a sample from {@code sums[0]} to {@code sums[1]} and their squares to
   * {@code sums[2]}, three tiles of {@code size} cells in a row, and clears the sample.
   */
  void tally(double[] cells, int sample, int sums, int size);

  /**
   * Advances the generators, whose state is in {@code bits} from {@link Streams#STATE} on, and
   * writes {@code count} outputs in their turn to its start.
   */
  void nextBits(int[] bits, int count);

  /** Uses up {@code 2·pairs} words for as many standard normal numbers: see {@link BoxMuller}. */
  void normals(int[] bits, float[] normals, int out, int pairs);

  /** Turns each word into a normal number, in the same order: see {@link NormalQuantile}. */
  void quantiles(int[] words, int from, float[] normals, int out, int size);

  /**
   * Replaces the tiles a and b by c·a + s·b and s·a − c·b.
   *
   * @param factors where c stands 16 times, and then s
   */
  void rotate(float[] floats, int a, int b, int factors, int size);

  /** Takes (a·v) v from each lane of the tile a. The row after the tile v is overwritten. */
  void reflect(float[] floats, int a, int v, int size, int lanes);

  /** Copies single-precision numbers into a tile. */
  void widen(float[] floats, int from, double[] cells, int out, int size);

  /** Turns each word into the midpoint of one of 2^32 equal parts of (0, 1). */
  void uniforms(int[] bits, double[] cells, int out, int size);

  /** Announces about so many draws, so that the kernel can compile its loops. */
  default void expect(double draws) {}

  /** False while the loops that every job uses are not compiled, and scalar ones stand in. */
  default boolean isWarm() {
    return true;
  }

  /** Called when work is slow, in case the kernel is the cause. */
  default void review() {}

  /** Null if it runs only one operation at a time. */
  default @Nullable Fuser fuser() {
    return null;
  }
}
