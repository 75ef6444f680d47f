package mlp.app.internal.job;

import java.util.List;
import java.util.Map;

/**
 * One line of [sweep]: a key with its values, or a table of cases.
 *
 * @param keys the keys that it varies, and where each is named
 * @param choices each gives values to some of the keys
 * @param labels one for each choice, or none
 */
record Axis(Map<String, Place> keys, List<Map<String, Value>> choices, List<String> labels) {
  static Axis of(String key, Value value) {
    Map<String, Value> range = value.entries();
    List<Value> values = range != null ? Range.values(key, value, range) : value.items();
    if (values == null || values.isEmpty()) {
      throw value.mustBe(
          Keys.SWEEP + key, "a list of values, or a range such as { from = 1, to = 2, count = 5 }");
    }
    return new Axis(
        Map.of(key, value.keyPlace()),
        new LazyList<>(values.size(), index -> Map.of(key, values.get(index))),
        List.of());
  }
}
