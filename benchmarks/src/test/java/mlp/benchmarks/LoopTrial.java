package mlp.benchmarks;

import java.util.List;
import mlp.app.internal.job.Job;
import mlp.app.internal.store.Folder;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.kernel.simd.AllLoops;

/** One JVM of {@link VectorLoopsIT}. It fails if the JIT leaves a loop of its jobs shut. */
final class LoopTrial {
  private static final int LANES = 16;

  private LoopTrial() {}

  /** Each argument is a job file and its settings, with spaces between them. */
  public static void main(String[] jobs) throws Exception {
    Kernels.Selection selection = Kernels.select(KernelChoice.AUTO);
    if (selection.reason() != null) {
      throw new AssertionError("no vector kernel, since " + selection.reason());
    }
    Kernel kernel = selection.kernel();
    // In the order of a real run: what the JIT makes of a loop depends on those before it.
    kernel.expect(Double.POSITIVE_INFINITY);
    for (String job : jobs) {
      solve(List.of(job.split(" ")));
    }
    useEachOperation(kernel);
    AllLoops loops = new AllLoops(kernel);
    List<String> shut = loops.neverOpening();
    System.out.println(shut.size() + " of " + loops.count() + " loops stay shut");
    shut.forEach(System.out::println);
    System.exit(shut.isEmpty() && kernel.isWarm() ? 0 : 1);
  }

  private static void solve(List<String> words) {
    Job job = Job.read(words.get(0), words.subList(1, words.size()), Folder.at(""), warning -> {});
    if (Jobs.solve(job.check(Long.MAX_VALUE).cases().get(0), Jobs.ONE_CORE, KernelChoice.AUTO)
            .draws()
        == 0) {
      throw new AssertionError(words + " took no samples");
    }
  }

  private static void useEachOperation(Kernel kernel) {
    double[] cells = new double[2 * LANES];
    for (Op op : Op.values()) {
      kernel.map(op, cells, 0, LANES, LANES, LANES, LANES, LANES);
    }
    for (Reduction reduction : Reduction.values()) {
      kernel.reduce(reduction, cells, 0, LANES, LANES, LANES, LANES);
    }
  }
}
