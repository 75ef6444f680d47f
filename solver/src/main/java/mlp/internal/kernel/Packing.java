package mlp.internal.kernel;

/**
 * Spreads a few points over all the lanes of a tile, and gathers their samples again. It goes down
 * the rows with a few lanes at a time, so that no turn of an inner loop waits for the one before.
 */
public final class Packing {
  /** So many cells stay in the cache from one group of lanes to the next. */
  private static final int STRETCH = 2048;

  private Packing() {}

  /** Fills all lanes of {@code out} by going round the first lanes of a tile, from one on. */
  public static void repeat(Workspace tiles, int tile, int out, int rows, int first, int period) {
    double[] cells = tiles.cells();
    int lanes = tiles.lanes();
    for (int from = 0; from < rows * lanes; from += STRETCH) {
      int to = Math.min(rows * lanes, from + STRETCH);
      for (int lane = 0, a = first; lane < lanes; lane += 4) {
        int b = next(a, period);
        int c = next(b, period);
        int d = next(c, period);
        for (int row = from; row < to; row += lanes) {
          int target = out + row + lane;
          cells[target] = cells[tile + row + a];
          cells[target + 1] = cells[tile + row + b];
          cells[target + 2] = cells[tile + row + c];
          cells[target + 3] = cells[tile + row + d];
        }
        a = next(d, period);
      }
    }
  }

  /** Adds {@code count} lanes of a tile, in order, to those that {@link #repeat} took them from. */
  public static void fold(
      Workspace tiles, int tile, int out, int rows, int count, int first, int period) {
    double[] cells = tiles.cells();
    int lanes = tiles.lanes();
    for (int from = 0; from < rows * lanes; from += STRETCH) {
      int to = Math.min(rows * lanes, from + STRETCH);
      for (int point = 0, target = first; point < Math.min(period, count); point++) {
        int lane = point;
        for (; lane + 2 * period < count; lane += 3 * period) {
          for (int row = from; row < to; row += lanes) {
            int source = tile + row + lane;
            double sum = cells[out + row + target] + cells[source];
            cells[out + row + target] = sum + cells[source + period] + cells[source + 2 * period];
          }
        }
        for (; lane < count; lane += period) {
          for (int row = from; row < to; row += lanes) {
            cells[out + row + target] += cells[tile + row + lane];
          }
        }
        target = next(target, period);
      }
    }
  }

  private static int next(int lane, int period) {
    return lane + 1 == period ? 0 : lane + 1;
  }
}
