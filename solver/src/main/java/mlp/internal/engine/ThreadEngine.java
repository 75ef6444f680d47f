package mlp.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Runs tasks on threads of this JVM, which live for one batch. */
public final class ThreadEngine implements Engine {
  private static final long POLL_MILLIS = 20;

  private final int threads;

  public ThreadEngine(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + threads);
    }
    this.threads = threads;
  }

  @Override
  public int cores() {
    return threads;
  }

  @Override
  public long maxOutputBytes() {
    return Runtime.getRuntime().maxMemory() / 8;
  }

  @Override
  public void run(Batch batch, String description, Sink sink, BooleanSupplier stop) {
    AtomicInteger next = new AtomicInteger();
    AtomicBoolean cancelled = new AtomicBoolean();
    BlockingQueue<Consumer<Sink>> deliveries = new LinkedBlockingQueue<>();
    List<Thread> workers = new ArrayList<>();
    try {
      while (workers.size() < Math.min(threads, batch.tasks())) {
        Thread worker = new Thread(() -> work(batch, next, cancelled, deliveries), "mlp-worker");
        worker.setDaemon(true);
        worker.start();
        workers.add(worker);
      }
      for (int received = 0; received < batch.tasks() && !stop.getAsBoolean(); ) {
        Consumer<Sink> delivery = deliveries.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (delivery != null) {
          delivery.accept(sink);
          received++;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the thread was interrupted");
    } finally {
      cancelled.set(true);
    }
  }

  private static void work(
      Batch batch,
      AtomicInteger next,
      AtomicBoolean cancelled,
      BlockingQueue<Consumer<Sink>> deliveries) {
    try {
      while (!cancelled.get()) {
        int task = next.getAndIncrement();
        if (task >= batch.tasks()) {
          return;
        }
        byte[] output = batch.run(task, cancelled::get);
        deliveries.add(sink -> sink.accept(task, output));
      }
    } catch (RuntimeException | Error e) {
      deliveries.add(
          sink -> {
            throw e;
          });
    }
  }
}
