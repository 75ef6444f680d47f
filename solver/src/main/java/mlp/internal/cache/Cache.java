package mlp.internal.cache;

import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/** Finished work, by name. A run calls it from one thread. */
public interface Cache {
  /** Keeps nothing. */
  Cache NONE =
      new Cache() {
        @Override
        public byte @Nullable [] get(Fingerprint key) {
          return null;
        }

        @Override
        public void put(Fingerprint key, byte[] value) {}

        @Override
        public boolean isNone() {
          return true;
        }
      };

  /** Returns what was put under the key, or null if that is missing or damaged. */
  byte @Nullable [] get(Fingerprint key);

  void put(Fingerprint key, byte[] value);

  /** Says whether this very run put the value. Its cases and trials may ask for a block twice. */
  default boolean isFromThisRun(Fingerprint key) {
    return false;
  }

  /** Says whether it keeps nothing, so that names need not be worked out. */
  default boolean isNone() {
    return false;
  }
}
