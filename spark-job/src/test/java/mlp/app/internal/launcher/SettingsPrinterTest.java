package mlp.app.internal.launcher;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mlp.app.internal.store.UserException;
import org.apache.spark.util.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.collection.JavaConverters;

class SettingsPrinterTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private Map<String, String> site(String submitOutput, Path usersFile) {
    return SettingsPrinter.ofSite(
        submitOutput, folder.resolve("guess.conf"), Optional.ofNullable(usersFile), warnings::add);
  }

  private String launch(String options) {
    return "a wrapper's greeting\nSpark Command: /my jdk/bin/java -cp /extra/*:"
        + (folder + "/site conf/:/spark/jars/* -Xmx1g org.apache.spark.deploy.SparkSubmit")
        + (options + " --version\n====\nWelcome to");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a -Da=b \\\n    -XX:+UseG1GC\nb 2",
        "a 1 \\\r\n  # no comment\r\n! b 2\r\n# c \\\r\nd:4",
        "a=C\\:\\\\temp\\\\\nb\\ c = \\u00e9 é\\tx \t\n",
        "a\rb \\ padded\\ \rc \\n",
        "a 1\na == 2\\"
      })
  void aFileMeansWhatItMeansToSpark(String text) throws IOException {
    Path file = write("a.conf", text);
    assertThat(PropertiesFile.read(file))
        .isEqualTo(JavaConverters.mapAsJavaMap(Utils.getPropertiesFromFile(file.toString())));
  }

  @Test
  void aByteOrderMarkIsNoPartOfTheFirstKey() throws IOException {
    assertThat(PropertiesFile.read(write("a.conf", "\uFEFFa 1"))).isEqualTo(Map.of("a", "1"));
  }

  @Test
  void anIllegibleFileIsRefusedWithItsPlace() throws IOException {
    Path file = write("a.conf", "# C:\\users\na \\u0041\\\\users\nb C:\\users\n");
    assertThatThrownBy(() -> PropertiesFile.read(file))
        .isInstanceOf(UserException.class)
        .hasMessageStartingWith(file + ", line 3: \\u needs");
    Files.writeString(file, "a 1", UTF_16);
    assertThatThrownBy(() -> PropertiesFile.read(file)).hasMessageContaining("save it as UTF-8");
  }

  @Test
  void theSitesFileIsTheOneOnSparkSubmitsClassPath() throws IOException {
    write("guess.conf", "a guessed");
    assertThat(site(launch(""), null)).doesNotContainKey("a");
    write("site conf/spark-defaults.conf", "a site");
    assertThat(site(launch(""), null)).containsEntry("a", "site");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aWrappersOptionsWinOverAnyFileAndTheUsersFileOverTheWrappers() throws IOException {
    Path wrappers = write("their own.conf", "a wrapper\nb wrapper");
    String launch =
        launch(
            " --verbose --deploy-mode cluster --conf b=-Dx=y --add-opens m/p=n -ea --conf c="
                + (" --properties-file " + wrappers + " --jars /a b.jar"));
    assertThat(site(launch, null))
        .containsEntry("a", "wrapper")
        .containsEntry("b", "-Dx=y --add-opens m/p=n -ea")
        .containsEntry("c", "")
        .containsEntry("spark.jars", "/a b.jar")
        .containsEntry("spark.submit.deployMode", "cluster");
    assertThat(site(launch, write("mine.conf", "a user"))).containsEntry("a", "user");
  }

  @Test
  void aSparkSubmitThatShowsNothingLeavesTheGuessOrAWarning() throws IOException {
    assertThat(site("", null)).isEmpty();
    write("guess.conf", "a guessed");
    assertThat(site("", null)).containsEntry("a", "guessed");
    assertThat(warnings).singleElement().asString().contains("SPARK_CONF_DIR");
  }
}
