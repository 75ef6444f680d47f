package mlp.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source32.Philox4x32;
import org.apache.commons.rng.core.source32.XoShiRo128PlusPlus;
import org.junit.jupiter.api.Test;

class StreamsTest {
  @Test
  void eachLaneIsCommonsRngsXoshiroSeededByItsPhilox() {
    StreamKey key = new StreamKey(5L << 32 | 6, 7L << 32 | 8);
    Philox4x32 philox = new Philox4x32(new int[] {-1, -1, 8, 7, 6, 5});
    int[] seeds = IntStream.generate(philox::next).limit(4 * Streams.WIDTH).toArray();
    for (Kernel kernel : new Kernel[] {ScalarKernel.INSTANCE, KernelsTest.VECTOR}) {
      int[] words = new int[Streams.WORDS];
      key.seed(words, Streams.STATE);
      kernel.nextBits(words, 64);
      kernel.nextBits(words, Streams.STATE);
      for (int lane = 0; lane < Streams.WIDTH; lane++) {
        XoShiRo128PlusPlus theirs =
            new XoShiRo128PlusPlus(
                seeds[lane], seeds[16 + lane], seeds[32 + lane], seeds[48 + lane]);
        IntStream.range(0, 4).forEach(skipped -> theirs.next());
        for (int i = lane; i < Streams.STATE; i += Streams.WIDTH) {
          assertThat(words[i]).isEqualTo(theirs.next());
        }
      }
    }
  }

  @Test
  void keysOfNeighboursDiffer() {
    Set<StreamKey> keys = new HashSet<>();
    for (int i = 0; i < 27_000; i++) {
      keys.add(StreamKey.of(i % 30).child(i / 30 % 30).child(i / 900));
    }
    assertThat(keys).hasSize(27_000);
  }

  @Test
  void normalNumbersAreBoxAndMullersToSinglePrecision() {
    int[] words = new Random(1).ints(1024).toArray();
    words[0] = 0;
    words[1] = -1;
    float[] normals = new float[1024];
    ScalarKernel.INSTANCE.normals(words, normals, 0, 512);
    for (int i = 0; i < 512; i++) {
      double radius = Math.abs(Math.sqrt(-2 * Math.log((float) (words[i] >>> 1 | 1) * 0x1p-31)));
      double angle = (words[512 + i] << 1) * 0x1p-31 * Math.PI / 4 + Math.PI / 4;
      assertThat((double) Math.abs(normals[i]))
          .isCloseTo(radius * Math.sin(angle), within(3e-7 * radius));
      assertThat((double) Math.abs(normals[512 + i]))
          .isCloseTo(radius * Math.cos(angle), within(3e-7 * radius));
    }
    assertThat(Math.hypot(normals[0], normals[512])).isCloseTo(6.555, within(0.001));
  }
}
