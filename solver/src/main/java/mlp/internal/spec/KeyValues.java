package mlp.internal.spec;

import java.io.Serializable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The values of some keys, each of the type that its {@link Form} names.
 *
 * @param given those that differ from their defaults
 */
public record KeyValues(Map<Key, Object> given) implements Serializable {
  public static final KeyValues NONE = new KeyValues(Map.of());

  /** Null, or the key's default, removes it. */
  public KeyValues with(Key key, @Nullable Object value) {
    Map<Key, Object> changed = new EnumMap<>(Key.class);
    changed.putAll(given);
    changed.compute(key, (same, old) -> Objects.equals(value, key.fallback()) ? null : value);
    return new KeyValues(Collections.unmodifiableMap(changed));
  }

  public @Nullable Object get(Key key) {
    Object value = given.get(key);
    return value != null ? value : key.fallback();
  }

  public <T> @Nullable T optional(Key key, Class<T> type) {
    return type.cast(get(key));
  }

  public <T> T required(Key key, Class<T> type) {
    return Objects.requireNonNull(optional(key, type), key.path());
  }

  /** Empty if the key is not given. */
  public List<String> formulas(Key key) {
    Input.Formulas formulas = optional(key, Input.Formulas.class);
    return formulas == null ? List.of() : formulas.entries();
  }

  /**
   * Refuses a key that does not apply, or a number outside its range.
   *
   * @param prefix goes before each key's path in a message
   */
  public void check(String prefix) {
    given.forEach(
        (key, value) -> {
          String path = prefix + key.path();
          String objection = key.use().objection(this);
          if (objection != null) {
            throw new SpecException(path, objection);
          }
          if (value == MethodSpec.Importance.ON && get(Key.SCHEME) == MethodSpec.Scheme.CLASSIC) {
            throw new SpecException(
                path,
                "cannot be \"on\": the classic scheme is the paper's, and has no importance"
                    + " sampling");
          }
          if (value == MethodSpec.Sampling.QUASI && get(Key.SCHEME) == MethodSpec.Scheme.CLASSIC) {
            throw new SpecException(
                path,
                "cannot be \"quasi\": the classic scheme is the paper's, and takes random points");
          }
          if (key.form() instanceof Form.Count count) {
            if ((Integer) value < 1) {
              throw new SpecException(path, "must be at least 1, not " + value);
            }
            Limits.check(path, "it", (Integer) value, count.limit());
          } else if (key.form() instanceof Form.Positive positive) {
            double number = (Double) value;
            if (!(number > 0 && Double.isFinite(number))) {
              throw new SpecException(path, "must be a positive number, not " + Figures.of(number));
            }
            if (number > positive.limit()) {
              throw new SpecException(
                  path, "is above the limit of " + Figures.rough(positive.limit()));
            }
          }
        });
  }
}
