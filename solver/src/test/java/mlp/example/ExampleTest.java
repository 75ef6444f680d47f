package mlp.example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ExampleTest {
  @Test
  void printsTheColeHopfValue() {
    PrintStream usual = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      Example.main(new String[0]);
    } finally {
      System.setOut(usual);
    }
    String[] words = printed.toString(UTF_8).strip().split(" ");
    assertThat(words).startsWith("u", "=").endsWith("(ok)");
    assertThat(Double.parseDouble(words[2])).isCloseTo(4.59016172, within(2e-3));
  }

  @Test
  void isWhatTheManualShows() throws IOException {
    String manual = Files.readString(Path.of("../docs/java-api.md"));
    int start = manual.indexOf("```java") + "```java".length();
    assertThat(Files.readString(Path.of("src/test/java/mlp/example/Example.java")))
        .containsIgnoringWhitespaces(manual.substring(start, manual.indexOf("```", start)));
  }
}
