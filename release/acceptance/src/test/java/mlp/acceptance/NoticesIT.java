package mlp.acceptance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every library that is shipped has its notice. This goes by what the jar and archive hold. */
class NoticesIT {
  private static final String NOTICES = "THIRD-PARTY-NOTICES.txt";

  /** The library of a relocated class or a script: "asm", or "math3" for Commons Math. */
  private static final Pattern LIBRARY =
      Pattern.compile("mlp/shaded/(?:commons/)?+(\\w+)/.*\\.class|mlp/report/(\\w+)\\.min\\.js");

  @TempDir Path folder;

  private static String text(ZipFile jar, String name) throws IOException {
    return new String(jar.getInputStream(jar.getEntry("META-INF/" + name)).readAllBytes(), UTF_8);
  }

  private static void assertCoversTheJar(String notices) throws IOException {
    try (ZipFile jar = new ZipFile(Command.JAR.toFile())) {
      List<String> libraries =
          jar.stream()
              .map(ZipEntry::getName)
              .filter(LIBRARY.asMatchPredicate())
              .map(name -> LIBRARY.matcher(name).replaceAll("$1$2"))
              .distinct()
              .toList();
      assertThat(libraries)
          .contains("asm", "tomlj", "echarts", "math3")
          .allSatisfy(
              name ->
                  assertThat(notices)
                      .containsPattern("(?m)^(commons-)?" + name + "\\S+\\.jar\n  \\S"));
    }
    assertThat(notices).contains("INRIA", "The ANTLR Project", "Apache ECharts", "Baidu", "Orekit");
  }

  @Test
  void theJarHasOurLicenceAndTheNoticesOfItsLibraries() throws IOException {
    try (ZipFile jar = new ZipFile(Command.JAR.toFile())) {
      assertCoversTheJar(text(jar, NOTICES));
      assertThat(Command.ROOT.resolve("LICENSE")).hasContent(text(jar, "LICENSE"));
      assertThat(text(jar, "NOTICE"))
          .contains(NOTICES)
          .doesNotContain("Apache Software Foundation");
    }
  }

  @Test
  void theArchiveHasTheNoticeOfEveryJarInIt() throws Exception {
    String name = "mlp-" + System.getProperty("mlp.version");
    Path archive = Command.ROOT.resolve("release/target/" + name + ".tar.gz");
    new Command(folder, "tar", "xzf", archive).run().expect(0);
    Path top = folder.resolve(name);
    String notices = Files.readString(top.resolve(NOTICES));
    assertCoversTheJar(notices);
    assertThat(top.resolve("lib/spark").toFile().list())
        .hasSizeGreaterThan(100)
        .allMatch(jar -> notices.contains("\n" + jar + "\n  "));
    assertThat(top.resolve("NOTICE")).hasSameTextualContentAs(Command.ROOT.resolve("NOTICE"));
  }
}
