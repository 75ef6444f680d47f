package mlp.app.internal.checkpoint;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;
import mlp.internal.spec.Fingerprint;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Finds values in segments. Whatever cannot be read is reported once and counts as missing. */
final class SegmentReader implements AutoCloseable {
  private static final int OFFSET_BITS = 36;
  private static final int MOST_OPEN_FILES = 8;
  private static final String ASIDE = ".damaged";
  private static final String DAMAGED = "is torn or damaged";

  private final Folder out;
  private final Consumer<String> warnings;
  private final Index index = new Index();
  private final List<SegmentName> segments = new ArrayList<>();
  private final Set<SegmentName> reported = new HashSet<>();
  private final Map<SegmentName, Folder.Reader> open = new LinkedHashMap<>();

  SegmentReader(Folder out, Consumer<String> warnings) {
    this.out = out;
    this.warnings = warnings;
  }

  /** Indexes a segment up to its end or its first damaged header, and cuts it off there. */
  void scan(SegmentName segment) {
    long offset = 0;
    try (InputStream in = new BufferedInputStream(out.open(segment.path()), 1 << 16)) {
      while (true) {
        byte[] bytes = in.readNBytes(RecordHeader.BYTES);
        if (bytes.length == 0) {
          return;
        }
        RecordHeader header = RecordHeader.decode(bytes);
        if (header == null || !skip(in, header.length())) {
          break;
        }
        add(header.key(), segment, offset);
        offset += RecordHeader.BYTES + (long) header.length();
      }
    } catch (IOException | StorageException e) {
      reportUnreadable(segment, e); // The file may be sound, so it stays as it is.
      return;
    }
    setAside(segment, offset);
  }

  /** Returns false if the file ends first. */
  private static boolean skip(InputStream in, int bytes) throws IOException {
    try {
      in.skipNBytes(bytes);
      return true;
    } catch (EOFException e) {
      return false;
    }
  }

  /** Keeps a copy, then the whole records alone. Each step is atomic, so a kill loses nothing. */
  private void setAside(SegmentName segment, long soundBytes) {
    String aside = segment.path() + ASIDE;
    try {
      copy(segment.path(), aside, Long.MAX_VALUE);
      copy(aside, segment.path(), soundBytes);
      warnings.accept(
          out.locate(segment.path())
              + (" is torn or damaged, and is set aside as " + Folder.nameOf(aside))
              + "; its whole records are kept, and the work lost there is done again");
    } catch (StorageException e) {
      report(segment, DAMAGED);
    }
  }

  private void copy(String from, String to, long mostBytes) {
    out.write(
        to,
        file -> {
          try (InputStream in = out.open(from)) {
            IOUtils.copyLarge(in, file, 0, mostBytes);
          }
        });
  }

  /** Notes where a record starts. A later one replaces an earlier one, which may be damaged. */
  void add(Fingerprint key, SegmentName segment, long offset) {
    if (segments.isEmpty() || !segments.get(segments.size() - 1).equals(segment)) {
      segments.add(segment);
    }
    // HDFS shows a reader only the length that the file had when it was opened.
    release(segment);
    index.put(key.high(), ((long) segments.size() << OFFSET_BITS) | offset);
  }

  @Nullable SegmentName segmentOf(Fingerprint key) {
    long place = index.get(key.high());
    return place == Index.ABSENT ? null : segmentAt(place);
  }

  private SegmentName segmentAt(long place) {
    return segments.get((int) (place >>> OFFSET_BITS) - 1);
  }

  byte @Nullable [] get(Fingerprint key) {
    long place = index.get(key.high());
    if (place == Index.ABSENT) {
      return null;
    }
    SegmentName segment = segmentAt(place);
    long offset = place & ((1L << OFFSET_BITS) - 1);
    try {
      Folder.Reader file = file(segment);
      byte[] bytes = new byte[RecordHeader.BYTES];
      file.read(offset, bytes);
      RecordHeader header = RecordHeader.decode(bytes);
      if (header != null) {
        if (!header.key().equals(key)) {
          return null;
        }
        byte[] value = new byte[header.length()];
        file.read(offset + RecordHeader.BYTES, value);
        if (header.equals(RecordHeader.of(key, value))) {
          return value;
        }
      }
    } catch (IOException e) {
      release(segment);
      reportUnreadable(segment, e);
    }
    report(segment, DAMAGED);
    return null;
  }

  private Folder.Reader file(SegmentName segment) throws IOException {
    Folder.Reader file = open.get(segment);
    if (file == null) {
      if (open.size() == MOST_OPEN_FILES) {
        release(open.keySet().iterator().next());
      }
      file = out.openForSeeking(segment.path());
      open.put(segment, file);
    }
    return file;
  }

  private void release(SegmentName segment) {
    Folder.Reader file = open.remove(segment);
    if (file != null) {
      try {
        file.close();
      } catch (IOException e) {
        reportUnreadable(segment, e);
      }
    }
  }

  private void reportUnreadable(SegmentName segment, Exception failure) {
    Exception cause =
        failure instanceof StorageException && failure.getCause() instanceof IOException io
            ? io
            : failure;
    report(segment, "cannot be read (" + StorageException.reason(cause) + ")");
  }

  private void report(SegmentName segment, String fault) {
    if (reported.add(segment)) {
      warnings.accept(
          out.locate(segment.path()) + " " + fault + "; the work lost there is done again");
    }
  }

  @Override
  public void close() {
    List.copyOf(open.keySet()).forEach(this::release);
  }
}
