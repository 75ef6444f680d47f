package mlp.app.internal.checkpoint;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import mlp.app.internal.store.Folder;
import mlp.app.internal.store.UserException;

/** The sole right to write to an output folder. It lapses by itself when its holder is killed. */
interface Lock extends AutoCloseable {
  /** Takes the lock, or throws {@link UserException} if a live run has it. */
  static Lock take(Folder out, Consumer<String> warnings) throws IOException {
    Optional<Path> file = out.localFile(Checkpoint.FOLDER + "/lock");
    Optional<Lock> system = file.isPresent() ? SystemLock.take(out, file.get()) : Optional.empty();
    return system.isPresent() ? system.get() : Lease.take(out, Lease.BEAT, warnings);
  }

  static UserException taken(Folder out) {
    return new UserException(
        "another run is writing to "
            + out.locate("")
            + "; wait for it to end, or choose another --out folder");
  }

  /** Throws if another run has taken over. */
  void check();

  @Override
  void close();
}
