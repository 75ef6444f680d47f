package mlp.internal.estimate;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import mlp.internal.series.Problem;
import mlp.internal.transform.Candidate;
import org.jspecify.annotations.Nullable;

/** The candidates of a {@link Race} that have yet to be tried, in order, and when each is due. */
final class Lineup {
  /**
   * A candidate, and the problem that it would transform.
   *
   * @param urgent whether it is due at once
   */
  record Entry(Candidate candidate, Problem base, boolean urgent) {}

  private final List<Entry> waiting;
  private int tried;

  /** What those tried so far had to be worth. */
  private double spent;

  /** Of the first that waits; NaN until it is needed. */
  private double threshold = Double.NaN;

  Lineup(List<Entry> entries) {
    this.waiting =
        new ArrayList<>(entries.stream().sorted(Comparator.comparing(e -> !e.urgent())).toList());
  }

  int tried() {
    return tried;
  }

  /** Says whether any has been counted, which a small run is spared. */
  boolean isCounted() {
    return tried > 0 || !Double.isNaN(threshold);
  }

  /** Puts one ahead of all that wait. */
  void addFirst(Entry entry) {
    waiting.add(0, entry);
    threshold = Double.NaN;
  }

  /**
   * The work that all runs must forecast for the next to be tried. It is finite even if none is
   * left, so that a run still pauses where it cannot meet the goal.
   */
  double threshold() {
    while (Double.isNaN(threshold)) {
      Entry next = waiting.isEmpty() ? null : waiting.get(0);
      if (next == null) {
        threshold = Double.MAX_VALUE;
      } else if (next.candidate().suits(next.base().model())) {
        // Each candidate must be worth what those before it have taken, too.
        threshold =
            next.urgent() ? 0 : spent + Work.threshold(next.candidate(), next.base().model());
      } else {
        waiting.remove(0);
      }
    }
    return threshold;
  }

  /** Null unless one is due. */
  @Nullable Entry takeIfBelow(double work) {
    if (!(work > threshold()) || waiting.isEmpty()) {
      return null;
    }
    spent = Math.max(spent, threshold - Work.leastThreshold());
    threshold = Double.NaN;
    tried++;
    return waiting.remove(0);
  }
}
