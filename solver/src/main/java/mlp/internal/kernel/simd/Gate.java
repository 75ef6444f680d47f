package mlp.internal.kernel.simd;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import mlp.internal.kernel.Fuser;
import org.jspecify.annotations.Nullable;

/**
 * A vector loop, kept shut until the JIT has compiled it.
 *
 * <p>Before that, Vector API code is a hundred times slower than plain loops. So the scalar kernel
 * does the work, which gives the same bits, while {@link JitWarmer} has the loop compiled. A loop
 * that is hardly used is never even written.
 *
 * <p>All loops are called from one site, which keeps the JIT from inlining them. Several in one
 * method would exhaust its budget, and it would then silently allocate every vector.
 *
 * <p>Threads race on the count of work, which can only move the moment of opening.
 */
final class Gate implements Fuser.Compiled {
  /** The cells that one operation must have seen, and all together: a small job needs no JIT. */
  private static final int WORTH_COMPILING = 1 << 19;

  private static final long WORTH_STARTING = 100_000_000;
  private static final AtomicLong SEEN = new AtomicLong();

  private final IntFunction<Loop> writer;
  private final boolean eager;
  private volatile @Nullable Loop loop;
  private volatile boolean open;
  private boolean requested;
  private long work;

  /** An eager gate opens when it is first asked, without waiting for the JIT. */
  Gate(IntFunction<Loop> writer, boolean eager) {
    this.writer = writer;
    this.eager = eager;
  }

  /** From now on, a loop is compiled as soon as it has seen work of its own. */
  static void expectMuchWork() {
    SEEN.addAndGet(WORTH_STARTING);
  }

  @Override
  public boolean isReady() {
    return open;
  }

  @Override
  public boolean admits(long cells) {
    return open || hearOf(cells);
  }

  private boolean hearOf(long cells) {
    if (eager) {
      request();
    } else if (!requested) {
      work += cells;
      if (work >= WORTH_COMPILING) {
        work = 0;
        if (SEEN.addAndGet(WORTH_COMPILING) >= WORTH_STARTING) {
          request();
        }
      }
    }
    return open;
  }

  @Override
  public synchronized void request() {
    if (eager) {
      write(0);
      open = true;
    } else if (!open && !requested) {
      requested = true;
      JitWarmer.add(this);
    }
  }

  /** Shuts the gate again if the JIT has thrown its code away. */
  synchronized void review(ScratchBuffers scratch) {
    if (open && !eager && scratch.bytesAllocatedBy(this) > 0) {
      open = false;
      JitWarmer.add(this);
    }
  }

  /** Writes the loop afresh for each draft after the first, which has number 0. */
  void write(int draft) {
    if (loop == null || draft > 0) {
      loop = writer.apply(draft);
    }
  }

  boolean takesMatrix() {
    return Objects.requireNonNull(loop).takesMatrix();
  }

  void open() {
    open = true;
  }

  @Override
  public boolean run(double[] cells, float[] noise, int[] addresses, int from, int to, int lanes) {
    return call(cells, noise, addresses, 0, 0, 0, 0, from, to, lanes);
  }

  /** As {@link Loop#run}, over all the lanes. */
  boolean call(
      double[] cells,
      Object other,
      int[] words,
      int out,
      int a,
      int b,
      int c,
      int from,
      int to,
      int lanes) {
    Loop code = Objects.requireNonNull(loop);
    int width = code.width() == 0 ? lanes : code.width();
    int lane = 0;
    boolean passed = true;
    do {
      passed &= code.run(cells, other, words, out, a, b, c, from + lane, to, lanes);
      lane += width;
    } while (lane < lanes);
    return passed;
  }
}
