package mlp.internal.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Strips of normal numbers that a stream has made, by the state from which it made them. A stream
 * that comes to such a state again copies them, in a tenth of the time and with the same bits.
 */
final class StripMemory {
  /** Tuned: 8 MB at most, which hold a tile of level 5. */
  private static final int STRIPS = 2048;

  private static final int SLOTS = 4 * STRIPS;
  private static final int STATE_WORDS = Streams.WORDS - Streams.STATE;

  private static final class Strip {
    final int[] before = new int[STATE_WORDS];
    final int[] after = new int[STATE_WORDS];
    final float[] normals = new float[Streams.STRIP];
    int count;
  }

  private final List<Strip> strips = new ArrayList<>();

  /** By a few bits of the state, the strip that was last made from there. */
  private final int[] slots = new int[SLOTS];

  private int used;

  /** Makes room, when the strips so far will not be asked for again. */
  void forget() {
    used = 0;
  }

  /** As {@link Kernel#nextBits} and {@link Kernel#normals}. */
  void normals(Kernel kernel, int[] bits, float[] noise, int out, int pairs) {
    int slot = bits[Streams.STATE] & (SLOTS - 1);
    Strip known = slots[slot] < used ? strips.get(slots[slot]) : null;
    if (known != null
        && known.count == 2 * pairs
        && Arrays.equals(known.before, 0, STATE_WORDS, bits, Streams.STATE, Streams.WORDS)) {
      System.arraycopy(known.normals, 0, noise, out, known.count);
      System.arraycopy(known.after, 0, bits, Streams.STATE, STATE_WORDS);
      return;
    }
    if (used == strips.size() && used < STRIPS) {
      strips.add(new Strip());
    }
    // Once all are taken, the last one serves again and again.
    slots[slot] = Math.min(used, STRIPS - 1);
    used = slots[slot] + 1;
    Strip made = strips.get(slots[slot]);
    System.arraycopy(bits, Streams.STATE, made.before, 0, STATE_WORDS);
    kernel.nextBits(bits, 2 * pairs);
    kernel.normals(bits, noise, out, pairs);
    made.count = 2 * pairs;
    System.arraycopy(noise, out, made.normals, 0, made.count);
    System.arraycopy(bits, Streams.STATE, made.after, 0, STATE_WORDS);
  }
}
