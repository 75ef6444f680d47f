package mlp.internal.block;

import java.util.Arrays;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.quasi.Sobol;

/** Gathers the extremes of {@link Scramblings}, tile by tile. */
final class Extremes {
  private final Workspace tiles;
  private final int sample;
  private final int rows;
  private final int highs;
  private final int lows;

  /** Watches so many rows of the tile that samples are added to. */
  Extremes(Workspace tiles, int sample, int rows) {
    this.tiles = tiles;
    this.sample = sample;
    this.rows = rows;
    this.highs = tiles.push(rows);
    this.lows = tiles.push(rows);
    tiles.fill(highs, rows, -Double.MAX_VALUE);
    tiles.fill(lows, rows, Double.MAX_VALUE);
  }

  void take() {
    if (rows > 0) {
      tiles.map(Op.MAX, highs, highs, sample, rows);
      tiles.map(Op.MIN, lows, lows, sample, rows);
    }
  }

  double[] numbers() {
    double[] numbers = new double[2 * rows * Sobol.SCRAMBLINGS];
    Arrays.fill(numbers, -Double.MAX_VALUE);
    for (int row = 0; row < 2 * rows; row++) {
      for (int lane = 0; lane < tiles.lanes(); lane++) {
        int own = row * Sobol.SCRAMBLINGS + lane % Sobol.SCRAMBLINGS;
        numbers[own] = Math.max(numbers[own], (row < rows ? 1 : -1) * tiles.get(highs, row, lane));
      }
    }
    return numbers;
  }
}
