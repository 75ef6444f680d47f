package mlp.app.internal.spark;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import mlp.internal.engine.Batch;
import mlp.internal.engine.Engine;
import org.jspecify.annotations.Nullable;

/**
 * Runs tasks on threads, and starts local Spark only for a run that lasts. The threads work on
 * while it starts, and it then takes every task that they have not begun.
 */
public final class DeferredEngine implements Engine, AutoCloseable {
  private static final long POLL_MILLIS = 20;

  /** In place of an output: this very array says that the task is left to Spark. */
  private static final byte[] LEFT = new byte[0];

  private final Engine threads;
  private final long due;
  private final Supplier<SparkEngine> starter;
  private final Consumer<String> warnings;
  private final BooleanSupplier interrupted;

  /** Null until Spark is due. */
  private @Nullable CompletableFuture<Void> start;

  private volatile @Nullable SparkEngine spark;

  /**
   * The delay counts from now.
   *
   * @param warnings hears if Spark cannot start, in which case the threads finish the run
   * @param interrupted once it is true, closing does not wait for a start that is under way
   */
  public DeferredEngine(
      Engine threads,
      Duration delay,
      Supplier<SparkEngine> starter,
      Consumer<String> warnings,
      BooleanSupplier interrupted) {
    this.threads = threads;
    this.due = System.nanoTime() + delay.toNanos();
    this.starter = starter;
    this.warnings = warnings;
    this.interrupted = interrupted;
  }

  @Override
  public int cores() {
    return present().cores();
  }

  @Override
  public long maxOutputBytes() {
    return present().maxOutputBytes();
  }

  private Engine present() {
    SparkEngine started = spark;
    return started != null ? started : threads;
  }

  @Override
  public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
    SparkEngine started = spark;
    if (started != null) {
      started.run(batch, description, sink, stop);
      return;
    }
    List<Integer> left = new ArrayList<>();
    threads.run(
        new Until(batch, () -> spark != null),
        description,
        (task, output) -> {
          if (output == LEFT) {
            left.add(task);
          } else {
            sink.accept(task, output);
          }
        },
        () -> {
          startIfDue();
          return stop.getAsBoolean();
        });
    if (!left.isEmpty()) {
      int[] rest = left.stream().mapToInt(Integer::intValue).sorted().toArray();
      present()
          .run(
              new Part(batch, rest),
              description,
              (task, output) -> sink.accept(rest[task], output),
              stop);
    }
  }

  private void startIfDue() {
    if (start == null && System.nanoTime() - due >= 0) {
      start = CompletableFuture.runAsync(this::startSpark, DeferredEngine::inBackground);
    }
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "mlp-spark-start");
    thread.setDaemon(true);
    thread.start();
  }

  private void startSpark() {
    try {
      spark = starter.get();
    } catch (RuntimeException | LinkageError e) {
      if (!interrupted.getAsBoolean()) {
        warnings.accept("the run goes on without Spark: " + e.getMessage());
      }
    }
  }

  /** A start that is under way may end first, or Spark would leave its temporary files behind. */
  @Override
  public void close() {
    while (start != null && !start.isDone() && !interrupted.getAsBoolean()) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(POLL_MILLIS));
    }
    SparkEngine started = spark;
    if (started != null) {
      started.close();
    }
  }

  /** Leaves the tasks that begin after some event. It stays in this JVM. */
  private record Until(Batch whole, BooleanSupplier over) implements Batch {
    @Override
    public int tasks() {
      return whole.tasks();
    }

    @Override
    public byte[] run(int task, BooleanSupplier cancelled) {
      return over.getAsBoolean() ? LEFT : whole.run(task, cancelled);
    }
  }

  /** Some tasks of a batch, numbered anew. */
  private record Part(Batch whole, int[] numbers) implements Batch {
    @Override
    public int tasks() {
      return numbers.length;
    }

    @Override
    public byte[] run(int task, BooleanSupplier cancelled) {
      return whole.run(numbers[task], cancelled);
    }
  }
}
