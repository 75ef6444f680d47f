package mlp.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import mlp.internal.answer.Answer;
import mlp.internal.engine.Pace;
import mlp.internal.estimate.ClassicRun;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.series.Problem;
import mlp.internal.series.Round;

/**
 * Plays a job's real blocks onto many cores, from the measured time of a draw and of a Spark task.
 * The driver is taken to start one task at a time. No cluster runs: this is a projection.
 */
final class Projection {
  private static final int MANY_TASKS = 2000;

  private Projection() {}

  static void run() throws IOException, InterruptedException {
    double drawSeconds = Double.POSITIVE_INFINITY;
    for (int trial = 0; trial < 3; trial++) {
      Answer timed =
          Jobs.solve(Jobs.paper2(100, Jobs.classic(6, 6, 1)), Jobs.ONE_CORE, KernelChoice.SIMD);
      drawSeconds = Math.min(drawSeconds, timed.seconds() / (double) timed.draws());
    }
    String tiny = WholeRuns.classic(1, MANY_TASKS) + " --master local[1] --partitions ";
    double taskSeconds =
        (Launch.mlp(tiny + MANY_TASKS / 2).figure("seconds")
                - Launch.mlp(tiny + 1).figure("seconds"))
            / MANY_TASKS;
    Table.row("measured", "%.2f ns a draw, %.1f ms a task", drawSeconds * 1e9, taskSeconds * 1e3);
    for (int n : new int[] {8, 9}) {
      ClassicRun job = new ClassicRun(Problem.of(Jobs.paper2(100, Jobs.classic(n, n, 1))));
      Round round = job.round(List.of(job.terms(0)));
      DoubleStream.Builder draws = DoubleStream.builder();
      round
          .entries()
          .forEach(entry -> round.open(entry).forEachLeaf(leaf -> draws.add(leaf.draws())));
      double[] blocks = draws.build().toArray();
      Table.row(
          "n = m = " + n + ", " + blocks.length + " blocks",
          "projected efficiency %.0f%% on 100 cores, %.0f%% on 1,000",
          100 * efficiency(blocks, 100, drawSeconds, taskSeconds),
          100 * efficiency(blocks, 1000, drawSeconds, taskSeconds));
    }
  }

  private static double efficiency(
      double[] blocks, int cores, double drawSeconds, double taskSeconds) {
    int[] cuts = new Pace(1 / drawSeconds, 0).cut(blocks, cores);
    PriorityQueue<Double> freeAt = new PriorityQueue<>(Collections.nCopies(cores, 0.0));
    double driver = 0;
    for (int task = 0; task + 1 < cuts.length; task++) {
      driver = Math.max(driver, freeAt.remove()) + taskSeconds;
      freeAt.add(driver + Arrays.stream(blocks, cuts[task], cuts[task + 1]).sum() * drawSeconds);
    }
    return Arrays.stream(blocks).sum() * drawSeconds / cores / Collections.max(freeAt);
  }
}
