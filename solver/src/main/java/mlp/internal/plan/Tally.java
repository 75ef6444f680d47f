package mlp.internal.plan;

import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;

/**
 * The moments of a block, gathered tile by tile. Powers are taken about the first sample, so a
 * large mean costs the variance no digits.
 */
final class Tally {
  private final Workspace tiles;
  private final int rows;
  private final int values;
  private final int sample;
  private final int origin;
  private final int higherPowers;
  private long count;

  Tally(Workspace tiles, int rows, int values) {
    this.tiles = tiles;
    this.rows = rows;
    this.values = values;
    this.sample = tiles.pushZeros(rows);
    this.origin = tiles.pushZeros(3 * rows);
    this.higherPowers = tiles.pushZeros(4 * values);
  }

  /** The tile of zeros that the next samples are added to. */
  int sample() {
    return sample;
  }

  /** Takes in the first lanes of the sample tile, and clears it. */
  void take(int samples) {
    int lanes = tiles.lanes();
    for (int row = 0; count == 0 && row < rows; row++) {
      tiles.fill(tiles.row(origin, row), 1, tiles.get(sample, row, 0));
    }
    for (int row = 0; samples < lanes && row < rows; row++) {
      for (int lane = samples; lane < lanes; lane++) {
        tiles.set(sample, row, lane, tiles.get(origin, row, 0));
      }
    }
    int fourthPowers = tiles.row(higherPowers, values);
    int deviation = tiles.row(fourthPowers, values);
    int square = tiles.row(deviation, values);
    tiles.map(Op.SUBTRACT, deviation, sample, origin, values);
    tiles.map(Op.MULTIPLY, square, deviation, deviation, values);
    tiles.map(Op.MULTIPLY_ADD, higherPowers, square, deviation, higherPowers, values);
    tiles.map(Op.MULTIPLY_ADD, fourthPowers, square, square, fourthPowers, values);
    tiles.kernel().tally(tiles.cells(), sample, origin, rows * lanes);
    count += samples;
  }

  Moments moments() {
    Moments moments = Moments.none(rows, values);
    for (int row = 0; row < rows; row++) {
      double s1 = sumOfLanes(origin, rows + row);
      double s2 = sumOfLanes(origin, 2 * rows + row);
      double shift = s1 / count;
      moments.mean()[row] = tiles.get(origin, row, 0) + shift;
      moments.squares()[row] = Math.max(0, s2 - shift * s1);
      if (row < values) {
        double s3 = sumOfLanes(higherPowers, row);
        double s4 = sumOfLanes(higherPowers, values + row);
        moments.cubes()[row] = s3 - shift * (3 * s2 - 2 * shift * s1);
        moments.fourthPowers()[row] = s4 - shift * (4 * s3 - shift * (6 * s2 - 3 * shift * s1));
      }
    }
    return new Moments(
        count, moments.mean(), moments.squares(), moments.cubes(), moments.fourthPowers());
  }

  private double sumOfLanes(int tile, int row) {
    double sum = 0;
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      sum += tiles.get(tile, row, lane);
    }
    return sum;
  }
}
