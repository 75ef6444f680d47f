package mlp.internal.kernel.simd;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Has the JIT compile shut loops, and opens their gates, on a daemon thread that ends when none is
 * left.
 *
 * <p>Nearly all its calls are idle. Real ones would make the Vector API's own slow code look hot,
 * and the JIT would spend longer on that than on the loops.
 */
final class JitWarmer implements Runnable {
  /** So many keep both of the JIT's compilers busy. */
  private static final int AT_A_TIME = 3;

  /**
   * The JIT optimises a method after some 5,000 calls, and profiles a real one among each batch.
   */
  private static final int IDLE_CALLS = 2000;

  /** A small part of the 50 ms or more that the JIT takes for a loop. */
  private static final long PAUSE_NANOS = 6_000_000;

  /** A minute of pauses. After that the loop's work stays with the scalar kernel. */
  private static final int MOST_TURNS = 10_000;

  /** Two halvings take a loop from the most columns to one. */
  private static final int LAST_DRAFT = 2;

  private static final Queue<Gate> WAITING = new ArrayDeque<>();
  private static boolean running;

  private final ScratchBuffers scratch = new ScratchBuffers();

  /** One gate's way to being open. */
  private final class Trial {
    private final Gate gate;
    private int draft;
    private int turns;
    private long lastBytes;

    Trial(Gate gate) {
      this.gate = gate;
    }

    /** Returns whether it wants another turn. */
    boolean takeTurn() {
      if (turns == 0) {
        gate.write(draft);
      }
      long bytes = scratch.bytesAllocatedBy(gate);
      if (bytes == 0) {
        gate.open();
        return false;
      }
      // A sudden fall to a few vectors means that it is compiled, but too long to be so well.
      if (++turns > 2 && bytes < lastBytes / 4 && draft < LAST_DRAFT) {
        turns = 0;
        draft++;
        return true;
      }
      lastBytes = bytes;
      scratch.callIdly(gate, IDLE_CALLS);
      return turns < MOST_TURNS;
    }
  }

  private JitWarmer() {}

  static synchronized void add(Gate gate) {
    WAITING.add(gate);
    if (!running) {
      Thread thread = new Thread(new JitWarmer(), "mlp-jit-warmer");
      thread.setDaemon(true);
      thread.start();
      running = true;
    }
  }

  /** Null if none waits, which for an idle thread is its end. */
  private static synchronized @Nullable Gate next(boolean idle) {
    running = !idle || !WAITING.isEmpty();
    return WAITING.poll();
  }

  @Override
  public void run() {
    Queue<Trial> trials = new ArrayDeque<>();
    while (true) {
      Gate gate = trials.size() < AT_A_TIME ? next(trials.isEmpty()) : null;
      if (gate != null) {
        trials.add(new Trial(gate));
      } else if (trials.isEmpty()) {
        return;
      }
      for (int left = trials.size(); left > 0; left--) {
        Trial trial = trials.remove();
        try {
          if (trial.takeTurn()) {
            trials.add(trial);
          }
        } catch (RuntimeException | LinkageError | OutOfMemoryError e) {
          // That loop's work stays with the scalar kernel, and the others still get their turns.
          System.getLogger("mlp").log(System.Logger.Level.WARNING, "a vector loop is lost: " + e);
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }
}
