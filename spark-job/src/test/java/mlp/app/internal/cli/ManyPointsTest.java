package mlp.app.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A job with several points that need a fit. Its u is x²/5 + log(5)/4. */
class ManyPointsTest {
  private static final String JOB =
      """
      [equation]
      dimension = 1
      horizon = 1
      f = "-sum(du^2)"
      g = "x[1]^2"
      [at]
      points = [[0], [1], [2], [3]]
      [method]
      tolerance = 0.01
      guide = "on"
      """;

  private static final String ADVICE = "each of the 4 points makes a fit of its own";
  private static final String SHARED = "--set=method.guide=shared";

  private final Path folder;
  private final String job;

  ManyPointsTest(@TempDir Path folder) throws IOException {
    this.folder = folder;
    this.job = Files.writeString(folder.resolve("job.toml"), JOB).toString();
  }

  private static String all(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome.out() + outcome.err();
  }

  @Test
  @Tag("slow")
  void sharingIsSuggestedOnlyWhereItWouldPay() {
    assertThat(all(Outcome.run(job))).containsOnlyOnce(ADVICE);
    assertThat(all(Outcome.of("plan", job))).containsOnlyOnce(ADVICE);
    assertThat(all(Outcome.run(job, SHARED))).doesNotContain("a fit of its own");
    assertThat(all(Outcome.of("plan", job, SHARED))).doesNotContain("a fit of its own");
    assertThat(all(Outcome.run(job, "--set=at.points=[[0], [1]]")))
        .doesNotContain("a fit of its own");
    assertThat(all(Outcome.run(job, "--set=method.guide=off", "--set=method.tolerance=0.1")))
        .doesNotContain("a fit of its own");
  }

  @Test
  void aSharedFitGivesTheSameBitsFromACheckpoint() {
    String out = "--out=" + folder.resolve("out");
    all(Outcome.run(job, SHARED, out, "--set=method.tolerance=0.1"));
    Outcome resumed = Outcome.run(job, SHARED, out);
    assertThat(all(resumed)).contains("came from the checkpoint");
    assertThat(resumed.each("value")).isEqualTo(Outcome.run(job, SHARED).each("value"));
    for (int x = 0; x < 4; x++) {
      assertThat(resumed.each("value").get(x))
          .isCloseTo(x * x / 5.0 + Math.log(5) / 4, within(0.01));
    }
  }
}
