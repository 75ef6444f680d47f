package mlp.generated;

import java.util.Arrays;

/** Writes numbers into formulas. */
final class Formulas {
  /** A standard Brownian motion, if x is one in any dimension. */
  static final String RIDGE = "sum(x) / sqrt(d)";

  private Formulas() {}

  /** Puts the parts in place of each %s: numbers with all digits, and negative ones in brackets. */
  static String fill(String pattern, Object... parts) {
    return pattern.formatted(
        Arrays.stream(parts)
            .map(part -> part instanceof Double number && number < 0 ? "(" + part + ")" : part)
            .toArray());
  }
}
