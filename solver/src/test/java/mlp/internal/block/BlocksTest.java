package mlp.internal.block;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import mlp.Known;
import mlp.Method;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.KernelsTest;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.kernel.Workspace;
import mlp.internal.path.Pairing;
import mlp.internal.scheme.Scheme.Variant;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;
import mlp.pinned.Internals;
import mlp.pinned.Internals.Samples;
import mlp.pinned.PinnedJob;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BlocksTest {
  private static Worker worker(Problem problem, Kernel kernel) {
    return new Worker(problem.model(), 1, kernel, () -> false);
  }

  @ParameterizedTest
  @CsvSource({"true, 6, 6, 3", "false, 4, 6, 13"})
  void openingABlockChangesNoBit(boolean classic, int m, int term, int count) {
    Known known = classic ? Known.paper2() : Known.hjb(100, 1, 1);
    Problem problem = Problem.of(known.spec(classic ? Method.classic(6) : Method.coupled()));
    Series series = new Series(problem, new Variant(classic, m, !classic, Pairing.NONE), 0, term);
    Block block = series.blockAt(0, count);
    Worker worker = worker(problem, Kernels.select(KernelChoice.AUTO).kernel());
    List<Piece> leaves = new ArrayList<>();
    series.open(block, 0).forEachLeaf(leaves::add);
    Outcome assembled = null;
    for (Piece leaf : leaves) {
      assembled = leaf.finish(worker.run(block, leaf.route(), null), () -> worker);
    }
    assertThat(leaves).anyMatch(leaf -> leaf.route().size() > 1);
    assertThat(assembled.bytes()).isEqualTo(worker.run(block, List.of(), null).bytes());
    assertThat((double) assembled.draws()).isEqualTo(count * series.term().draws());
  }

  @ParameterizedTest
  @EnumSource
  @Tag("slow")
  void openingABlockChangesNoBitForAnyKindOfPath(PinnedJob job) throws Exception {
    Internals compiled = Internals.of(job, job.fullest());
    // One job is also opened inside an inner mean, which takes many more draws.
    boolean deep = job == PinnedJob.NONLOCAL_WITH_JUMPS_AND_WALLS;
    Samples samples;
    int m = 2;
    do {
      samples = new Samples(false, m++, compiled.steps().get(0), 4, 3);
    } while (samples.count() * compiled.draws(samples) < (deep ? 2e6 : 2.7e5));
    Internals.Assembled assembled = compiled.inPieces(samples);
    assertThat(assembled.depth()).isGreaterThan(deep ? 1 : 0);
    assertThat(assembled.bytes()).isEqualTo(compiled.bytes(samples));
  }

  @Test
  void vectorLoopsGiveAWholeBlocksScalarBits() {
    for (Known known : List.of(Known.call(), Known.hjb(10, 1, 1), Known.digital(1))) {
      Problem problem = Problem.of(known.spec(Method.coupled()));
      Block block = new Block(new Variant(false, 2, true, Pairing.NONE), 0, 3, 0, 21);
      assertThat(worker(problem, KernelsTest.VECTOR).run(block, List.of(), null).bytes())
          .isEqualTo(worker(problem, ScalarKernel.INSTANCE).run(block, List.of(), null).bytes());
    }
  }

  @Test
  void blocksTileTheSamplesAndStayFew() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      BlockSizes layout =
          new BlockSizes(
              Math.exp(random.nextDouble(0, 20)),
              random.nextInt(2, 10_000),
              64 * random.nextInt(2));
      long count = (long) Math.exp(random.nextDouble(0, 28));
      long end = 0;
      int blocks = 0;
      for (; end < count; blocks++) {
        assertThat(layout.roundDown(end + layout.sizeAt(end) - 1)).isEqualTo(end);
        end += layout.sizeAt(end);
      }
      assertThat(layout.roundUp(count)).isEqualTo(end);
      assertThat(blocks).isLessThan(40_000);
    }
  }

  @Test
  void mergedTalliesHaveTheMomentsOfAllTheirSamples() {
    Random random = new Random(1);
    double[] samples = random.doubles(500).map(u -> 1e6 - Math.log(u)).toArray();
    Moments merged = Moments.none(1, 1);
    Workspace tiles = new Workspace(ScalarKernel.INSTANCE, 16);
    for (int next = 0; next < samples.length; ) {
      int first = next;
      int sample = tiles.pushZeros(1);
      Tally tally = new Tally(tiles, sample, 1, 1, true);
      for (int tile = random.nextInt(4); tile >= 0 && next < samples.length; tile--) {
        int lanes = Math.min(samples.length - next, random.nextInt(1, 17));
        tiles.write(Arrays.copyOfRange(samples, next, next + lanes), sample, lanes);
        tally.take(lanes);
        next += lanes;
      }
      Moments block = Moments.blank(next - first, 1, 1);
      tally.writeTo(block, 0);
      merged = merged.plus(block);
    }
    double mean = Arrays.stream(samples).average().orElseThrow();
    double[] actual = {merged.squares()[0], merged.cubes()[0], merged.fourthPowers()[0]};
    assertThat(merged.mean()[0]).isCloseTo(mean, withinPercentage(1e-12));
    for (int i = 0; i < 3; i++) {
      int power = i + 2;
      assertThat(actual[i])
          .isCloseTo(
              Arrays.stream(samples).map(s -> Math.pow(s - mean, power)).sum(),
              withinPercentage(1e-5));
    }
  }
}
