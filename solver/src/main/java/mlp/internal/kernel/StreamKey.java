package mlp.internal.kernel;

import org.apache.commons.rng.core.source32.Philox4x32;

/**
 * Names a position in the recursion tree, like the paper's θ, in 128 bits. A child's name is its
 * parent's, enciphered by Philox under the child's index.
 */
public record StreamKey(long high, long low) {
  public static StreamKey of(long seed) {
    return new StreamKey(seed, 0);
  }

  /** The index must not be negative: −1 is taken by the key's own stream. */
  public StreamKey child(long index) {
    Philox4x32 cipher = philox(index);
    return new StreamKey(cipher.nextLong(), cipher.nextLong());
  }

  /** Fills an array, from an index on, with the random words that belong to this position. */
  public void seed(int[] state, int from) {
    Philox4x32 cipher = philox(-1);
    for (int i = from; i < state.length; i++) {
      state[i] = cipher.next();
    }
  }

  private Philox4x32 philox(long key) {
    return new Philox4x32(
        new int[] {
          (int) key, (int) (key >> 32), (int) low, (int) (low >> 32), (int) high, (int) (high >> 32)
        });
  }
}
