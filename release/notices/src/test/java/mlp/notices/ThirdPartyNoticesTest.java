package mlp.notices;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThirdPartyNoticesTest {
  @TempDir Path jars;
  @TempDir Path out;

  private void jar(String name, String... pathsAndTexts) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(jars.resolve(name)))) {
      for (int i = 0; i < pathsAndTexts.length; i += 2) {
        zip.putNextEntry(new ZipEntry(pathsAndTexts[i]));
        zip.write(pathsAndTexts[i + 1].getBytes(UTF_8));
      }
    }
  }

  private String notices() throws IOException {
    Path file = out.resolve("notices.txt");
    ThirdPartyNotices.main(new String[] {file.toString(), jars.toString()});
    return Files.readString(file);
  }

  @Test
  void aJarsOwnFilesAreCopiedAndEqualTextsShared() throws IOException {
    jar("a-1.jar", "META-INF/LICENSE", "Use freely.\r\n", "META-INF/NOTICE.md", "Made by A.");
    jar("b-2.jar", "LICENSE.txt", "Use freely.\n");
    assertThat(notices())
        .contains("a-1.jar\n  META-INF/LICENSE: text 1\n", "b-2.jar\n  LICENSE.txt: text 1\n")
        .containsOnlyOnce("Use freely.")
        .contains("Made by A.");
  }

  @Test
  void aJarWithoutFilesGetsItsCopyrightAndLicenceFromTheSupplement() throws IOException {
    jar("asm-9.1.jar", "A.class", "");
    assertThat(notices())
        .containsSubsequence("asm-9.1.jar", "INRIA", "Redistributions in binary form")
        .doesNotContain("Apache");
  }

  @Test
  void aJarWithNoKnownLicenceFailsTheBuild() throws IOException {
    jar("asm-tree-9.1.jar", "License.class", "", "licenses/", "", "META-INF/NOTICE", "Made by B.");
    assertThatThrownBy(this::notices).hasMessageContainingAll("asm-tree-9.1.jar", "supplement.txt");
  }
}
