package mlp.app.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import mlp.internal.run.Cases;
import mlp.internal.spec.CaseSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The names under which released checkpoints hold their work. The jobs use every released key. */
class PinnedFingerprintsTest {
  @TempDir Path folder;

  private String names(String job) {
    CaseSpec spec = new Desk(folder).first(job);
    return Cases.identity(spec) + " " + Cases.fingerprint(spec);
  }

  @Test
  void theJobOfFormatOne() throws IOException {
    assertThat(names(Files.readString(Path.of("src/test/resources/mlp/jobs/format-1.toml"))))
        .isEqualTo("7c273daaad985646780d5024c8ec22a6 4aa681c6e6e8d26c3963d987e7291e80");
  }

  @Test
  void theDefaults() {
    assertThat(names(Desk.BASE))
        .isEqualTo("c2665d92618245ca5631dd859d3170be 72c2b1490767e27e6f24f18e07ca03cf");
  }

  @Test
  void meanReversionUnderTheClassicScheme() {
    String rest =
        """
        [process]
        type = "ornstein-uhlenbeck"
        rate = [1, 2, 3]
        mean = "i / d"
        sigma = [[1, 0, 0], [0.5, 1, 0], [0, 0, 2]]
        correlation = [[1, 0.1, 0], [0.1, 1, 0], [0, 0, 1]]
        [at]
        x = [1, 2, 3]
        [method]
        scheme = "classic"
        levels = 3
        [reference]
        value = 1.5
        gradient = "2 * x"
        """;
    assertThat(names(Desk.BASE + rest))
        .isEqualTo("2a1dfb013a8e2521f657287084505c70 8343bcbd41723f2351639e4106732e4b");
  }

  @Test
  void eulerStepsByDefaultUnderTheClassicScheme() {
    String rest = "[process]\ntype = 'euler'\n[method]\nscheme = 'classic'\nlevels = 2\n";
    assertThat(names(Desk.BASE + rest))
        .isEqualTo("69d689a28fa51fe482696470b692328a 1c0550dac7aced0eb003d43c1cabcb45");
  }
}
