package mlp.internal.kernel.simd;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import mlp.internal.kernel.Streams;

/**
 * The vector loops of one operation, kept shut unless the JIT has compiled them.
 *
 * <p>Before that, Vector API code is a hundred times slower than plain loops. So the scalar kernel
 * does the work, which gives the same bits, while the loops rehearse on scraps in between. An
 * operation that is hardly used is never compiled at all.
 *
 * <p>All loops are called from one site, which keeps the JIT from inlining them. Several in one
 * method would exhaust its budget, and it would then silently allocate every vector.
 *
 * <p>Threads race on the fields and the scraps, which can only move the moment of opening.
 */
final class Gate {
  /** The kinds of array that a loop takes. */
  enum Scrap {
    DOUBLES,
    FLOATS,
    WORDS;

    Object make() {
      if (this != DOUBLES) {
        return this == FLOATS ? new float[SCRAP_SIZE] : new int[Streams.WORDS];
      }
      double[] cells = new double[2 * SCRAP_SIZE];
      Arrays.fill(cells, 0.5);
      cells[UNFIT] = Double.NaN;
      return cells;
    }
  }

  private static final int SCRAP_SIZE = 512;
  private static final int SIZE = 64;
  private static final int LANES = 16;

  /** An operand that guards refuse: a branch that was never seen would undo the compilation. */
  private static final int UNFIT = 2 * SIZE;

  /** Compiled loops make this many calls well within a rehearsal, and others far fewer. */
  private static final int FLUENT_CALLS = 100;

  private static final long REHEARSAL_NANOS = 80_000;

  /** After rehearsing for this long in vain, a gate hardly tries again. */
  private static final long PATIENCE_NANOS = 5_000_000_000L;

  /** The cells that one operation must have seen, and all together: a small job needs no JIT. */
  private static final int WORTH_COMPILING = 1 << 21;

  private static final long WORTH_STARTING = 100_000_000;
  private static final AtomicLong SEEN = new AtomicLong();

  /** One thread rehearses at a time, which leaves the JIT and the work their share of the cores. */
  private static final AtomicBoolean REHEARSING = new AtomicBoolean();

  /** What a call costs the scalar kernel besides its cells, in cells. */
  private static final int CALL_CELLS = 100;

  private final Object first;
  private final Object second;
  private final Loop[] loops;
  private boolean open;
  private long workUntilRehearsal = WORTH_COMPILING;
  private long rehearsedNanos;
  private int calls;

  Gate(boolean open, Scrap first, Scrap second, Loop... loops) {
    this.open = open && loops.length > 0;
    this.first = first.make();
    this.second = second.make();
    this.loops = loops;
  }

  /** Returns false, having written nothing, if the scalar kernel must do it. */
  boolean run(Object array, Object other, int out, int a, int b, int c, int size, int lanes) {
    if (open) {
      return pass(array, other, out, a, b, c, size, lanes);
    }
    skip(size);
    return false;
  }

  /** Hears of work that the scalar kernel does in its place. */
  void skip(long cells) {
    workUntilRehearsal -= cells + CALL_CELLS;
    if (workUntilRehearsal >= 0 || loops.length == 0) {
      return;
    }
    if (SEEN.get() < WORTH_STARTING) {
      SEEN.addAndGet(WORTH_COMPILING);
      workUntilRehearsal = WORTH_COMPILING;
    } else if (!REHEARSING.get() && REHEARSING.compareAndSet(false, true)) {
      try {
        rehearse();
      } finally {
        REHEARSING.set(false);
      }
    }
  }

  /** Shuts the gate again if the JIT has thrown its code away. */
  void review() {
    if (open) {
      rehearsedNanos = 0;
      rehearse();
    }
  }

  /** Runs the loops, open or not: for the rest of an operation that they have begun. */
  boolean pass(Object array, Object other, int out, int a, int b, int c, int size, int lanes) {
    int next = 0;
    do {
      if (!loops[next].run(array, other, out, a, b, c, size, lanes)) {
        return false;
      }
    } while (++next < loops.length);
    return true;
  }

  private void rehearse() {
    long start = System.nanoTime();
    int made = 0;
    for (; made < FLUENT_CALLS && System.nanoTime() - start < REHEARSAL_NANOS; made++) {
      boolean unfit = loops[0] instanceof Guard && calls++ % 8 == 1;
      pass(first, second, SCRAP_SIZE, unfit ? UNFIT : 0, 0, 0, SIZE, LANES);
    }
    long nanos = System.nanoTime() - start;
    rehearsedNanos += nanos;
    // A cell takes the scalar kernel about a nanosecond, so most of the time is rehearsal.
    workUntilRehearsal = rehearsedNanos < PATIENCE_NANOS ? nanos / 64 : 1L << 30;
    open = made == FLUENT_CALLS;
  }
}
