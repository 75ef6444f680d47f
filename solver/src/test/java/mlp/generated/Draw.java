package mlp.generated;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import mlp.Known;

/** Seeded choices, and the parts that all families of problems share. */
final class Draw {
  private final Random random;

  Draw(long seed) {
    // Neighbouring seeds of Random start alike.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  double between(double low, double high) {
    return random.nextDouble(low, high);
  }

  /** Even on a logarithmic scale. */
  double around(double low, double high) {
    return StrictMath.exp(between(StrictMath.log(low), StrictMath.log(high)));
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  int below(int bound) {
    return random.nextInt(bound);
  }

  int dimension(int largest) {
    return (int) around(1, largest + 1);
  }

  /** The chance of an event that plain sampling meets seldom or never. */
  double rarity() {
    return around(1e-9, 1e-4);
  }

  /** The unit of u: mostly ordinary, and sometimes one whose square leaves the doubles. */
  double scale() {
    return chance(0.1) ? around(1e-180, 1e180) : around(1e-2, 1e2);
  }

  /** A vector of length 1 with unequal, positive entries. */
  double[] direction(int d) {
    double[] w = Known.vector(d, i -> between(0.5, 1.5));
    double length = Math.sqrt(Arrays.stream(w).map(entry -> entry * entry).sum());
    return Known.vector(d, i -> w[i] / length);
  }
}
