package mlp.internal.model;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * What has been worked out from one equation, for all the models that have it. Those may start at
 * different points, so a value must read no more of a case than its {@link Statement} is known by.
 * Many threads use a value at once.
 */
public final class Memo {
  private final Map<Object, Object> values = new ConcurrentHashMap<>();

  /** The equations that transforms have made of this one, each with its own memo. */
  private final Map<Semilinear, Memo> rewritings =
      Collections.synchronizedMap(new IdentityHashMap<>());

  Memo() {}

  /** Two threads may both make a value, but they get the same one. */
  public <T> T once(Object key, Class<T> type, Supplier<T> maker) {
    Object value = values.get(key);
    if (value == null) {
      T made = maker.get();
      value = Objects.requireNonNullElse(values.putIfAbsent(key, made), made);
    }
    return type.cast(value);
  }

  /** Lets all models that are rewritten to this equation share what is compiled of it. */
  public Semilinear share(Semilinear made) {
    rewritings.putIfAbsent(made, new Memo());
    return made;
  }

  Memo after(Semilinear made) {
    Memo shared = rewritings.get(made);
    return shared != null ? shared : new Memo();
  }
}
