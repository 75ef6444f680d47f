package mlp.app.internal.store;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A folder on this machine. */
record LocalFolder(Path root) implements Folder {
  static final String IS_A_FOLDER = "it is a folder";

  @Override
  public InputStream open(String name) throws IOException {
    if (Places.isRemote(name)) {
      return Folder.containing(name).open(Folder.nameOf(name));
    }
    Path file = Shipment.copyOf(resolve(name));
    if (Files.isDirectory(file)) {
      throw new FileSystemException(file.toString(), null, IS_A_FOLDER);
    }
    return Faults.open(locate(name), () -> Files.newInputStream(file));
  }

  @Override
  public boolean exists(String name) {
    return Places.isRemote(name)
        ? Folder.containing(name).exists(Folder.nameOf(name))
        : attributes(Shipment.copyOf(resolve(name))).isPresent();
  }

  /** Files.exists would take a network mount that is down for a missing file. */
  private static Optional<BasicFileAttributes> attributes(Path file) {
    try {
      return Optional.of(Files.readAttributes(file, BasicFileAttributes.class));
    } catch (IOException e) {
      if (Faults.isLasting(e)) {
        return Optional.empty();
      }
      throw StorageException.cannot("look for", file.toString(), e);
    }
  }

  @Override
  public void write(String name, Writer body) {
    Path draft = resolve(name).resolveSibling(Places.draftOf(Places.name(name)));
    try {
      createParent(draft);
      try {
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft), 1 << 16)) {
          body.writeTo(out);
        }
        try (FileChannel written = FileChannel.open(draft, WRITE)) {
          written.force(false);
        }
        Files.move(draft, resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw StorageException.cannot("write", locate(name), e);
    }
  }

  @Override
  public String locate(String name) {
    String place = Places.isRemote(name) ? name : resolve(name).toString();
    return place.isEmpty() ? "." : place;
  }

  @Override
  public List<String> list(String name) {
    if (attributes(resolve(name)).filter(BasicFileAttributes::isDirectory).isEmpty()) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(resolve(name))) {
      return files.map(file -> String.valueOf(file.getFileName())).sorted().toList();
    } catch (IOException e) {
      throw StorageException.cannot("list", locate(name), e);
    }
  }

  @Override
  public void delete(String name) {
    try {
      Files.deleteIfExists(resolve(name));
    } catch (IOException e) {
      throw StorageException.cannot("remove", locate(name), e);
    }
  }

  // Streams, not channels, here and below: an interrupt would close a channel for good.
  @Override
  public Appender create(String name) throws IOException {
    Path file = resolve(name);
    createParent(file);
    Files.newOutputStream(file, CREATE_NEW).close();
    FileOutputStream out = new FileOutputStream(file.toFile());
    return new Appender() {
      @Override
      public boolean append(byte[] bytes) throws IOException {
        out.write(bytes);
        out.getFD().sync();
        return true;
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }

  @Override
  public Reader openForSeeking(String name) throws IOException {
    RandomAccessFile in = new RandomAccessFile(resolve(name).toFile(), "r");
    return new Reader() {
      @Override
      public void read(long position, byte[] into) throws IOException {
        if (position + into.length > in.length()) {
          throw new EOFException(locate(name));
        }
        in.seek(position);
        in.readFully(into);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public Optional<Path> localFile(String name) {
    return Optional.of(resolve(name));
  }

  private Path resolve(String name) {
    return root.resolve(Places.localPath(name));
  }

  private static void createParent(Path file) throws IOException {
    Path parent = file.getParent();
    // The test lets the folder be a symbolic link, which createDirectories refuses on JDK 17.
    if (parent != null && !Files.isDirectory(parent)) {
      Files.createDirectories(parent);
    }
  }
}
