package mlp.app.internal.output.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A result's {@code methods} in words. */
public final class MethodNames {
  private static final Map<String, String> WORDS =
      Map.of(
          "linear_part",
          "the linear part of f in the paths",
          "importance",
          "importance sampling",
          "guide",
          "the guide",
          "bracket",
          "a bracket from a fitted guess",
          "quasi",
          "quasi-random sampling",
          "cole_hopf",
          "the Cole-Hopf transform");

  /** These follow the guide, and say where its guess came from. */
  private static final Map<String, String> GUESSES =
      Map.of(
          "grid",
          "a guess from a grid",
          "moving_constants",
          "g with moving constants as the guess",
          "sums",
          "a guess of sums over the coordinates");

  private MethodNames() {}

  /** Such as "importance sampling and the guide". A name from a later version stands as it is. */
  public static String phrase(List<String> methods) {
    List<String> words = words(methods);
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " and " + words.get(last);
  }

  private static List<String> words(List<String> methods) {
    List<String> words = new ArrayList<>();
    for (String name : methods) {
      if (GUESSES.containsKey(name) && !words.isEmpty()) {
        words.add(words.remove(words.size() - 1) + " (" + GUESSES.get(name) + ")");
      } else {
        words.add(WORDS.getOrDefault(name, name));
      }
    }
    return words;
  }

  /** Such as "Importance sampling was used." */
  static String sentence(List<String> methods) {
    String text = phrase(methods) + (words(methods).size() == 1 ? " was used." : " were used.");
    return Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }
}
