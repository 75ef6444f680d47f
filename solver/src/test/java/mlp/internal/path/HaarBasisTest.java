package mlp.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Workspace;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HaarBasisTest {
  private static final int LANES = 16;
  private static final int NORMALS = 3;

  private final Workspace tiles = new Workspace(ScalarKernel.INSTANCE, LANES);
  private final Random random = new Random(1);

  /** Noise with these sums has the rate sum/duration on each piece. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4})
  void keepsTheNormAndGivesBackTheRates(int pieces) {
    int rows = pieces * NORMALS;
    int durations = positive(pieces);
    int sums = positive(rows);
    int values = tiles.push(rows);
    int coefficients = tiles.push(rows);
    HaarBasis basis = new HaarBasis(tiles, pieces, NORMALS);
    int heights = basis.pushHeights(durations);
    tiles.copy(sums, values, rows);
    basis.analyse(heights, values, coefficients);
    basis.synthesise(heights, coefficients, values);
    for (int lane = 0; lane < LANES; lane++) {
      double excess = 0;
      for (int row = 0; row < rows; row++) {
        double rate = tiles.get(sums, row, lane) / tiles.get(durations, row / NORMALS, lane);
        assertThat(tiles.get(values, row, lane)).isCloseTo(rate, within(1e-12));
        excess += Math.pow(tiles.get(coefficients, row, lane), 2);
        excess -= rate * tiles.get(sums, row, lane);
      }
      assertThat(excess).isCloseTo(0, within(1e-11));
    }
  }

  private int positive(int rows) {
    int tile = tiles.push(rows);
    for (int cell = tile; cell < tiles.row(tile, rows); cell++) {
      tiles.cells()[cell] = 0.1 + random.nextDouble();
    }
    return tile;
  }
}
