package mlp.app.internal.checkpoint;

/**
 * A map from 64 bits of a key to a place, in 21 to 43 bytes an entry, where a HashMap takes 100.
 * The keys are hashes already. Two keys that share those bits cost a recomputation and no more,
 * since the record at the place holds the whole key.
 */
final class Index {
  /** The place of a key that was never put. */
  static final long ABSENT = 0;

  /** Pairs of key and place, with linear probing. */
  private long[] slots = new long[2048];

  private int size;

  long get(long key) {
    return slots[find(key) + 1];
  }

  void put(long key, long place) {
    int slot = find(key);
    if (slots[slot + 1] == ABSENT) {
      size++;
    }
    slots[slot] = key;
    slots[slot + 1] = place;
    if (size > slots.length / 8 * 3) {
      grow();
    }
  }

  private int find(long key) {
    int mask = slots.length - 1;
    int slot = (Long.hashCode(key) << 1) & mask;
    while (slots[slot + 1] != ABSENT && slots[slot] != key) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    size = 0;
    for (int slot = 0; slot < old.length; slot += 2) {
      if (old[slot + 1] != ABSENT) {
        put(old[slot], old[slot + 1]);
      }
    }
  }
}
