package mlp.internal.engine;

import java.io.Serializable;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Numbered tasks without side effects, so that any may run twice, and many at once. */
public interface Batch extends Serializable {
  int tasks();

  /**
   * Runs one task. A numerical failure is part of the output, not an exception.
   *
   * @param cancelled polled every few milliseconds; once it is true the task throws {@link
   *     java.util.concurrent.CancellationException}
   */
  byte[] run(int task, BooleanSupplier cancelled);

  /** Throws as {@link #run} must, whenever it is called. */
  static Runnable checking(BooleanSupplier cancelled) {
    return () -> {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
    };
  }
}
