package mlp.app.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest {
  @TempDir Path scratch;

  private Folder folder(boolean hadoop) {
    String path = scratch.resolve("my runs").toString();
    return hadoop ? HadoopFolder.at("file://" + path) : Folder.at(path);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFailedWriteLeavesTheOldFileAndNothingElse(boolean hadoop) throws IOException {
    Folder folder = folder(hadoop);
    folder.write("sub/a.txt", out -> out.write("first".getBytes(UTF_8)));
    folder.write("sub/a.txt", out -> out.write("second".getBytes(UTF_8)));
    Folder.Writer failing =
        out -> {
          out.write(1);
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> folder.write("sub/a.txt", failing))
        .isInstanceOf(StorageException.class)
        .hasMessageEndingWith("my runs/sub/a.txt: No space left on device");
    try (InputStream in = folder.open("sub/a.txt")) {
      assertThat(in).hasContent("second");
    }
    assertThat(scratch.resolve("my runs/sub").toFile().list()).containsExactly("a.txt");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsMissingLooksTheSameEverywhere(boolean hadoop) {
    Folder folder = folder(hadoop);
    assertThat(folder.list("none")).isEmpty();
    assertThat(folder.exists("none")).isFalse();
    folder.delete("none");
    assertThatThrownBy(() -> folder.open("none")).isInstanceOf(NoSuchFileException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGrowingFileIsNeverStartedTwice(boolean hadoop) throws IOException {
    Folder folder = folder(hadoop);
    try (Folder.Appender file = folder.create("log")) {
      file.append(new byte[] {1, 2, 3});
    }
    assertThatThrownBy(() -> folder.create("log")).isInstanceOf(IOException.class);
    try (Folder.Reader file = folder.openForSeeking("log")) {
      byte[] two = new byte[2];
      file.read(1, two);
      assertThat(two).containsExactly(2, 3);
      assertThatThrownBy(() -> file.read(2, two)).isInstanceOf(EOFException.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "job.toml, '', job.toml",
    "a b/job.toml, a b, job.toml",
    "file:///a%20b/job%231.toml, /a b, job#1.toml",
    "file:/a b/job.toml, /a b, job.toml",
    "hdfs:///jobs/job.toml, hdfs:///jobs/, job.toml"
  })
  void placesSplitIntoFolderAndName(String place, String parent, String name) {
    assertThat(Places.parent(place)).isEqualTo(parent);
    assertThat(Folder.nameOf(place)).isEqualTo(name);
  }

  @Test
  void anUnknownSchemeIsBadInput() {
    assertThatThrownBy(() -> Folder.at("nosuch:///runs"))
        .isInstanceOf(UserException.class)
        .hasMessageContaining("nosuch");
  }

  @Test
  void aDriverInClusterModeReadsTheShippedCopies() throws IOException {
    Path copy = Files.createFile(scratch.resolve("my weights.csv"));
    Properties spark = new Properties();
    spark.setProperty("spark.files", "file:///home/t/my%20weights.csv,file:///shared/job.toml");
    Path named = Path.of("tables/my weights.csv");
    assertThat(new Shipment(spark, scratch).find(named)).isEqualTo(named);

    spark.setProperty("spark.submit.deployMode", "cluster");
    Shipment shipment = new Shipment(spark, scratch);
    assertThat(shipment.find(named)).isEqualTo(copy);
    assertThat(shipment.find(Path.of("job.toml"))).isEqualTo(Path.of("/shared/job.toml"));
    assertThat(shipment.find(Path.of("other.csv"))).isEqualTo(Path.of("other.csv"));
    assertThatThrownBy(() -> shipment.find(Path.of("old/my weights.csv")))
        .hasMessageContaining("two files called my weights.csv");
  }
}
