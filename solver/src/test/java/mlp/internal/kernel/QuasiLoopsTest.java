package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class QuasiLoopsTest {
  private static final int SIZE = 1 << 16;

  private final Random random = new Random(1);

  private static float[] quantiles(Kernel kernel, int[] words) {
    float[] normals = new float[words.length];
    kernel.quantiles(words, 0, normals, 0, words.length);
    return normals;
  }

  /** Half of them lie in the tails, as far out as the last word. */
  private int[] words() {
    int[] words = random.ints(SIZE).toArray();
    for (int i = 0; i < SIZE / 2; i++) {
      words[i] = (words[i] >> (i % 32)) + Integer.MIN_VALUE;
    }
    words[SIZE - 1] = 0;
    return words;
  }

  @Test
  void quantilesAreThoseOfTheNormalLaw() {
    int[] words = words();
    float[] normals = quantiles(ScalarKernel.INSTANCE, words);
    for (int i = 0; i < SIZE; i++) {
      double x = (words[i] + 0.5) * 0x1p-31;
      double truth = Math.sqrt(2) * Erf.erfInv(x);
      double error = Math.abs(truth) < 4.5 ? 6e-7 : 1e-5;
      assertThat((double) normals[i])
          .isNotZero()
          .isCloseTo(truth, within(error * Math.abs(truth) + 1e-9));
    }
  }

  /** The stopping rule counts on 3e-7 of a standard deviation. */
  @Test
  void theirRoundingHardlyMovesTheVariance() {
    int[] words = random.ints(16 * SIZE).toArray();
    float[] normals = quantiles(ScalarKernel.INSTANCE, words);
    double excess = 0;
    for (int i = 0; i < words.length; i++) {
      double truth = Math.sqrt(2) * Erf.erfInv((words[i] + 0.5) * 0x1p-31);
      excess += ((double) normals[i] * normals[i] - truth * truth) / words.length;
    }
    assertThat(excess).isCloseTo(0, within(1e-7));
  }

  @Test
  void theVectorLoopsGiveTheSameBits() {
    int[] words = words();
    float[] expected = quantiles(ScalarKernel.INSTANCE, words);
    float[] actual = quantiles(KernelsTest.VECTOR, words);
    assertThat(actual).isEqualTo(expected);
    for (int lanes : new int[] {16, 64}) {
      for (Kernel kernel : List.of(ScalarKernel.INSTANCE, KernelsTest.VECTOR)) {
        float[] floats = kernel == ScalarKernel.INSTANCE ? expected : actual;
        Arrays.fill(floats, 0, 16, 0.6f);
        Arrays.fill(floats, 16, 32, 0.8f);
        kernel.rotate(floats, 40_003, 50_001, 0, 5 * lanes);
        kernel.reflect(floats, 40_003, 60_007, 7 * lanes, lanes);
      }
      assertThat(actual).isEqualTo(expected);
    }
  }
}
