package mlp.app.internal.checkpoint;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;
import mlp.internal.cache.Cache;
import mlp.internal.spec.Fingerprint;
import org.jspecify.annotations.Nullable;

/** A cache in append-only segments. A run starts its own and never adds to an older one. */
final class Journal implements Cache, AutoCloseable {
  private static final Duration FLUSH_PERIOD = Duration.ofSeconds(2);
  private static final int MOST_PENDING_BYTES = 4 << 20;

  /** Bounds what one damaged header can hide. */
  private static final long SEGMENT_BYTES = 64 << 20;

  private final Folder out;
  private final SegmentReader reader;
  private final Map<Fingerprint, byte[]> pending = new LinkedHashMap<>();
  private final Ticker ticker;
  private final int lastOfEarlierRuns;
  private long pendingBytes;
  private SegmentName segment;
  private long segmentBytes;
  private Folder.@Nullable Appender appender;

  /** The first failed write, which ends the journal; it may have been the timer's. */
  private @Nullable IOException failure;

  Journal(Folder out, int stream, Fingerprint job, Consumer<String> warnings) {
    this.out = out;
    reader = new SegmentReader(out, warnings);
    List<SegmentName> stored = SegmentName.in(out);
    // Work that a later stream has changed has another key, so older segments are safe to read.
    stored.stream().filter(name -> name.stream() <= stream).forEach(reader::scan);
    lastOfEarlierRuns = stored.stream().mapToInt(SegmentName::number).max().orElse(0);
    segment = new SegmentName(lastOfEarlierRuns + 1, stream, job.toString());
    ticker = new Ticker("mlp-checkpoint", FLUSH_PERIOD, this::writePending);
  }

  @Override
  public synchronized byte @Nullable [] get(Fingerprint key) {
    byte[] value = pending.get(key);
    return value != null ? value.clone() : reader.get(key);
  }

  @Override
  public synchronized void put(Fingerprint key, byte[] value) {
    pending.put(key, value.clone());
    pendingBytes += RecordHeader.BYTES + (long) value.length;
    if (pendingBytes >= MOST_PENDING_BYTES) {
      writePending();
    }
    throwIfFailed();
  }

  @Override
  public synchronized boolean isFromThisRun(Fingerprint key) {
    SegmentName holder = reader.segmentOf(key);
    return pending.containsKey(key) || (holder != null && holder.number() > lastOfEarlierRuns);
  }

  synchronized void flush() {
    writePending();
    endSegment();
    throwIfFailed();
  }

  private synchronized void writePending() {
    if (pending.isEmpty() || failure != null) {
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pending.forEach(
        (key, value) -> {
          bytes.writeBytes(RecordHeader.of(key, value).encode());
          bytes.writeBytes(value);
        });
    try {
      if (appender == null) {
        appender = out.create(segment.path());
      }
      boolean stillOpen = appender.append(bytes.toByteArray());
      pending.forEach(
          (key, value) -> {
            reader.add(key, segment, segmentBytes);
            segmentBytes += RecordHeader.BYTES + (long) value.length;
          });
      pending.clear();
      pendingBytes = 0;
      if (!stillOpen || segmentBytes >= SEGMENT_BYTES) {
        endSegment();
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  private void endSegment() {
    if (appender == null) {
      return;
    }
    try {
      appender.close();
    } catch (IOException e) {
      failure = failure == null ? e : failure;
    }
    appender = null;
    segment = segment.next();
    segmentBytes = 0;
  }

  private void throwIfFailed() {
    if (failure != null) {
      throw new StorageException(
          "cannot write the checkpoint in "
              + out.locate(Checkpoint.FOLDER)
              + ": "
              + StorageException.reason(failure)
              + "; once that is mended, the same command goes on from the work saved so far",
          failure);
    }
  }

  @Override
  public synchronized void close() {
    ticker.close();
    try (reader) {
      flush();
    }
  }
}
