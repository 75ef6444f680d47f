package mlp.app.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.server.namenode.SafeModeException;
import org.apache.hadoop.security.AccessControlException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What goes wrong with storage that is not a local disk. */
class RemoteFaultsTest {
  @TempDir Path scratch;

  private static RuntimeException atTheStart(IOException fault) {
    return StorageException.cannot("read", "there", fault).beforeAnyWork();
  }

  @Test
  void onlyWhatNoRetryCanCureIsBadInput() throws IOException {
    Path belowAFile = Files.createFile(scratch.resolve("file")).resolve("a/b");
    assertThat(
            List.of(
                new AccessDeniedException("a"),
                new FileSystemException("a", null, "Read-only file system"),
                new FileSystemException(belowAFile.toString(), null, "Ist kein Verzeichnis"),
                new IOException("a call failed", new AccessControlException("no ticket"))))
        .allMatch(fault -> atTheStart(fault) instanceof UserException);
    assertThat(
            List.of(
                new ConnectException("Connection refused"),
                new UnknownHostException("namenode"),
                new SafeModeException("Name node is in safe mode"),
                new IOException("No space left on device"),
                new FileSystemException("a", null, "Stale file handle")))
        .allMatch(fault -> atTheStart(fault) instanceof StorageException);
  }

  @Test
  void anOutageInTheMiddleOfAFileIsNoIoException() throws IOException {
    InputStream broken =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw new IOException("Connection reset");
          }
        };
    try (InputStream in = Faults.open("job.toml", () -> broken)) {
      assertThatThrownBy(in::readAllBytes)
          .isInstanceOf(StorageException.class)
          .hasMessage("cannot read job.toml: Connection reset");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "s3a://bucket/a, hadoop-aws:3.3.4 .*com.amazonaws:aws-java-sdk-bundle.*MLP_CLASSPATH",
    "s3://bucket/a, as s3a://",
    "abfss://box@account/a, hadoop-azure:3.3.4",
    "gs://bucket/a, gcs-connector",
    "hdfs:///a, no host"
  })
  void aMissingConnectorOrHostIsNamed(String uri, String advice) {
    assertThatThrownBy(() -> Folder.at(uri))
        .isInstanceOf(UserException.class)
        .hasMessageFindingMatch(advice)
        .hasMessageNotContaining("Exception");
  }

  @Test
  void anObjectIsReplacedByOneUploadOrNotAtAll() throws IOException {
    Folder folder = on(new Store(true));
    folder.write("a", out -> out.write('1'));
    folder.write("a", out -> out.write('2'));
    Folder.Writer failing =
        out -> {
          try (out) {
            out.write('3');
            throw new IOException("the spool is gone");
          }
        };
    assertThatThrownBy(() -> folder.write("a", failing)).hasMessageContaining("spool");
    assertThat(scratch.resolve("a")).hasContent("2");
  }

  @Test
  void aDraftIsKeptWhileItIsTheOnlyCopy() throws IOException {
    Files.writeString(scratch.resolve("a"), "1");
    Folder folder = on(new Store(false));
    assertThatThrownBy(() -> folder.write("a", out -> out.write('2')))
        .isInstanceOf(StorageException.class);
    assertThat(folder.drafts("")).hasSize(1);
    assertThat(scratch.resolve(folder.drafts("").get(0))).hasContent("2");
  }

  private Folder on(Store store) {
    store.setConf(new Configuration(false));
    return new HadoopFolder(store, new org.apache.hadoop.fs.Path(scratch.toString()));
  }

  /** An object store that goes down at any rename. */
  private static final class Store extends RawLocalFileSystem {
    private final boolean abortable;

    Store(boolean abortable) {
      this.abortable = abortable;
    }

    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public boolean hasPathCapability(org.apache.hadoop.fs.Path path, String capability) {
      return abortable && capability.equals(CommonPathCapabilities.ABORTABLE_STREAM);
    }

    @Override
    public FSDataOutputStream create(org.apache.hadoop.fs.Path path, boolean overwrite) {
      return new FSDataOutputStream(new Upload(pathToFile(path).toPath()), null);
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      throw new ConnectException("Connection refused");
    }
  }

  private static final class Upload extends ByteArrayOutputStream implements Abortable {
    private final Path file;
    private boolean aborted;

    Upload(Path file) {
      this.file = file;
    }

    @Override
    public AbortableResult abort() {
      aborted = true;
      return null;
    }

    @Override
    public void close() throws IOException {
      if (!aborted) {
        Files.write(file, toByteArray());
      }
    }
  }
}
