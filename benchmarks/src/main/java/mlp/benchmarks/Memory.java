package mlp.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.estimate.ClassicRun;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.series.Problem;
import mlp.internal.series.Series;

/** What a thread allocates: its tiles for the first block, and then next to nothing. */
final class Memory {
  private Memory() {}

  static void run() {
    for (int trial = 0; trial < 3; trial++) {
      Jobs.solve(Jobs.paper2(100, Jobs.classic(6, 6, 1)), Jobs.ONE_CORE, KernelChoice.SIMD);
    }
    int[][] sizes = {{100, 3, 3}, {100, 3, 300}, {100, 6, 3}, {1000, 3, 3}, {10_000, 3, 3}};
    for (int[] size : sizes) {
      Problem problem = Problem.of(Jobs.paper2(size[0], Jobs.classic(size[1], size[2], 1)));
      Series deepest = new ClassicRun(problem).terms(0).get(size[1]);
      Block block = deepest.blockAt(0, 16);
      Worker worker =
          new Worker(problem.model(), 1, Kernels.select(KernelChoice.SIMD).kernel(), () -> false);
      worker.run(block, List.of(), null);
      long before = allocated();
      long draws = worker.run(block, List.of(), null).draws();
      Table.row(
          "d = " + size[0] + ", n = " + size[1] + ", m = " + size[2],
          "%d kB of tiles; a block of %.0e draws allocates %d kB",
          worker.tileBytes() / 1024,
          (double) draws,
          (allocated() - before) / 1024);
    }
  }

  private static long allocated() {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
  }
}
