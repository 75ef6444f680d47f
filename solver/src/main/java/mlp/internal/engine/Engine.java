package mlp.internal.engine;

import java.util.function.BooleanSupplier;

/** Runs tasks somewhere. It decides where and when, and never what they compute. */
public interface Engine {
  /** How many tasks can run at once, as far as is known now. */
  int cores();

  /** The most that the outputs of one batch may hold together. */
  long maxOutputBytes();

  /**
   * Runs every task of a batch, starting them in order.
   *
   * @param description says what the batch is, for a cluster's user interface
   * @param sink gets each output once, as soon as it is ready, on the calling thread; if it throws,
   *     the tasks are cancelled
   * @param stop polled at least ten times a second on the calling thread; once it is true the tasks
   *     are cancelled and the call returns
   */
  void run(Batch batch, String description, Sink sink, BooleanSupplier stop);

  /** Receives the outputs of a batch. */
  @FunctionalInterface
  interface Sink {
    void accept(int task, byte[] output);
  }
}
