package mlp.app.internal.spark;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Collections;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import mlp.app.internal.store.StorageException;
import mlp.internal.engine.Batch;
import mlp.internal.engine.Engine;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.ShutdownHookManager;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * One batch on its way through Spark. A thread of its own waits for the job, which leaves the
 * caller free to take outputs, and leaves the caller's job group and description as they were.
 *
 * <p>Spark reports each partition once, however often retries and speculation ran it.
 */
final class SparkJob implements AutoCloseable {
  private static final ClassTag<byte[]> BYTES = ClassTag$.MODULE$.apply(byte[].class);
  private static final long POLL_MILLIS = 50;
  private static final int CANCEL_ATTEMPTS = 20;

  private final SparkContext context;
  private final int tasks;
  private final String tag = "mlp-" + UUID.randomUUID();
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();
  private final Thread waiter;
  private int delivered;

  private sealed interface Event {}

  private record Output(int task, byte[] bytes) implements Event {}

  private record Failure(Throwable cause) implements Event {}

  private SparkJob(SparkContext context, Batch batch, String description) {
    this.context = context;
    tasks = batch.tasks();
    byte[] encoded = BatchTask.encode(batch);
    waiter = new Thread(() -> runAndWait(encoded, description), "mlp-spark-job");
    waiter.setDaemon(true);
    waiter.setUncaughtExceptionHandler((thread, cause) -> events.add(new Failure(cause)));
  }

  static SparkJob submit(SparkContext context, Batch batch, String description) {
    SparkJob job = new SparkJob(context, batch, description);
    job.waiter.start();
    return job;
  }

  private void runAndWait(byte[] encoded, String description) {
    context.setJobDescription(description);
    context.setCallSite("mlp");
    context.addJobTag(tag);
    Broadcast<byte[]> batch = context.broadcast(encoded, BYTES);
    try {
      context.runJob(
          // Not range(): Spark would parse its own bytecode to clean that method's closure.
          JavaSparkContext.fromSparkContext(context)
              .parallelize(Collections.<Object>nCopies(tasks, 0), tasks)
              .rdd(),
          new BatchTask(batch),
          new AbstractFunction2<Object, byte[], BoxedUnit>() {
            @Override
            public BoxedUnit apply(Object task, byte[] output) {
              events.add(new Output((Integer) task, output));
              return BoxedUnit.UNIT;
            }
          },
          BYTES);
    } finally {
      if (!context.isStopped()) {
        batch.destroy();
      }
    }
  }

  /** Hands over outputs until all have come or {@code stop} is true. */
  void drainTo(Engine.Sink sink, BooleanSupplier stop) {
    try {
      while (delivered < tasks && !stop.getAsBoolean()) {
        Event event = events.poll(POLL_MILLIS, MILLISECONDS);
        if (event instanceof Output output) {
          delivered++;
          sink.accept(output.task(), output.bytes());
        } else if (event instanceof Failure failure) {
          throw explain(failure.cause());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }

  private static RuntimeException explain(Throwable cause) {
    // After Ctrl-C, Spark's own shutdown hook may end the job before the run hears of it.
    if (ShutdownHookManager.inShutdown()) {
      return new CancellationException("the JVM is shutting down");
    }
    String reason = cause instanceof Exception e ? StorageException.reason(e) : cause.toString();
    return new StorageException("Spark gave up: " + reason, cause);
  }

  /** Cancels whatever has not been delivered. */
  @Override
  public void close() {
    // More than once, since a cancellation that overtakes the job's submission is lost.
    for (int attempt = 0; attempt < CANCEL_ATTEMPTS && isRunning(); attempt++) {
      context.cancelJobsWithTag(tag);
      boolean interrupted = Thread.interrupted();
      try {
        waiter.join(POLL_MILLIS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private boolean isRunning() {
    return delivered < tasks && waiter.isAlive() && !context.isStopped();
  }
}
