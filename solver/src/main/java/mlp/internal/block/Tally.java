package mlp.internal.block;

import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.quasi.Sobol;

/**
 * The moments of some rows of a block's samples, gathered tile by tile. Powers are taken about the
 * first sample, so a large mean costs the variance no digits.
 */
public final class Tally {
  private final Workspace tiles;
  private final int sample;
  private final int rows;
  private final int batch;
  private final int higherRows;
  private final int origin;
  private final int higherPowers;
  private int waiting;
  private long count;

  /**
   * Watches the rows of the tile that samples are added to.
   *
   * @param batch how many tiles add up to one independent observation in each lane; above 1, all
   *     tiles must be full
   * @param higher whether to gather third and fourth powers too
   */
  public Tally(Workspace tiles, int sample, int rows, int batch, boolean higher) {
    this.tiles = tiles;
    this.sample = sample;
    this.rows = rows;
    this.batch = batch;
    this.higherRows = higher ? rows : 0;
    this.origin = tiles.pushZeros(3 * rows);
    this.higherPowers = tiles.pushZeros(4 * higherRows);
  }

  /** Takes the new samples in the first lanes. It clears the rows after each batch. */
  public void take(int samples) {
    if (++waiting < batch || rows == 0) {
      return;
    }
    waiting = 0;
    int lanes = tiles.lanes();
    for (int row = 0; count == 0 && row < rows; row++) {
      tiles.fill(tiles.row(origin, row), 1, tiles.get(sample, row, 0));
    }
    for (int row = 0; samples < lanes && row < rows; row++) {
      for (int lane = samples; lane < lanes; lane++) {
        tiles.set(sample, row, lane, tiles.get(origin, row, 0));
      }
    }
    if (higherRows > 0) {
      int fourthPowers = tiles.row(higherPowers, rows);
      int deviation = tiles.row(fourthPowers, rows);
      int square = tiles.row(deviation, rows);
      tiles.map(Op.SUBTRACT, deviation, sample, origin, rows);
      tiles.map(Op.MULTIPLY, square, deviation, deviation, rows);
      tiles.map(Op.MULTIPLY_ADD, higherPowers, square, deviation, higherPowers, rows);
      tiles.map(Op.MULTIPLY_ADD, fourthPowers, square, square, fourthPowers, rows);
    }
    tiles.kernel().tally(tiles.cells(), sample, origin, rows * lanes);
    count += samples;
  }

  /** Writes the moments of single samples to the rows from {@code first} on. */
  public void writeTo(Moments moments, int first) {
    // A sum of a batch has that many times the variance of a sample.
    double toSamples = batch == 1 ? 1 : (count * batch - 1.0) / (count - 1) / batch;
    for (int row = 0; row < rows; row++) {
      double s1 = sumOfLanes(origin, rows + row);
      double s2 = sumOfLanes(origin, 2 * rows + row);
      double shift = s1 / count;
      moments.mean()[first + row] = (tiles.get(origin, row, 0) + shift) / batch;
      moments.squares()[first + row] = Math.max(0, s2 - shift * s1) * toSamples;
      if (row < higherRows) {
        double s3 = sumOfLanes(higherPowers, row);
        double s4 = sumOfLanes(higherPowers, rows + row);
        moments.cubes()[first + row] = s3 - shift * (3 * s2 - 2 * shift * s1);
        moments.fourthPowers()[first + row] =
            s4 - shift * (4 * s3 - shift * (6 * s2 - 3 * shift * s1));
      }
    }
  }

  /** Writes the means of {@link Scramblings}, for the rows from {@code first} on. */
  void writeScramblings(double[] means, int first) {
    double[] cells = tiles.cells();
    for (int row = 0; row < rows; row++) {
      for (int own = 0; own < Sobol.SCRAMBLINGS; own++) {
        double sum = 0;
        for (int lane = own; lane < tiles.lanes(); lane += Sobol.SCRAMBLINGS) {
          sum += cells[tiles.row(origin, rows + row) + lane];
        }
        means[(first + row) * Sobol.SCRAMBLINGS + own] =
            (cells[tiles.row(origin, row)] + sum * Sobol.SCRAMBLINGS / count) / batch;
      }
    }
  }

  private double sumOfLanes(int tile, int row) {
    double sum = 0;
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      sum += tiles.get(tile, row, lane);
    }
    return sum;
  }
}
