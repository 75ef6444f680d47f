package mlp.pinned;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import mlp.Runs;
import mlp.internal.kernel.KernelsTest;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.quasi.Points;
import mlp.internal.series.Series;
import mlp.pinned.Internals.Samples;
import mlp.pinned.Internals.Steps;
import mlp.pinned.PinnedJob.Gradient;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Quasi-random blocks on every kind of path. A change of their bits needs a new version of the
 * points.
 */
class QuasiBlocksTest {
  private static final Points TURNED = new Points(new float[] {0.6f, -0.8f});

  private static Series sampled(Internals job, Samples samples, Points points) {
    return job.sampled(samples, points, ScalarKernel.INSTANCE, new ArrayList<>());
  }

  private static List<Samples> series(Internals job, int count) {
    return job.steps().stream()
        .flatMap(
            steps ->
                IntStream.range(0, steps == job.steps().get(0) ? 3 : 1)
                    .mapToObj(term -> new Samples(false, 2, steps, term, count)))
        .toList();
  }

  @ParameterizedTest
  @EnumSource
  void theyKeepTheirBits(PinnedJob kind) throws IOException {
    Internals job = Internals.of(kind, Gradient.OWN);
    List<String> lines = new ArrayList<>();
    for (Samples samples : series(job, 512)) {
      List<byte[]> outcomes = new ArrayList<>();
      Series series = job.sampled(samples, TURNED, ScalarKernel.INSTANCE, outcomes);
      lines.add(series.blockAt(256, 512).name() + ": " + Internals.hash(outcomes.get(1)));
    }
    Recorded.assertSame("quasi.txt", kind.name(), lines);
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN_JUMPS", "AUTOMATIC_STEPS", "NONLOCAL_WITH_JUMPS_AND_WALLS"})
  void fusedVectorLoopsGiveTheSameBits(PinnedJob kind) {
    Internals job = Internals.of(kind, Gradient.OWN);
    for (int term = 0; term < 2; term++) {
      Samples samples =
          new Samples(
              false, 2, job.hasAutomaticSteps() ? Steps.ONE_DIFFERENCE : Steps.GIVEN, term, 512);
      List<byte[]> scalar = new ArrayList<>();
      List<byte[]> vector = new ArrayList<>();
      job.sampled(samples, TURNED, ScalarKernel.INSTANCE, scalar);
      job.sampled(samples, TURNED, KernelsTest.VECTOR, vector);
      assertThat(vector).containsExactlyElementsOf(scalar);
    }
  }

  /**
   * The spread of random samples serves for both, since quasi-random ones are hardly ever worse.
   */
  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void theyHaveTheMeansOfRandomBlocks(PinnedJob kind) {
    Internals job = Internals.of(kind, kind.fullest());
    for (Samples samples : series(job, 4096)) {
      Series random = sampled(job, samples, null);
      Series quasi = sampled(job, samples, TURNED);
      for (int row = 0; row < random.problem().model().quantities().rows(); row++) {
        double error = Math.sqrt(random.squaredError(row) + quasi.moments().squaredError(row));
        assertThat(quasi.moments().mean()[row])
            .as("%s, row %d", samples, row)
            .isCloseTo(random.moments().mean()[row], within(Runs.BAND * error + 1e-12));
      }
    }
  }
}
