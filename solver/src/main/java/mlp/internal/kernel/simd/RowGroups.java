package mlp.internal.kernel.simd;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;

/**
 * The rows of a matrix in groups, each with the range of columns outside of which it is zero. Rows
 * with like ranges go together, since the root of a correlation is triangular only after pivoting.
 *
 * @param rows {@link MatrixProduct#ROWS} for each group; a short last one repeats its last row
 * @param sparse whether the ranges leave out enough to pay for a check of the tile
 */
record RowGroups(int[] rows, int[] starts, int[] ends, boolean sparse) {
  /** A check of the tile costs less than so many rows. */
  private static final int CHECK_ROWS = 4;

  // An array equals only itself. Each thread has its own map too, so that none waits for a lock.
  private static final Map<double[][], RowGroups> SHARED =
      Collections.synchronizedMap(new WeakHashMap<>());
  private static final ThreadLocal<Map<double[][], RowGroups>> OWN =
      ThreadLocal.withInitial(WeakHashMap::new);

  private record Span(int row, int start, int end) {
    /** A row of zeros keeps one column, since a loop without a turn would write nothing. */
    static Span of(int row, double[] entries) {
      int end = entries.length;
      while (end > 1 && entries[end - 1] == 0) {
        end--;
      }
      int start = 0;
      while (start < end - 1 && entries[start] == 0) {
        start++;
      }
      return new Span(row, start, end);
    }
  }

  /** The matrix must never change. */
  static RowGroups of(double[][] matrix) {
    return OWN.get().computeIfAbsent(matrix, key -> SHARED.computeIfAbsent(key, RowGroups::find));
  }

  private static RowGroups find(double[][] matrix) {
    Span[] spans =
        IntStream.range(0, matrix.length)
            .mapToObj(row -> Span.of(row, matrix[row]))
            .sorted(Comparator.comparingInt(span -> span.start() + span.end()))
            .toArray(Span[]::new);
    int width = matrix[0].length;
    int groups = (spans.length + MatrixProduct.ROWS - 1) / MatrixProduct.ROWS;
    int[] rows = new int[groups * MatrixProduct.ROWS];
    int[] starts = new int[groups];
    int[] ends = new int[groups];
    Arrays.fill(starts, width);
    for (int i = 0; i < rows.length; i++) {
      Span span = spans[Math.min(i, spans.length - 1)];
      int group = i / MatrixProduct.ROWS;
      rows[i] = span.row();
      starts[group] = Math.min(starts[group], span.start());
      ends[group] = Math.max(ends[group], span.end());
    }
    long saved = IntStream.range(0, groups).mapToLong(i -> width - ends[i] + starts[i]).sum();
    return new RowGroups(
        rows, starts, ends, saved * MatrixProduct.ROWS > (long) CHECK_ROWS * width);
  }
}
