package mlp.internal.run;

import java.util.List;
import java.util.concurrent.CancellationException;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.series.Series;

/** Measures the pace of cases on one core, for a plan. */
final class Stopwatch {
  /** All cases together get this long for the JIT to compile their loops. */
  private long warmUpNanos = 1_500_000_000;

  private static final long WARM_NANOS = 5_000_000;
  private static final long LONGEST_NANOS = 10_000_000_000L;

  /** The best pace of a small block, tried for no longer than the job takes; NaN if it fails. */
  double secondsPerDraw(RunContext context, Series term, double jobDraws) {
    long start = System.nanoTime();
    Worker worker =
        Worker.of(
            term.problem()::model,
            term.variant(),
            context.kernel().kernel(),
            () -> System.nanoTime() - start > LONGEST_NANOS || context.stop().getAsBoolean());
    // As far on as the job will get, where most blocks take no gradient, but of the first size.
    Block first = term.blockAt(0, Long.MAX_VALUE);
    long blocks = (long) Math.min(1e9, jobDraws / (2 * first.count() * term.term().draws()));
    Block block =
        new Block(
            first.variant(),
            0,
            first.term(),
            blocks == 0 ? 0 : (blocks | 1) * first.count(),
            first.count());
    double best = Double.POSITIVE_INFINITY;
    double left = jobDraws;
    try {
      do {
        long begin = System.nanoTime();
        long draws = worker.run(block, List.of(), null).draws();
        best = Math.min(best, (System.nanoTime() - begin) / 1e9 / draws);
        left = draws == 0 ? 0 : left - draws;
      } while (left > 0 && System.nanoTime() - start < Math.max(WARM_NANOS, warmUpNanos));
    } catch (CancellationException tooSlow) {
      context.throwIfStopped();
    }
    warmUpNanos -= System.nanoTime() - start;
    return Double.isFinite(best) ? best : Double.NaN;
  }
}
