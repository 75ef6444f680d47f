package mlp.internal.kernel;

/**
 * Spreads a few points over all the lanes of a tile, and gathers their samples again. It goes down
 * the rows lane by lane, so that no turn of the inner loop waits for the one before.
 */
public final class Packing {
  /** So many cells stay in the cache from one lane to the next. */
  private static final int STRETCH = 1024;

  private Packing() {}

  /** Fills all lanes of {@code out} by going round the first lanes of a tile, from one on. */
  public static void repeat(Workspace tiles, int tile, int out, int rows, int first, int period) {
    double[] cells = tiles.cells();
    int lanes = tiles.lanes();
    for (int from = 0; from < rows * lanes; from += STRETCH) {
      int to = Math.min(rows * lanes, from + STRETCH);
      for (int lane = 0, source = first; lane < lanes; lane++) {
        for (int row = from; row < to; row += lanes) {
          cells[out + row + lane] = cells[tile + row + source];
        }
        source = source + 1 == period ? 0 : source + 1;
      }
    }
  }

  /** Adds {@code count} lanes of a tile to the lanes that {@link #repeat} took them from. */
  public static void fold(
      Workspace tiles, int tile, int out, int rows, int count, int first, int period) {
    double[] cells = tiles.cells();
    int lanes = tiles.lanes();
    for (int from = 0; from < rows * lanes; from += STRETCH) {
      int to = Math.min(rows * lanes, from + STRETCH);
      for (int lane = 0, target = first; lane < count; lane++) {
        for (int row = from; row < to; row += lanes) {
          cells[out + row + target] += cells[tile + row + lane];
        }
        target = target + 1 == period ? 0 : target + 1;
      }
    }
  }
}
