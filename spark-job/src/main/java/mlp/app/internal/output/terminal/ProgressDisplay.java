package mlp.app.internal.output.terminal;

import java.io.PrintStream;
import java.util.function.LongSupplier;
import mlp.app.internal.output.text.Digits;
import mlp.internal.run.Progress;

/**
 * Progress on standard error: a bar that is redrawn on a terminal, plain lines at growing intervals
 * in a log, and nothing during the first second.
 */
public final class ProgressDisplay implements Progress, AutoCloseable {
  private static final int BAR_WIDTH = 20;
  private static final double QUIET_SECONDS = 1;
  private static final double REDRAW_SECONDS = 0.1;
  private static final double FIRST_LINE_SECONDS = 5;
  private static final double LONGEST_GAP_SECONDS = 300;

  private record Snapshot(double seconds, long computedDraws) {}

  private final PrintStream err;
  private final boolean terminal;
  private final LongSupplier nanos;
  private final long start;
  private double nextUpdate;
  private int drawnWidth;
  private boolean toldOfPreparation;

  // The speed is measured since the older snapshot, which leaves out the slow start of a cold JVM.
  private Snapshot older = new Snapshot(0, 0);
  private Snapshot newer = older;

  public ProgressDisplay(PrintStream err, boolean terminal) {
    this(err, terminal, System::nanoTime);
  }

  ProgressDisplay(PrintStream err, boolean terminal, LongSupplier nanos) {
    this.err = err;
    this.terminal = terminal;
    this.nanos = nanos;
    this.start = nanos.getAsLong();
    this.nextUpdate = terminal ? QUIET_SECONDS : FIRST_LINE_SECONDS;
  }

  @Override
  public synchronized void update(double fraction, long computedDraws, long reusedDraws) {
    double elapsed = (double) (nanos.getAsLong() - start) / 1e9;
    if (elapsed >= 2 * newer.seconds && computedDraws > newer.computedDraws) {
      older = newer;
      newer = new Snapshot(elapsed, computedDraws);
    }
    if (elapsed < nextUpdate) {
      return;
    }
    double done = fraction > 0 ? Math.min(fraction, 1) : 0;
    double draws = (double) computedDraws + (double) reusedDraws;
    String state = (int) (100 * done) + "%, " + amount(draws) + " draws";
    if (done > 0 && done < 1 && computedDraws > older.computedDraws) {
      // Draws from a checkpoint count towards the fraction, but say nothing about the speed.
      double speed = (double) (computedDraws - older.computedDraws) / (elapsed - older.seconds);
      double left = draws * (1 - done) / done / speed;
      state += ", about " + timeLeft(left) + " left";
    }
    if (terminal) {
      int filled = (int) (BAR_WIDTH * done);
      draw("[" + "#".repeat(filled) + ".".repeat(BAR_WIDTH - filled) + "] " + state);
      nextUpdate = elapsed + REDRAW_SECONDS;
    } else {
      String reused = reusedDraws > 0 ? "; " + amount((double) reusedDraws) + " draws reused" : "";
      err.println("progress: " + state + reused);
      nextUpdate = elapsed + Math.min(elapsed, LONGEST_GAP_SECONDS);
    }
  }

  /** A log gets one line for the first preparation, and then lines as rarely as for progress. */
  @Override
  public synchronized void preparing(String state) {
    double elapsed = (double) (nanos.getAsLong() - start) / 1e9;

    if (terminal && elapsed >= nextUpdate) {
      draw(state);
      nextUpdate = elapsed + REDRAW_SECONDS;
    } else if (!terminal
        && (elapsed >= nextUpdate
            || (!toldOfPreparation && nextUpdate < Double.POSITIVE_INFINITY))) {
      err.println("progress: " + state);
      toldOfPreparation = true;
      nextUpdate = Math.max(nextUpdate, elapsed + Math.min(elapsed, LONGEST_GAP_SECONDS));
    }
  }

  private static String timeLeft(double seconds) {
    return seconds < 99 ? (long) Math.ceil(seconds) + " s" : Digits.duration(seconds);
  }

  private static String amount(double draws) {
    if (draws < 1e6) {
      return Digits.count(draws);
    }
    return draws < 1e9
        ? Digits.significant(draws / 1e6, 3) + " million"
        : draws < 1e12
            ? Digits.significant(draws / 1e9, 3) + " billion"
            : Digits.significant(draws, 3);
  }

  /** Leaves the cursor at the start of the line, so that a warning overwrites the bar. */
  private void draw(String line) {
    err.print(line + " ".repeat(Math.max(0, drawnWidth - line.length())) + "\r");
    err.flush();
    drawnWidth = line.length();
  }

  /** Wipes the bar, and shows nothing more. */
  @Override
  public synchronized void close() {
    if (drawnWidth > 0) {
      draw("");
    }
    nextUpdate = Double.POSITIVE_INFINITY;
  }
}
