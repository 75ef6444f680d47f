package mlp.app.internal.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The script for cron, against a launcher that ends as it is told to. */
class NightlyScriptTest {
  private static final String LAUNCHER =
      """
      #!/bin/sh
      echo "$2" >>calls
      status=$(echo "$ENDINGS" | cut -d ' ' -f $(($(wc -l <calls))))
      mkdir -p "$4"
      case $status in 0 | 3) touch "$4/_SUCCESS" ;; early) status=0 ;; esac
      exit "$status"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "0, 0, ''",
    "137 1 0, 0, ''",
    "2, 2, refused",
    "3, 3, report.html",
    "1 1 137, 1, did not finish",
    "early, 1, did not finish"
  })
  void retriesOnlyWhatCanResumeAndPublishesOnlyWhatIsOk(String endings, int status, String mail)
      throws Exception {
    Path launcher = Files.writeString(folder.resolve("mlp"), LAUNCHER);
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    String job = "a job; $(echo).toml";
    String script = Path.of("../submit/scheduling/nightly").toAbsolutePath().toString();
    ProcessBuilder command =
        new ProcessBuilder(script, job, "my results")
            .directory(folder.toFile())
            .redirectErrorStream(true);
    command.environment().put("MLP", launcher.toString());
    command.environment().put("ENDINGS", endings);
    command.environment().put("RETRY_SECONDS", "0");
    Process process = command.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).isEqualTo(status);
    assertThat(printed).contains(mail);
    assertThat(printed.isEmpty()).isEqualTo(status == 0);
    assertThat(Files.exists(folder.resolve("my results/latest/_SUCCESS"))).isEqualTo(status == 0);
    assertThat(Files.readAllLines(folder.resolve("calls")))
        .isEqualTo(Collections.nCopies(endings.split(" ").length, job));
  }
}
