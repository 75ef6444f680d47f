package mlp.app.internal.job;

import java.util.List;
import mlp.internal.spec.Limits;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.MethodSpec.Gradient;
import mlp.internal.spec.MethodSpec.Scheme;
import org.jspecify.annotations.Nullable;

/** Reads [method], or the method of [reference]. */
final class MethodReader {
  static final List<String> CLASSIC_ONLY = List.of("levels");
  static final List<String> COUPLED_ONLY =
      List.of("tolerance", "relative_tolerance", "gradient_tolerance", "max_seconds");

  /** Above this, a number written as 1e18 or 3.0 may not be the whole number that was meant. */
  private static final double EXACT_WHOLE_NUMBERS = 0x1p53;

  private final Reading reading;
  private final String prefix;

  private MethodReader(Reading reading, String section) {
    this.reading = reading;
    this.prefix = section + ".";
  }

  static MethodSpec ofJob(Reading reading) {
    return new MethodReader(reading, "method").read(MethodSpec.DEFAULT.scheme());
  }

  static MethodSpec ofReference(Reading reading) {
    boolean classic = reading.has(Keys.REFERENCE_METHOD + ".levels");
    return new MethodReader(reading, Keys.REFERENCE_METHOD)
        .read(classic ? Scheme.CLASSIC : Scheme.COUPLED);
  }

  private MethodSpec read(Scheme defaultScheme) {
    Scheme scheme = reading.choice(prefix + "scheme", defaultScheme);
    boolean classic = scheme == Scheme.CLASSIC;
    String other = classic ? "coupled" : "classic";
    for (String name : classic ? COUPLED_ONLY : CLASSIC_ONLY) {
      reading.refuse(
          prefix + name,
          "belongs to the " + other + " scheme; remove it, or write scheme = \"" + other + "\"");
    }
    Double tolerance = positive("tolerance");
    Double relativeTolerance = positive("relative_tolerance");
    if (!classic && tolerance == null && relativeTolerance == null) {
      reading.assume(prefix + "tolerance", MethodSpec.DEFAULT_TOLERANCE);
      reading.assume(prefix + "relative_tolerance", MethodSpec.DEFAULT_TOLERANCE);
    }
    String levels = prefix + "levels";
    String repeats = prefix + "repeats";
    return new MethodSpec(
        scheme,
        tolerance,
        relativeTolerance,
        positive("gradient_tolerance"),
        classic ? reading.required(levels, "5").count(levels, Limits.LEVELS) : null,
        samples(classic ? "schedule" : "auto"),
        reading.choice(prefix + "gradient", Gradient.AUTO),
        reading.or(repeats, (long) MethodSpec.DEFAULT.repeats()).count(repeats, Limits.REPEATS),
        seed(),
        maxDraws(),
        positive("max_seconds"));
  }

  private @Nullable Double positive(String name) {
    Value value = reading.optional(prefix + name);
    return value == null ? null : value.positive(prefix + name);
  }

  private @Nullable Integer samples(String automatic) {
    String key = prefix + "samples";
    Value value = reading.or(key, automatic);
    if (value.isWord(automatic)) {
      return null;
    }
    if (value.asNumber() == null) {
      throw value.mustBe(key, "a whole number or, in this scheme, \"" + automatic + "\"");
    }
    return value.count(key, Limits.SAMPLES);
  }

  private long seed() {
    String key = prefix + "seed";
    Value value = reading.or(key, MethodSpec.DEFAULT.seed());
    if (value.asNumber() instanceof Long seed) {
      return seed;
    }
    double seed = value.number(key);
    if (seed != Math.rint(seed) || Math.abs(seed) > EXACT_WHOLE_NUMBERS) {
      throw value.mustBe(key, "a whole number of at most 64 bits, written in full");
    }
    return (long) seed;
  }

  private double maxDraws() {
    String key = prefix + "max_draws";
    Value value = reading.or(key, MethodSpec.DEFAULT.maxDraws());
    double draws = value.positive(key);
    if (draws > Limits.DRAWS) {
      throw value.error(key, draws + " is above the limit of " + Limits.DRAWS);
    }
    return draws;
  }
}
