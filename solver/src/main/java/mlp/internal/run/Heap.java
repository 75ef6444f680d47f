package mlp.internal.run;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import mlp.internal.spec.SpecException;
import mlp.internal.transform.Candidate;

/** The room that a JVM has for preparations. It decides whether and when one runs, never how. */
final class Heap {
  static final Heap OF_THIS_JVM = new Heap(Runtime.getRuntime().maxMemory());

  private static final int MEGABYTE = 1 << 20;

  /** Measured: the parallel collector gives up when live data fill more than about this part. */
  private static final double USABLE = 0.9;

  /** That collector keeps a ninth of -Xmx for survivors, which maxMemory leaves out. */
  private static final double OPTION_OVER_MAX_MEMORY = 9.0 / 8;

  /** As often as the engines poll. */
  private static final long POLL_MILLIS = 20;

  private final int megabytes;
  private final Semaphore free;

  Heap(long maxBytes) {
    this.megabytes = (int) (USABLE * (double) maxBytes / MEGABYTE);
    this.free = new Semaphore(megabytes);
  }

  boolean holds(double bytes) {
    return bytes / MEGABYTE <= megabytes;
  }

  /** Refuses a preparation that cannot fit, under its key in a section such as "method.". */
  void require(double bytes, Candidate.Words words, String section) {
    if (!holds(bytes)) {
      long needed = (long) Math.ceil(bytes / MEGABYTE);
      long heap = (long) Math.ceil((double) needed / USABLE * OPTION_OVER_MAX_MEMORY);
      throw new SpecException(
          section + words.key(),
          (words.activity() + " needs " + needed + " MB of memory, above the limit of ")
              + (megabytes + " MB here; use a heap of at least " + heap + " MB, or set ")
              + (section + words.key() + " = \"off\""));
    }
  }

  /** Waits until other preparations, cancelled ones included, have left room for this one. */
  byte[] within(double bytes, Runnable checkCancelled, Supplier<byte[]> preparation) {
    int wanted = (int) Math.min(megabytes, bytes / MEGABYTE);
    try {
      while (!free.tryAcquire(wanted, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        checkCancelled.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the thread was interrupted");
    }
    try {
      return preparation.get();
    } finally {
      free.release(wanted);
    }
  }
}
