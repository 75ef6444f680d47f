package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sections that state the generator: those of {@link #SECTIONS}. */
public record ProcessSpec(KeyValues values) implements Serializable {
  public static final List<String> SECTIONS = List.of("process", "jumps", "domain", "nonlocal");

  /** Standard Brownian motion on the whole space. */
  public static final ProcessSpec DEFAULT = new ProcessSpec(KeyValues.NONE);

  /** The Euler steps of the classic scheme, which has no tolerance to choose them by. */
  public static final int CLASSIC_STEPS = 20;

  /** The values of {@code process.type}. */
  public enum Type {
    BROWNIAN,
    GEOMETRIC,
    ORNSTEIN_UHLENBECK,
    EULER
  }

  /** The values of {@code domain.boundary}. */
  public enum Boundary {
    ABSORBING,
    REFLECTING
  }

  public ProcessSpec with(Key key, @Nullable Object value) {
    return new ProcessSpec(values.with(key, value));
  }

  public Type type() {
    return values.required(Key.TYPE, Type.class);
  }

  /** The value of a key that has a default, or that {@link #has} found. */
  public Input input(Key key) {
    return values.required(key, Input.class);
  }

  public boolean has(Key key) {
    return values.get(key) != null;
  }

  public boolean isOn(Key flag) {
    return values.required(flag, Boolean.class);
  }

  public @Nullable Boundary boundary() {
    return values.optional(Key.BOUNDARY, Boundary.class);
  }

  /** Refuses a section that lacks a key which it needs. */
  public void requireWholeSections() {
    for (Key given : values.given().keySet()) {
      for (Key key : Key.in(given.section())) {
        if (key.use() == Use.REQUIRED && !has(key)) {
          throw key.error("is missing, but " + given.path() + " is set");
        }
      }
    }
  }
}
