package mlp.app.internal.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** A disk or a cluster failed, and a retry may succeed. The message is all that the user sees. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public StorageException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Says "cannot ACTION PLACE: REASON". */
  public static StorageException cannot(String action, String place, IOException cause) {
    return new StorageException("cannot " + action + " " + place + ": " + reason(cause), cause);
  }

  /** What to throw while nothing has been done: bad input, if no retry can cure the fault. */
  public RuntimeException beforeAnyWork() {
    return Faults.isLasting(this) ? new UserException(String.valueOf(getMessage())) : this;
  }

  /**
   * The cause in one line. NIO's messages are often a bare path, Hadoop's hold stack traces, and
   * S3A's repeat themselves after a wide gap.
   */
  public static String reason(Exception failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof FileAlreadyExistsException clash) {
      return "the file " + clash.getFile() + " is in the way";
    }
    String message =
        failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
    return message == null || message.isBlank()
        ? failure.getClass().getSimpleName()
        : message.strip().lines().findFirst().orElseThrow().replaceFirst(": {4}.*", "");
  }
}
