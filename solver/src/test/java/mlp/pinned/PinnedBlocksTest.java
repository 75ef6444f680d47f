package mlp.pinned;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import mlp.pinned.Internals.Samples;
import mlp.pinned.Internals.Steps;
import mlp.pinned.PinnedJob.Gradient;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Checkpoints hold these blocks and fits, so a change needs a new version of the stream or fit. */
class PinnedBlocksTest {
  @ParameterizedTest
  @EnumSource
  void blocksAndFitsKeepTheirNamesAndBits(PinnedJob job) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Gradient gradient : job.gradients()) {
      Internals compiled = Internals.of(job, gradient);
      if (job.isGuided()) {
        lines.add("fit: " + Internals.hash(compiled.fitBytes()));
      }
      for (Steps steps : compiled.steps()) {
        String label = gradient + " (" + compiled.name() + "), " + steps;
        lines.add(label + ": " + hash(compiled, false, steps));
        if (steps == Steps.GIVEN && gradient == Gradient.BY_WEIGHT) {
          lines.add(label + ", classic: " + hash(compiled, true, steps));
        }
      }
    }
    Recorded.assertSame("blocks.txt", job.name(), lines);
    assertOldNamesKeepTheirBits(lines, Recorded.read("blocks-of-stream-2.txt", job.name()));
  }

  /** The old lines are those of build 5c4d191. A checkpoint finds a block by its name alone. */
  private static void assertOldNamesKeepTheirBits(List<String> lines, List<String> old) {
    assertThat(old).hasSameSizeAs(lines);
    for (int i = 0; i < lines.size(); i++) {
      String name = old.get(i).substring(0, old.get(i).lastIndexOf(':'));
      if (!name.equals("fit") && lines.get(i).startsWith(name + ":")) {
        assertThat(lines.get(i)).isEqualTo(old.get(i));
      }
    }
  }

  /** Of the terminal term, which takes more than one tile, and the first levels. */
  private static String hash(Internals compiled, boolean classic, Steps steps) {
    StringBuilder blocks = new StringBuilder();
    int deepest = steps == Steps.GIVEN ? 3 : 2;
    for (int term = 0; term <= deepest; term++) {
      Samples samples = new Samples(classic, 2, steps, term, term == 0 ? 300 : 21);
      blocks.append(compiled.name(samples)).append(Internals.hash(compiled.bytes(samples)));
    }
    return Internals.hash(blocks.toString().getBytes(UTF_8));
  }
}
