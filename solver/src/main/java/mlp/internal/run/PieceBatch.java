package mlp.internal.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import mlp.internal.block.Block;
import mlp.internal.block.Outcome;
import mlp.internal.engine.Batch;
import mlp.internal.kernel.KernelChoice;
import mlp.internal.kernel.Kernels;
import mlp.internal.scheme.Hop;
import mlp.internal.series.Problem;

/**
 * Tasks that compute blocks and pieces of blocks.
 *
 * @param cuts task i has the items from {@code cuts[i]} up to {@code cuts[i + 1]}
 */
record PieceBatch(List<Problem> problems, List<Item> items, int[] cuts, KernelChoice choice)
    implements Batch {

  /** A piece of the problem with this index. */
  record Item(int problem, Block block, List<Hop> route) implements Serializable {}

  @Override
  public int tasks() {
    return cuts.length - 1;
  }

  @Override
  public byte[] run(int task, BooleanSupplier cancelled) {
    Kernels.Selection kernel = Kernels.forTask(choice);
    List<TaskOutput.Part> parts = new ArrayList<>();
    Workers workers = new Workers(kernel.kernel(), cancelled);
    for (Item item : items.subList(cuts[task], cuts[task + 1])) {
      long start = System.nanoTime();

      Outcome outcome =
          workers
              .get(problems.get(item.problem()), item.block().variant())
              .run(item.block(), item.route(), null);
      parts.add(new TaskOutput.Part(outcome.bytes(), System.nanoTime() - start));
    }
    return new TaskOutput(kernel.reason(), kernel.kernel().isWarm(), parts).bytes();
  }
}
