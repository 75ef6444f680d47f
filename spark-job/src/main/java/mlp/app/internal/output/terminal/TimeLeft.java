package mlp.app.internal.output.terminal;

import org.jspecify.annotations.Nullable;

/** Forecasts when a run will end, and says so only while that forecast is steady. */
final class TimeLeft {
  /** A choice: the end may move by this part of the time that was left, and by a second. */
  private static final double DRIFT = 0.25;

  private static final double DRIFT_SECONDS = 1;

  /** A choice: it must have stayed for this part of the run so far, within these bounds. */
  private static final double STEADY_PART = 0.2;

  private static final double LEAST_STEADY_SECONDS = 2;
  private static final double MOST_STEADY_SECONDS = 30;

  private record Snapshot(double seconds, long computedDraws) {}

  /** At one time, the run was forecast to end at another. */
  private record Forecast(double made, double end) {}

  // The speed is measured since the older snapshot, which leaves out the slow start of a cold JVM.
  private Snapshot older = new Snapshot(0, 0);
  private Snapshot newer = older;
  private Snapshot latest = older;
  private double latestFraction = Double.NaN;

  /** The first of the forecasts that agree with the latest. */
  private @Nullable Forecast anchor;

  private double end;

  void update(double seconds, double fraction, long computedDraws, long reusedDraws) {
    boolean drew = computedDraws > latest.computedDraws;
    boolean revised = fraction != latestFraction;
    latestFraction = fraction;
    if (drew) {
      latest = new Snapshot(seconds, computedDraws);
      if (seconds >= 2 * newer.seconds) {
        older = newer;
        newer = latest;
      }
    }
    if (!(fraction > 0 && fraction < 1) || latest.seconds <= older.seconds) {
      anchor = null;
    } else if (drew || revised) {
      // Draws from a checkpoint count towards the fraction, but say nothing about the speed.
      double speed =
          (double) (computedDraws - older.computedDraws) / (latest.seconds - older.seconds);
      double draws = (double) computedDraws + (double) reusedDraws;
      end = seconds + draws * (1 - fraction) / fraction / speed;
      if (anchor == null || !agrees(anchor, end)) {
        anchor = new Forecast(seconds, end);
      }
    }
  }

  /**
   * The seconds left; NaN unless later draws have borne the forecast out, and it is not overdue.
   */
  double at(double seconds) {
    if (anchor == null || !agrees(anchor, Math.max(end, seconds))) {
      return Double.NaN;
    }
    double needed =
        Math.min(MOST_STEADY_SECONDS, Math.max(LEAST_STEADY_SECONDS, STEADY_PART * anchor.made));
    return latest.seconds - anchor.made >= needed ? Math.max(0, end - seconds) : Double.NaN;
  }

  private static boolean agrees(Forecast earlier, double end) {
    return Math.abs(end - earlier.end) <= DRIFT * (earlier.end - earlier.made) + DRIFT_SECONDS;
  }
}
