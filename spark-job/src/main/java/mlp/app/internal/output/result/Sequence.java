package mlp.app.internal.output.result;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A lazy sequence that can be traversed many times, without holding all its items in memory. */
@FunctionalInterface
public interface Sequence<T> {
  void forEach(Consumer<T> action);

  default <R> Sequence<R> map(Function<T, R> function) {
    return action -> forEach(item -> action.accept(function.apply(item)));
  }

  /** The leading items, until their sizes have used up a budget. */
  default Sequence<T> takeWithin(long budget, ToLongFunction<T> size) {
    return action -> {
      long[] left = {budget};
      forEach(
          item -> {
            if (left[0] > 0) {
              left[0] -= size.applyAsLong(item);
              action.accept(item);
            }
          });
    };
  }

  /** Like {@link #forEach}, for an action that may throw IOException. */
  default void forEachChecked(Writing<T> action) throws IOException {
    try {
      forEach(
          item -> {
            try {
              action.write(item);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Writes one item. */
  @FunctionalInterface
  interface Writing<T> {
    void write(T item) throws IOException;
  }
}
