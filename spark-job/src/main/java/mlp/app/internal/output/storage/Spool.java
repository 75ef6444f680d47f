package mlp.app.internal.output.storage;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import mlp.app.internal.output.format.EntryFormat;
import mlp.app.internal.output.format.Json;
import mlp.app.internal.output.result.Entry;
import mlp.app.internal.output.result.Sequence;
import mlp.app.internal.store.StorageException;
import org.jspecify.annotations.Nullable;

/**
 * Takes groups of entries in any order and gives them back by position. The first few megabytes
 * stay in memory; the rest wait in a temporary file, at a cost of eight bytes a group.
 */
public final class Spool implements Sequence<Entry>, AutoCloseable {
  private static final long MEMORY_BYTES = 4 << 20;
  private static final long ENTRY_BYTES = 1500;
  private static final long SENSITIVITY_BYTES = 250;

  private final BitSet taken = new BitSet();
  private final Map<Integer, List<Entry>> inMemory = new HashMap<>();
  private long memoryBytes;
  private long[] offsets = new long[0];
  private @Nullable FileChannel file;

  /** The position after the last one taken. */
  public int end() {
    return taken.length();
  }

  public void put(int position, List<Entry> entries) {
    if (taken.get(position)) {
      throw new IllegalStateException("two results for position " + position);
    }
    if (memoryBytes < MEMORY_BYTES) {
      memoryBytes += entries.stream().mapToLong(Spool::bytes).sum();
      inMemory.put(position, List.copyOf(entries));
    } else {
      spill(position, entries);
    }
    taken.set(position);
  }

  private static long bytes(Entry entry) {
    double[] gradient = entry.answer().gradient();
    return ENTRY_BYTES
        + SENSITIVITY_BYTES * entry.answer().sensitivities().size()
        + (gradient == null ? 0 : 3L * Double.BYTES * gradient.length);
  }

  private void spill(int position, List<Entry> entries) {
    if (position >= offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * position + 1);
    }
    try {
      if (file == null) {
        // On Unix this unlinks the file at once, so even a killed run leaves nothing behind.
        file = FileChannel.open(Files.createTempFile("mlp", ".json"), READ, WRITE, DELETE_ON_CLOSE);
      }
      offsets[position] = file.size();
      Json.writeCompact(
          entries.stream().map(EntryFormat::toFields).toList(),
          Channels.newOutputStream(file.position(offsets[position])));
    } catch (IOException e) {
      throw failure("write", e);
    }
  }

  @Override
  public void forEach(Consumer<Entry> action) {
    if (taken.cardinality() < end()) {
      throw new IllegalStateException("no result for position " + taken.nextClearBit(0));
    }
    for (int position = 0; position < end(); position++) {
      List<Entry> entries = inMemory.get(position);
      if (entries != null) {
        entries.forEach(action);
      } else if (file != null) {
        read(file, offsets[position], action);
      }
    }
  }

  private static void read(FileChannel file, long offset, Consumer<Entry> action) {
    try (JsonParser json = Json.parser(Channels.newInputStream(file.position(offset)))) {
      json.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      json.nextToken();
      while (json.nextToken() == JsonToken.START_OBJECT) {
        action.accept(EntryFormat.fromTree(Json.read(json)));
      }
    } catch (IOException e) {
      throw failure("read", e);
    }
  }

  @Override
  public void close() {
    try {
      if (file != null) {
        file.close();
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
