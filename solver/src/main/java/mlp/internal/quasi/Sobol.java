package mlp.internal.quasi;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;

/**
 * Independent scramblings of Sobol's sequence, a tile at a time. Sample i is point i / 16 of
 * scrambling i mod 16, but for the order of the tiles within each power of two.
 *
 * <p>Each coordinate's digits are multiplied by a random triangular Toeplitz matrix (Tezuka and
 * Faure, 2003) and shifted. That gives the variance of Owen's nested scrambling, and is linear: in
 * Gray's order, a tile is the one before plus one column.
 */
public final class Sobol {
  /** One to a lane of the narrowest tile. Under an error like 1/N, twice as many would cost √2. */
  public static final int SCRAMBLINGS = Streams.WIDTH;

  private final int[] dimensions;
  private final int[][] directions;
  private final int lanes;
  private final StreamKey key;

  /** The first column of the matrix, for each row and scrambling. */
  private final int[] matrices;

  /** What each bit of a tile's Gray code adds, as far as it has been needed. */
  private final List<int[]> columns = new ArrayList<>();

  private final int[] words;
  private long gray;

  /** Row r of a tile takes the sequence's coordinate {@code dimensions[r]}. */
  Sobol(int[] dimensions, int lanes, StreamKey key) {
    this.dimensions = dimensions;
    this.directions = Directions.upTo(dimensions.length);
    this.lanes = lanes;
    this.key = key;
    this.matrices = randomWords(0);
    this.words = widened(randomWords(1));
    for (int bit = 0; SCRAMBLINGS << bit < lanes; bit++) {
      int[] column = widened(column(bit));
      for (int cell = 0; cell < words.length; cell++) {
        words[cell] ^= (cell & (SCRAMBLINGS << bit)) == 0 ? 0 : column[cell];
      }
    }
  }

  /** The digits of a tile, as [row][lane]; good until the next call. */
  int[] tile(long index) {
    long wanted = index ^ (index >>> 1);
    for (long changes = gray ^ wanted; changes != 0; changes &= changes - 1) {
      int bit = Long.numberOfTrailingZeros(changes);
      while (columns.size() <= bit) {
        columns.add(
            widened(column(columns.size() + Integer.numberOfTrailingZeros(lanes / SCRAMBLINGS))));
      }
      add(columns.get(bit), words);
    }
    gray = wanted;
    return words;
  }

  /** The JIT vectorises this by itself. */
  private static void add(int[] column, int[] sum) {
    for (int cell = 0; cell < sum.length; cell++) {
      sum[cell] ^= column[cell];
    }
  }

  /** Beyond the digits of a word, a bit of the index is one more random shift. */
  private int[] column(int bit) {
    if (bit >= Integer.SIZE) {
      return randomWords(bit);
    }
    int[] column = new int[matrices.length];
    for (int row = 0; row < dimensions.length; row++) {
      for (int digits = directions[dimensions[row]][bit]; digits != 0; digits &= digits - 1) {
        int place = Integer.SIZE - 1 - Integer.numberOfTrailingZeros(digits);
        for (int cell = row * SCRAMBLINGS; cell < (row + 1) * SCRAMBLINGS; cell++) {
          column[cell] ^= (matrices[cell] | Integer.MIN_VALUE) >>> place;
        }
      }
    }
    return column;
  }

  private int[] randomWords(int use) {
    int[] random = new int[dimensions.length * SCRAMBLINGS];
    key.child(use).seed(random, 0);
    return random;
  }

  private int[] widened(int[] narrow) {
    int[] wide = new int[dimensions.length * lanes];
    for (int cell = 0; cell < wide.length; cell += SCRAMBLINGS) {
      System.arraycopy(narrow, cell / lanes * SCRAMBLINGS, wide, cell, SCRAMBLINGS);
    }
    return wide;
  }

  long bytes() {
    return (long) Integer.BYTES * words.length * (columns.size() + 2);
  }
}
