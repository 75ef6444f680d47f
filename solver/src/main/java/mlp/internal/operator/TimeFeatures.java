package mlp.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Expression;
import org.jspecify.annotations.Nullable;

/**
 * Where some formulas change abruptly with t: their kinks and jumps, however close to each other,
 * and their narrow smooth pulses. All times are values of T − t.
 */
public final class TimeFeatures {
  /** Tuned: times within this part of the horizon are one; it is 1,000 errors of a break point. */
  static final double RESOLUTION = 1e-12;

  /** Tuned: resolves the gentle arguments of up to some hundred periodic pulses. */
  private static final int SCAN = 1024;

  /** Tuned: bounds the search, which takes some 50 evaluations for each. */
  private static final int MOST_KINKS = 8192;

  /** Tuned: the first edge lies so many widths out, and a slow tail has more at this ratio. */
  private static final double EDGE = 4;

  /** Derived: a cell is a quarter as wide as the narrowest pulse that has no {@link Flank}. */
  private static final int CELLS = 512;

  /** Tuned: a short stretch between kinks may have a shape of its own. */
  private static final int CELLS_PER_STRETCH = 4;

  /** Tuned: a window above this part of the time is as long as the steps soon are. */
  private static final double SHORT = 1.0 / 32;

  /** Tuned: this part of the resolution is ten errors of a break point. */
  private static final double PAST = 0.01;

  private final double remaining;
  private final double resolution;

  /** What a scan alone shows, or null if that is too much. */
  private final double @Nullable [] scanned;

  /** With both ends. */
  private final NavigableSet<Double> kinks = new TreeSet<>();

  private final List<Flank> flanks = new ArrayList<>();

  /** The first variable of each formula is t. */
  public TimeFeatures(List<Expression> formulas, Timeline timeline, double remaining) {
    this.remaining = remaining;
    this.resolution = RESOLUTION * timeline.horizon();
    TimeFormulas parts = new TimeFormulas(formulas, timeline, remaining);
    this.scanned = BreakPoints.of(parts, MOST_KINKS);
    kinks.add(0.0);
    kinks.add(remaining);
    if (scanned != null && remaining > 0) {
      Arrays.stream(scanned).forEach(kinks::add);
      lookClosely(parts, scanned);
    }
  }

  private void lookClosely(TimeFormulas parts, double[] known) {
    double[] scan = parts.scan(SCAN);
    NavigableSet<Double> times = new TreeSet<>();
    // Both sides of a jump, so that no bracket holds one beside an extreme.
    for (double kink : known) {
      addUnlessNear(times, kink - resolution, 0);
      addUnlessNear(times, kink + resolution, 0);
    }
    Arrays.stream(scan).filter(time -> !isKink(time)).forEach(times::add);
    times.addAll(List.of(0.0, remaining));
    NavigableSet<Double> centres = new TreeSet<>(kinks);
    for (double centre : Centres.of(parts, rising(times))) {
      addUnlessNear(centres, centre, resolution);
    }
    double[] between = rising(centres);
    for (double kink : orNone(BreakPoints.closely(parts, known, between, MOST_KINKS))) {
      addUnlessNear(kinks, kink, resolution);
      addUnlessNear(centres, kink, resolution);
    }
    for (Flank flank : Flank.of(parts, scan, rising(centres), kinks)) {
      flanks.add(flank);
      // A kink of some other part may hide the other side.
      if (!isKink(flank.centre())) {
        flanks.add(flank.mirrored());
      }
    }
  }

  private void addUnlessNear(NavigableSet<Double> times, double time, double distance) {
    if (time > 0 && time < remaining && !holdsNear(times, time, distance)) {
      times.add(time);
    }
  }

  private static boolean holdsNear(NavigableSet<Double> times, double time, double distance) {
    return !times.subSet(time - distance, true, time + distance, true).isEmpty();
  }

  private static double[] rising(NavigableSet<Double> times) {
    return times.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static double[] orNone(double @Nullable [] times) {
    return times == null ? new double[0] : times;
  }

  /** Says whether there is a kink, a jump or an end at this time. */
  public boolean isKink(double time) {
    return holdsNear(kinks, time, resolution);
  }

  /** Says whether there are too many kinks to find. */
  public boolean areCountless() {
    return scanned == null;
  }

  /**
   * The kinks and the edges of the pulses, falling. If they are too many for a grid of steps, only
   * what a scan shows, or null if that is too many as well.
   */
  public double @Nullable [] breaks() {
    if (scanned == null || scanned.length > BreakPoints.MOST) {
      return null;
    }
    NavigableSet<Double> breaks = new TreeSet<>(kinks);
    for (Flank flank : flanks) {
      flank
          .distances(EDGE, EDGE)
          .forEach(by -> addUnlessNear(breaks, flank.centre() + by, Math.abs(by) / EDGE));
    }
    double[] inner =
        breaks.descendingSet().stream()
            .mapToDouble(Double::doubleValue)
            .filter(time -> time > 0 && time < remaining)
            .toArray();
    return inner.length > BreakPoints.MOST ? scanned : inner;
  }

  /**
   * The {@link #breaks} for a grid of steps. A step takes its added terms at its start, so a break
   * that rounding has left within a short window would spread the window's height over a long step.
   * One that ends such a window therefore lies just past it.
   */
  public double[] stepBreaks() {
    return Arrays.stream(orNone(breaks()))
        .map(time -> endsShortStretch(time) ? time - PAST * resolution : time)
        .toArray();
  }

  private boolean endsShortStretch(double time) {
    Double before = kinks.higher(time);
    Double after = kinks.lower(time);
    return kinks.contains(time)
        && before != null
        && after != null
        && before - time < Math.min(SHORT * remaining, time - after);
  }

  /** Says whether {@link #stepBreaks} differ from what {@link BreakPoints#of} gives. */
  public boolean changeSteps() {
    return escapeAScan() || Arrays.stream(orNone(breaks())).anyMatch(this::endsShortStretch);
  }

  /** Says whether {@link #breaks} has more than {@link BreakPoints#of}. */
  public boolean escapeAScan() {
    return orNone(breaks()).length > orNone(scanned).length;
  }

  /** The ends of cells, from 0 to the remaining time, within which the formulas change little. */
  public double[] cells() {
    NavigableSet<Double> ends = new TreeSet<>(kinks);
    for (Flank flank : flanks) {
      DoubleStream.concat(DoubleStream.of(0), flank.distances(1 / EDGE, Flank.RUNG))
          .forEach(
              by ->
                  addUnlessNear(
                      ends, flank.centre() + by, Math.max(resolution, Math.abs(by) / (2 * EDGE))));
    }
    double[] stretches = rising(kinks);
    for (int i = 1; i < stretches.length; i++) {
      double length = stretches[i] - stretches[i - 1];
      int count = Math.max(CELLS_PER_STRETCH, (int) (CELLS * length / remaining));
      for (int j = 1; j < count; j++) {
        addUnlessNear(ends, stretches[i - 1] + length * j / count, resolution);
      }
    }
    return rising(ends);
  }
}
