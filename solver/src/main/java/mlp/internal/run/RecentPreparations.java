package mlp.internal.run;

import java.util.LinkedHashMap;
import java.util.Map;
import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/** What this JVM has prepared last. Repeats, seeds, tolerances and shared points all reuse it. */
final class RecentPreparations {
  private static final int MOST = 32;

  /** Four of the largest tables. */
  private static final long MOST_BYTES = 64 << 20;

  /** The one used longest ago comes first. */
  private static final Map<Fingerprint, byte[]> KNOWN = new LinkedHashMap<>(MOST, 1, true);

  private RecentPreparations() {}

  static synchronized byte @Nullable [] get(Fingerprint key) {
    return KNOWN.get(key);
  }

  static synchronized void put(Fingerprint key, byte[] prepared) {
    KNOWN.put(key, prepared);
    while (KNOWN.size() > MOST
        || (KNOWN.size() > 1
            && KNOWN.values().stream().mapToLong(each -> each.length).sum() > MOST_BYTES)) {
      KNOWN.remove(KNOWN.keySet().iterator().next());
    }
  }
}
