package mlp.app.internal.output.format;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object: built in order for writing, or taken apart with its types checked. */
public final class Fields {
  private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

  /** A field is missing or has the wrong type. */
  public static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Mismatch(String message) {
      super(message);
    }
  }

  public static Fields of(@Nullable Object node, String what) {
    if (!(node instanceof Map<?, ?> map)) {
      throw new Mismatch(what + " is not an object");
    }
    Fields fields = new Fields();
    map.forEach((name, value) -> fields.values.put(String.valueOf(name), value));
    return fields;
  }

  public Fields with(String name, @Nullable Object value) {
    values.put(name, value);
    return this;
  }

  public Map<String, @Nullable Object> asMap() {
    return values;
  }

  boolean has(String name) {
    return values.get(name) != null;
  }

  public String text(String name) {
    return get(name, String.class, "text");
  }

  @Nullable String textOrNull(String name) {
    return has(name) ? text(name) : null;
  }

  public long count(String name) {
    // A program that saves the file again may spell a count as 5e9 or 1.0.
    Number count = get(name, Number.class, "a whole number");
    if (count.longValue() < 0 || (double) count.longValue() != count.doubleValue()) {
      throw new Mismatch("\"" + name + "\" is not a count");
    }
    return count.longValue();
  }

  public int smallCount(String name) {
    long count = count(name);
    if (count > Integer.MAX_VALUE) {
      throw new Mismatch("\"" + name + "\" is too large");
    }
    return (int) count;
  }

  /** NaN for null. A field that is not there at all is a sign of damage. */
  double number(String name) {
    return values.containsKey(name) && !has(name)
        ? Double.NaN
        : get(name, Number.class, "a number").doubleValue();
  }

  double @Nullable [] numbersOrNull(String name) {
    if (!has(name)) {
      return null;
    }
    List<?> items = list(name);
    double[] numbers = new double[items.size()];
    for (int i = 0; i < numbers.length; i++) {
      Object item = items.get(i);
      numbers[i] = item == null ? Double.NaN : item(name, item, Number.class).doubleValue();
    }
    return numbers;
  }

  List<String> texts(String name) {
    return list(name).stream().map(item -> item(name, item, String.class)).toList();
  }

  public Fields object(String name) {
    return of(get(name, Map.class, "an object"), name);
  }

  List<Fields> objects(String name) {
    return list(name).stream().map(item -> of(item, "an item of \"" + name + "\"")).toList();
  }

  private List<?> list(String name) {
    return get(name, List.class, "a list");
  }

  private <T> T get(String name, Class<T> type, String kind) {
    Object value = values.get(name);
    if (value == null || !type.isInstance(value)) {
      throw new Mismatch("\"" + name + "\" is " + (value == null ? "missing" : "not " + kind));
    }
    return type.cast(value);
  }

  private static <T> T item(String name, @Nullable Object item, Class<T> type) {
    if (item == null || !type.isInstance(item)) {
      throw new Mismatch("\"" + name + "\" holds an item of the wrong type");
    }
    return type.cast(item);
  }
}
