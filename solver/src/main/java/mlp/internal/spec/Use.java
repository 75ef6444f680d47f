package mlp.internal.spec;

import org.jspecify.annotations.Nullable;

/** Where a {@link Key} applies. Anywhere else it would be ignored, so it is refused. */
public enum Use {
  ALWAYS,
  /** Its section is optional, but cannot do without it. */
  REQUIRED,
  CLASSIC,
  COUPLED,
  REVERTING,
  NOT_REVERTING,
  EULER,
  ABSORBING;

  /** Why the key cannot stand beside these others, or null if it can. */
  public @Nullable String objection(KeyValues others) {
    boolean classic = others.get(Key.SCHEME) == MethodSpec.Scheme.CLASSIC;
    ProcessSpec.Type type = others.required(Key.TYPE, ProcessSpec.Type.class);
    boolean reverting = type == ProcessSpec.Type.ORNSTEIN_UHLENBECK;
    String foreign = "is not a key of the " + Spelling.of(type) + " process; ";
    ProcessSpec.Sides sides = ProcessSpec.Sides.of(others);
    return switch (this) {
      case ALWAYS, REQUIRED -> null;
      case CLASSIC -> classic ? null : ofScheme("classic");
      case COUPLED -> classic ? ofScheme("coupled") : null;
      case REVERTING ->
          reverting ? null : foreign + "remove it, or write type = \"ornstein-uhlenbeck\"";
      case NOT_REVERTING -> reverting ? foreign + "its drift is rate * (mean - x)" : null;
      case EULER ->
          type == ProcessSpec.Type.EULER
              ? null
              : foreign + "it is sampled exactly; only type = \"euler\" takes steps";
      case ABSORBING ->
          sides != null && !sides.has(ProcessSpec.Boundary.ABSORBING)
              ? "a reflecting wall has no value; remove it, or write boundary = \"absorbing\""
              : null;
    };
  }

  private static String ofScheme(String scheme) {
    return "belongs to the " + scheme + " scheme; remove it, or write scheme = \"" + scheme + "\"";
  }
}
