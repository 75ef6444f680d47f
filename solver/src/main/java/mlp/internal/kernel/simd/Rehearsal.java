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
final class Rehearsal implements Runnable {
  /** So many keep both of the JIT's compilers busy. */
  private static final int AT_A_TIME = 3;

  private static final int IDLE_CALLS = 2000;
  private static final long PAUSE_NANOS = 3_000_000;

  /** A loop that is still slow after these, some ten seconds, stays shut. */
  private static final int MOST_TURNS = 3000;

  private static final Queue<Gate> WAITING = new ArrayDeque<>();
  private static boolean running;

  private record Turn(Gate gate, int number) {}

  private Rehearsal() {}

  static synchronized void add(Gate gate) {
    WAITING.add(gate);
    if (!running) {
      Thread thread = new Thread(new Rehearsal(), "mlp-rehearsal");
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
    Stage stage = new Stage();
    Queue<Turn> turns = new ArrayDeque<>();
    while (true) {
      Gate gate = turns.size() < AT_A_TIME ? next(turns.isEmpty()) : null;
      if (gate != null) {
        gate.prepare();
        turns.add(new Turn(gate, 0));
      } else if (turns.isEmpty()) {
        return;
      }
      for (int left = turns.size(); left > 0; left--) {
        Turn turn = turns.remove();
        if (stage.isFluent(turn.gate())) {
          turn.gate().open();
        } else if (turn.number() < MOST_TURNS) {
          stage.callIdly(turn.gate(), IDLE_CALLS);
          turns.add(new Turn(turn.gate(), turn.number() + 1));
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }
}
