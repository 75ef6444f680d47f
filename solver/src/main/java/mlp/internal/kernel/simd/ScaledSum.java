package mlp.internal.kernel.simd;

import static jdk.incubator.vector.DoubleVector.fromArray;
import static mlp.internal.kernel.simd.Doubles.SPECIES;
import static mlp.internal.kernel.simd.Doubles.STEP;

import jdk.incubator.vector.DoubleVector;

/**
 * a·b + c for two tiles and a row b, which every step and every gradient is. It runs down a column
 * of lanes with their factors in registers.
 */
final class ScaledSum implements Loop {
  /** The lanes of a column: four vectors, or the two that a row of 16 holds. */
  static final int LANES = Math.min(16, 4 * STEP);

  private static final boolean FOUR = LANES == 4 * STEP;

  @Override
  public boolean run(
      Object doubles, Object other, int out, int a, int b, int c, int size, int lanes) {
    double[] cells = (double[]) doubles;
    DoubleVector p = fromArray(SPECIES, cells, b);
    DoubleVector q = fromArray(SPECIES, cells, b + STEP);
    DoubleVector r = fromArray(SPECIES, cells, b + LANES - 2 * STEP);
    DoubleVector s = fromArray(SPECIES, cells, b + LANES - STEP);
    for (int i = 0; i < size; i += lanes) {
      int x = a + i;
      int y = c + i;
      int to = out + i;
      fromArray(SPECIES, cells, x).mul(p).add(fromArray(SPECIES, cells, y)).intoArray(cells, to);
      DoubleVector second = fromArray(SPECIES, cells, x + STEP).mul(q);
      second.add(fromArray(SPECIES, cells, y + STEP)).intoArray(cells, to + STEP);
      if (FOUR) {
        DoubleVector third = fromArray(SPECIES, cells, x + 2 * STEP).mul(r);
        third.add(fromArray(SPECIES, cells, y + 2 * STEP)).intoArray(cells, to + 2 * STEP);
        DoubleVector fourth = fromArray(SPECIES, cells, x + 3 * STEP).mul(s);
        fourth.add(fromArray(SPECIES, cells, y + 3 * STEP)).intoArray(cells, to + 3 * STEP);
      }
    }
    return true;
  }
}
