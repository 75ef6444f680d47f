package mlp.internal.quasi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import mlp.internal.kernel.ScalarKernel;
import org.junit.jupiter.api.Test;

class BridgesTest {
  private static final int LANES = 64;

  /** Lane j starts as the j-th unit vector, so the result is the matrix, as [row][lane]. */
  private static double[] matrix(Shape shape, Points points) {
    Bridges bridges = new Bridges(ScalarKernel.INSTANCE, LANES, shape, points);
    int cells = shape.rows() * LANES;
    for (int row = 0; row < shape.rows(); row++) {
      bridges.floats()[cells + row * LANES + row] = 1;
    }
    bridges.turn();
    double[] matrix = new double[cells];
    bridges.read(cells, matrix, 0, cells);
    return matrix;
  }

  private static float[] axis(Random random, int rows) {
    double[] entries = random.doubles(rows, -1, 1).toArray();
    double length = Math.sqrt(Arrays.stream(entries).map(e -> e * e).sum());
    float[] axis = new float[rows];
    IntStream.range(0, rows).forEach(i -> axis[i] = (float) (entries[i] / length));
    return axis;
  }

  @Test
  void anyBridgeAlongAnyAxisIsOrthogonal() {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      Shape shape = new Shape(random.nextInt(1, 17), random.nextInt(1, 5), 2, 0);
      // An axis may come from paths with more steps, or with fewer.
      double[] matrix = matrix(shape, new Points(axis(random, random.nextInt(1, 20))));
      for (int a = 0; a < shape.rows(); a++) {
        for (int b = 0; b <= a; b++) {
          double product = 0;
          for (int lane = 0; lane < LANES; lane++) {
            product += matrix[a * LANES + lane] * matrix[b * LANES + lane];
          }
          assertThat(product).isCloseTo(a == b ? 1 : 0, within(1e-6));
        }
      }
    }
  }

  @Test
  void theFirstNumbersAreTheEndsOfThePathAndTheNextItsMiddle() {
    double[] matrix = matrix(new Shape(6, 2, 2, 0), Points.PLAIN);
    for (int step = 0; step < 6; step++) {
      double entry = Math.sqrt(1.0 / 6);
      assertThat(Arrays.copyOfRange(matrix, (2 * step + 1) * LANES, (2 * step + 1) * LANES + 4))
          .containsExactly(new double[] {0, entry, 0, step < 3 ? entry : -entry}, within(1e-7));
    }
  }

  @Test
  void theFirstNumberGoesAlongTheAxis() {
    float[] axis = axis(new Random(2), 9);
    double[] matrix = matrix(new Shape(1, 9, 2, 0), new Points(axis));
    for (int row = 0; row < axis.length; row++) {
      assertThat(matrix[row * LANES]).isCloseTo(-Math.signum(axis[0]) * axis[row], within(2e-7));
    }
  }
}
