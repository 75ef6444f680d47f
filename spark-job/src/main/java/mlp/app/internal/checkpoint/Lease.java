package mlp.app.internal.checkpoint;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;

/**
 * A lock for file systems that have none, which needs no atomic create and no agreeing clocks.
 *
 * <p>Each run keeps an empty file named RUN.BEAT.STATE, and at every beat makes the next one before
 * it removes the last. A run holds the lease once it has seen no file but its own. It gives up when
 * a rival beats that holds the lease or sorts before it, and removes a file that stays too long.
 */
final class Lease implements Lock {
  static final Duration BEAT = Duration.ofSeconds(2);
  static final String FOLDER = Checkpoint.FOLDER + "/leases";
  private static final int MISSED_BEATS = 6;
  private static final String HOLDING = "holding";

  private final Folder out;
  private final String run = UUID.randomUUID().toString();
  private final Ticker ticker;
  private String state = "waiting";
  private long beats;
  private String current;
  private boolean closed;
  private volatile boolean lost;

  private Lease(Folder out, Duration beat) throws IOException {
    this.out = out;
    current = createNext();
    ticker = new Ticker("mlp-lease", beat, this::beat);
  }

  static Lock take(Folder out, Duration beat, Consumer<String> warnings) throws IOException {
    Lease lease = new Lease(out, beat);
    try {
      lease.outwaitRivals(beat, warnings);
      lease.hold();
      return lease;
    } catch (IOException | RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  private void outwaitRivals(Duration beat, Consumer<String> warnings) throws IOException {
    Duration patience = beat.multipliedBy(MISSED_BEATS);
    Map<String, Long> firstSeen = new HashMap<>();
    List<String> rivals = rivals();
    if (!rivals.isEmpty()) {
      warnings.accept(
          out.locate("")
              + " is leased to another run; waiting up to "
              + patience.toSeconds()
              + " s to see whether that is still alive");
    }
    for (List<String> atFirst = rivals; !rivals.isEmpty(); rivals = rivals()) {
      for (String rival : rivals) {
        if (!atFirst.contains(rival) && (rival.endsWith(HOLDING) || rival.compareTo(run) < 0)) {
          throw Lock.taken(out);
        }
        long since = firstSeen.computeIfAbsent(rival, unused -> System.nanoTime());
        if (System.nanoTime() - since > patience.toNanos()) {
          out.delete(FOLDER + "/" + rival);
        }
      }
      try {
        Thread.sleep(beat.toMillis() / 4);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted");
      }
    }
  }

  private List<String> rivals() {
    return out.list(FOLDER).stream().filter(name -> !name.startsWith(run)).toList();
  }

  private synchronized void hold() {
    state = HOLDING;
    beat();
    if (lost) {
      throw Lock.taken(out);
    }
  }

  private synchronized String createNext() throws IOException {
    String name = FOLDER + "/" + run + "." + beats++ + "." + state;
    out.create(name).close();
    return name;
  }

  private synchronized void beat() {
    if (closed || lost) {
      return;
    }
    try {
      // The new file comes first, so that a rival who removes the last one still sees this run.
      String last = current;
      current = createNext();
      lost = !out.exists(last);
      out.delete(lost ? current : last);
    } catch (IOException | StorageException e) {
      // A passing fault costs one beat. After a long one, a rival has removed the last file.
    }
  }

  @Override
  public void check() {
    if (lost) {
      String message =
          "this run was silent for too long, and another has taken over " + out.locate("");
      throw new StorageException(message, new IOException("the lease is gone"));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    ticker.close();
    try {
      out.delete(current);
    } catch (StorageException e) {
      // The lease then lapses by itself.
    }
  }
}
