package mlp.app.internal.store;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A folder, which need not exist yet. Plain paths and {@code file:} URIs load no Hadoop class.
 *
 * <p>A name is relative to the folder and may hold slashes. Methods that declare no IOException
 * throw {@link StorageException} instead.
 */
public interface Folder {
  static Folder at(String pathOrUri) {
    return Places.isRemote(pathOrUri)
        ? HadoopFolder.at(pathOrUri)
        : new LocalFolder(Shipment.anchor(Places.localPath(pathOrUri)));
  }

  static Folder containing(String fileOrUri) {
    return at(Places.parent(fileOrUri));
  }

  /** The last part of a path or URI. */
  static String nameOf(String fileOrUri) {
    return Places.name(fileOrUri);
  }

  /**
   * Opens a file, whose name may also be absolute or a URI.
   *
   * @throws java.nio.file.NoSuchFileException if it is missing, on every file system
   * @throws StorageException for an outage, also while the stream is read, so that an IOException
   *     always means a fault that no retry can cure
   */
  InputStream open(String name) throws IOException;

  boolean exists(String name);

  /** Creates or replaces a file and its folders. Readers never see a part of it. */
  void write(String name, Writer body);

  /** The place of a file, for messages; of the folder itself if the name is empty. */
  String locate(String name);

  /** The sorted names in a subfolder; none if it is missing. */
  List<String> list(String name);

  /** Removes a file if it is there. */
  void delete(String name);

  /** Starts a file that does not exist yet. */
  Appender create(String name) throws IOException;

  Reader openForSeeking(String name) throws IOException;

  /** The file on this machine, unless Hadoop stands in between. */
  Optional<Path> localFile(String name);

  /** What killed runs left in a subfolder while they were writing. */
  default List<String> drafts(String name) {
    return list(name).stream()
        .filter(Places::isDraft)
        .map(draft -> name.isEmpty() ? draft : name + "/" + draft)
        .toList();
  }

  /** Writes the content of a file. It may close the stream. */
  @FunctionalInterface
  interface Writer {
    void writeTo(OutputStream out) throws IOException;
  }

  /** A file that only grows. */
  interface Appender extends Closeable {
    /**
     * Adds bytes that will outlive this process.
     *
     * @return false if that took closing the file, as on an object store
     */
    boolean append(byte[] bytes) throws IOException;
  }

  /** A file read at any position. */
  interface Reader extends Closeable {
    /** Fills the array, or throws EOFException. */
    void read(long position, byte[] into) throws IOException;
  }
}
