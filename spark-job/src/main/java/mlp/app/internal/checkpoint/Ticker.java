package mlp.app.internal.checkpoint;

import java.time.Duration;
import java.util.Timer;
import java.util.TimerTask;

/** Repeats an action on a daemon thread. Closing never interrupts it in the middle of a write. */
final class Ticker implements AutoCloseable {
  private final Timer timer;

  Ticker(String threadName, Duration period, Runnable action) {
    timer = new Timer(threadName, true);
    TimerTask task =
        new TimerTask() {
          @Override
          public void run() {
            action.run();
          }
        };
    timer.schedule(task, period.toMillis(), period.toMillis());
  }

  @Override
  public void close() {
    timer.cancel();
  }
}
