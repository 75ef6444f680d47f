package mlp.app.internal.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.app.internal.store.UserException;
import mlp.internal.spec.Spelling;
import org.jspecify.annotations.Nullable;

/** One pass over the settings of a case. It notes each value used, be it given or a default. */
final class Reading {
  private final Settings settings;
  private final Map<String, Object> used = new LinkedHashMap<>();

  Reading(Settings settings) {
    this.settings = settings;
  }

  /** Each value used, by dotted key. */
  Map<String, Object> used() {
    Map<String, Object> plain = new LinkedHashMap<>(used);
    plain.replaceAll((key, value) -> value instanceof Value given ? given.plain() : value);
    return plain;
  }

  boolean has(String key) {
    return settings.has(key);
  }

  List<String> keysOf(String section) {
    return settings.keys().stream().filter(key -> Keys.section(key).equals(section)).toList();
  }

  /** The highest number of an event, or 0. */
  int lastEvent() {
    return settings.keys().stream()
        .filter(Keys::isOfEvent)
        .mapToInt(key -> Integer.parseInt(key.substring(key.indexOf('[') + 1, key.indexOf(']'))))
        .max()
        .orElse(0);
  }

  @Nullable Value optional(String key) {
    Value value = settings.get(key);
    if (value != null) {
      used.put(key, value);
    }
    return value;
  }

  Value required(String key, String example) {
    Value value = optional(key);
    if (value == null) {
      String line = Keys.name(key) + " = " + example;
      throw error(
          key,
          "is missing; add a line such as "
              + line
              + " to "
              + (Keys.isOfEvent(key) ? "[[events]]" : "[" + Keys.section(key) + "]"));
    }
    return value;
  }

  Value or(String key, Object fallback) {
    Value given = settings.get(key);
    Value value = given != null ? given : new Value(fallback, Place.of("the default"));
    used.put(key, value);
    return value;
  }

  /** Notes what stands in for a key that was not given. */
  void assume(String key, Object value) {
    used.put(key, value);
  }

  <E extends Enum<E>> E choice(String key, E fallback) {
    return choice(
        key, or(key, Spelling.of(fallback)), fallback.getDeclaringClass().getEnumConstants());
  }

  <E extends Enum<?>> E choice(String key, Value value, E[] choices) {
    E choice = value.choice(key, choices);
    used.put(key, Spelling.of(choice));
    return choice;
  }

  /** Refuses a key that would have no effect. */
  void refuse(String key, String reason) {
    if (has(key)) {
      throw error(key, reason);
    }
  }

  UserException error(String key, String reason) {
    return settings.error(key, reason);
  }
}
