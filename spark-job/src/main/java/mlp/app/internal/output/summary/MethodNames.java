package mlp.app.internal.output.summary;

import java.util.List;
import java.util.Map;

/** A result's {@code methods} in words. */
public final class MethodNames {
  private static final Map<String, String> WORDS =
      Map.of(
          "linear_part", "the linear part of f in the paths",
          "importance", "importance sampling",
          "guide", "the guide");

  private MethodNames() {}

  /** Such as "importance sampling and the guide". A name from a later version stands as it is. */
  public static String phrase(List<String> methods) {
    List<String> words = methods.stream().map(name -> WORDS.getOrDefault(name, name)).toList();
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " and " + words.get(last);
  }

  /** Such as "Importance sampling was used." */
  static String sentence(List<String> methods) {
    String text = phrase(methods) + (methods.size() == 1 ? " was used." : " were used.");
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
