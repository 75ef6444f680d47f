package mlp.benchmarks;

import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Commons RNG's ziggurat filling an array that fits the cache, and nothing else. */
final class Yardstick {
  static final int SIZE = 1600;

  private final ZigguratSampler.NormalizedGaussian sampler =
      ZigguratSampler.NormalizedGaussian.of(new XoShiRo256PlusPlus(1, 2, 3, 4));
  private final double[] numbers = new double[SIZE];

  double[] fill() {
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = sampler.sample();
    }
    return numbers;
  }

  /** Fills the array many times, and returns how many numbers that was. */
  long run() {
    for (int i = 0; i < 10_000; i++) {
      fill();
    }
    return 10_000L * SIZE;
  }
}
