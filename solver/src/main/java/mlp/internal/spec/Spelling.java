package mlp.internal.spec;

import java.util.Collection;
import java.util.Locale;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** Returns "; did you mean 'name'?" for the nearest known name, or "" if none is near. */
  public static String suggest(String typed, Collection<String> known) {
    String best = "";
    int bestDistance = Math.min(3, (typed.length() + 1) / 3) + 1;
    for (String name : known.stream().sorted().toList()) {
      if (Math.abs(name.length() - typed.length()) <= bestDistance) {
        int distance = distance(typed.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        // Of two names equally near, one that was typed in full is likelier.
        if (distance < bestDistance
            || (distance == bestDistance && !best.isEmpty() && typed.startsWith(name))) {
          best = name;
          bestDistance = distance;
        }
      }
    }
    return best.isEmpty() ? "" : "; did you mean '" + best + "'?";
  }

  /** Edit distance, in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }

  /** A constant as a job writes it. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
