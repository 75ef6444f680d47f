package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SharedStreamsTest {
  private static final StreamKey KEY = StreamKey.of(3);

  /** A negative size asks for uniform numbers. */
  private static List<Double> take(Streams streams, int[] sizes) {
    List<Double> numbers = new ArrayList<>();
    for (int size : sizes) {
      double[] cells = new double[Math.abs(size)];
      if (size < 0) {
        streams.uniforms(cells, 0, cells.length);
      } else {
        streams.normals(cells, 0, size);
      }
      Arrays.stream(cells).forEach(numbers::add);
    }
    return numbers;
  }

  @Test
  void whatItRemembersIsWhatAPlainStreamMakes() {
    SplittableRandom random = new SplittableRandom(1);
    Streams shared = Streams.shared(ScalarKernel.INSTANCE);
    Streams plain = new Streams(ScalarKernel.INSTANCE);
    shared.beginShared(KEY);
    int[] sizes = {1024, 1024, -16, 48, 2048, 32};
    for (int trial = 0; trial < 40; trial++) {
      shared.restartShared();
      plain.seed(KEY);
      assertThat(take(shared, sizes)).isEqualTo(take(plain, sizes));
      // Every other sampler departs from the last one somewhere.
      sizes[random.nextInt(sizes.length)] += trial % 2 * 32;
    }
  }

  @Test
  void aDetourOfAnyLengthLeavesItAtOnePlace() {
    Streams shared = Streams.shared(ScalarKernel.INSTANCE);
    shared.beginShared(KEY);
    List<List<Double>> onDetour = new ArrayList<>();
    List<List<Double>> after = new ArrayList<>();
    for (int[] sizes : new int[][] {{64}, {64, -16, 1024}}) {
      shared.restartShared();
      shared.beginDetour();
      onDetour.add(take(shared, sizes).subList(0, 64));
      shared.endDetour();
      after.add(take(shared, new int[] {64}));
    }
    assertThat(onDetour.get(1)).isEqualTo(onDetour.get(0));
    assertThat(after.get(1)).isEqualTo(after.get(0)).doesNotContainAnyElementsOf(onDetour.get(0));
  }
}
