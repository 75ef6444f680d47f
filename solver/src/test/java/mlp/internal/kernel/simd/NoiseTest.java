package mlp.internal.kernel.simd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Streams;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void eachDraftOfTheGeneratorsHasTheScalarBits(int draft) {
    int count = 5 * Streams.WIDTH;
    int[] expected = new Random(1).ints(Streams.WORDS).toArray();
    int[] actual = expected.clone();
    ScalarKernel.INSTANCE.nextBits(expected, count);
    Loop loop = new Noise().nextBits(draft);
    for (int first = 0; first < Streams.WIDTH; first += Noise.GENERATORS) {
      loop.run(new double[0], actual, actual, 0, 0, 0, 0, first, count, 0);
    }
    assertThat(actual).isEqualTo(expected);
  }
}
