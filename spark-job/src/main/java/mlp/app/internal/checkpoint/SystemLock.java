package mlp.app.internal.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.StorageException;

/** The operating system's lock on a file. The file stays: removing it would let two runs in. */
final class SystemLock implements Lock {
  /** POSIX drops a process's lock when it closes any handle on the file, so we never open two. */
  private static final Set<Path> HELD = new HashSet<>();

  private final Path file;
  private final FileChannel channel;

  private SystemLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Returns nothing where the file system has no locks, as some network mounts do not. */
  static Optional<Lock> take(Folder out, Path name) throws IOException {
    Path folder = Objects.requireNonNull(name.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path file = folder.toRealPath().resolve(name.getFileName());
    synchronized (HELD) {
      if (HELD.contains(file)) {
        throw Lock.taken(out);
      }
      FileChannel channel = FileChannel.open(file, CREATE, WRITE);
      boolean ours;
      try {
        ours = channel.tryLock() != null;
      } catch (IOException e) {
        channel.close();
        return Optional.empty();
      }
      if (!ours) {
        channel.close();
        throw Lock.taken(out);
      }
      HELD.add(file);
      return Optional.of(new SystemLock(file, channel));
    }
  }

  @Override
  public void check() {
    // Nobody can take this lock from a live process.
  }

  @Override
  public void close() {
    synchronized (HELD) {
      try {
        if (channel.isOpen()) {
          HELD.remove(file);
          channel.close();
        }
      } catch (IOException e) {
        throw StorageException.cannot("unlock", file.toString(), e);
      }
    }
  }
}
