package mlp.app.internal.output;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import mlp.app.internal.store.StorageException;
import org.jspecify.annotations.Nullable;

/** Entries in order: the first few megabytes in memory, the rest in a temporary file. */
final class Spool implements Sequence<Entry>, AutoCloseable {
  private static final long MEMORY_BYTES = 8 << 20;
  private static final long ENTRY_BYTES = 1500;

  private final List<Entry> head = new ArrayList<>();
  private long headBytes;
  private @Nullable FileChannel tail;

  void add(Entry entry) {
    if (headBytes < MEMORY_BYTES) {
      double[] gradient = entry.answer().gradient();
      headBytes += ENTRY_BYTES + (gradient == null ? 0 : 3L * Double.BYTES * gradient.length);
      head.add(entry);
      return;
    }
    try {
      if (tail == null) {
        // On Unix this unlinks the file at once, so even a killed run leaves nothing behind.
        tail = FileChannel.open(Files.createTempFile("mlp", ".json"), READ, WRITE, DELETE_ON_CLOSE);
      }
      Json.writeCompact(
          EntryFormat.toFields(entry), Channels.newOutputStream(tail.position(tail.size())));
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  @Override
  public void forEach(Consumer<Entry> action) {
    head.forEach(action);
    if (tail == null) {
      return;
    }
    try (JsonParser json = Json.parser(Channels.newInputStream(tail.position(0)))) {
      json.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      while (json.nextToken() != null) {
        action.accept(EntryFormat.fromTree(Json.read(json)));
      }
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void close() {
    try {
      if (tail != null) {
        tail.close();
      }
    } catch (IOException e) {
      throw failure("remove", e);
    }
  }

  private static StorageException failure(String action, IOException cause) {
    return StorageException.cannot(
        action, "a temporary file in " + System.getProperty("java.io.tmpdir"), cause);
  }
}
