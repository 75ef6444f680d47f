package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sections that say what happens between the point and T.
 *
 * @param values the keys of {@link #SECTIONS}
 * @param events the keys of each {@code [[events]]}
 */
public record ProcessSpec(KeyValues values, List<KeyValues> events) implements Serializable {
  public static final List<String> SECTIONS =
      List.of("process", "jumps", "domain", "nonlocal", "exercise");

  /** Standard Brownian motion on the whole space. */
  public static final ProcessSpec DEFAULT = new ProcessSpec(KeyValues.NONE, List.of());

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

  /** The values of {@code exercise.side}. */
  public enum Side {
    HOLDER,
    ISSUER
  }

  /** Walls of both kinds. Each side has one kind for all coordinates, or one for each. */
  public record Sides(List<Boundary> lower, List<Boundary> upper) implements Serializable {
    /** What {@code domain.boundary} holds: the one kind, if there is no other. */
    public Object simplest() {
      return lower.size() == 1 && lower.equals(upper) ? lower.get(0) : this;
    }

    public boolean has(Boundary kind) {
      return lower.contains(kind) || upper.contains(kind);
    }

    /** Null if the job has no walls. */
    static @Nullable Sides of(KeyValues values) {
      return values.get(Key.BOUNDARY) instanceof Boundary kind
          ? new Sides(List.of(kind), List.of(kind))
          : values.optional(Key.BOUNDARY, Sides.class);
    }
  }

  public ProcessSpec with(Key key, @Nullable Object value) {
    return new ProcessSpec(values.with(key, value), events);
  }

  /** Such as "events[1]" for the index 0. */
  public static String nameOfEvent(int index) {
    return "events[" + (index + 1) + "]";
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

  public @Nullable Sides boundary() {
    return Sides.of(values);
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
