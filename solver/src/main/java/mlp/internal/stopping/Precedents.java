package mlp.internal.stopping;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import mlp.internal.stopping.Samples.Event;

/** Tells each series which events to expect, from the formulas and from the series before it. */
final class Precedents {
  /** Tuned: a series has no say on its own tail below this many samples for each expected event. */
  private static final double SAMPLES_PER_EVENT = 4;

  /** Derived: the first series is of another kind, and it takes two more to see a trend. */
  private static final int FIRST_HEIR = 3;

  /**
   * Tuned: series tend to fall ever faster, so half the variance that the trend gives is expected.
   */
  private static final double SHRINKING = Math.sqrt(0.5);

  /** Tuned: from this {@link Samples#lean} on, a tail is on one side. */
  private static final double ONE_SIDED = 0.5;

  private Precedents() {}

  static List<TermSamples> of(SampleProperties known, List<TermSamples> terms) {
    List<Samples> bases = inherit(known, terms.stream().map(TermSamples::base).toList());
    List<TermSamples> told = new ArrayList<>();
    for (TermSamples term : terms) {
      Samples base = bases.get(told.size());
      List<Samples> series = new ArrayList<>(inherit(known, term.series()));
      series.set(0, base);
      for (int i = 1; known.stepsFlipOutcomes() && i < series.size(); i++) {
        IntFunction<Event> others = series.get(i).expected();
        series.set(
            i,
            series
                .get(i)
                .expecting(
                    row -> known.quantities().isValue(row) ? flip(base, row) : others.apply(row)));
      }
      told.add(new TermSamples(series, term.refinable(), term.coarser()));
    }
    return told;
  }

  /** The levels of a run, or the corrections of a term, after the series that they correct. */
  private static List<Samples> inherit(SampleProperties known, List<Samples> chain) {
    List<Samples> heirs = new ArrayList<>(chain.subList(0, Math.min(FIRST_HEIR, chain.size())));
    for (Samples own : chain.subList(heirs.size(), chain.size())) {
      Samples last = heirs.get(heirs.size() - 1);
      Samples earlier = heirs.get(heirs.size() - 2);
      heirs.add(own.expecting(remembered(known, row -> heir(own, last, earlier, row))));
    }
    return heirs;
  }

  /** Each series asks the two before it, which would take exponential time. */
  private static IntFunction<Event> remembered(SampleProperties known, IntFunction<Event> events) {
    Event[] memory = new Event[known.quantities().rows()];
    return row -> {
      if (memory[row] == null) {
        memory[row] = events.apply(row);
      }
      return memory[row];
    };
  }

  /**
   * A series has the events of the one before, as often, and smaller by as much as that one is than
   * its own predecessor. Few samples of a heavy, one-sided tail nearly always understate its mean,
   * so such a series is also expected to continue the fall of the last two means.
   */
  private static Event heir(Samples own, Samples last, Samples earlier, int row) {
    Event event =
        last.unseen(row).size() > last.eventSize(row)
            ? last.expected().apply(row)
            : new Event(last.eventSize(row), 1 / last.kurtosis(row), last.lean(row), 0);
    double kurtosis = Math.max(1 / event.chance(), own.kurtosis(row));
    double ratio = Math.min(1, last.fullSize(row) / earlier.fullSize(row));
    if (!(own.count() < SAMPLES_PER_EVENT * kurtosis && ratio > 0)) {
      return Event.NONE;
    }
    double mean = last.meanSize(row, 0);
    boolean carried = kurtosis > Samples.WILD_KURTOSIS && event.lean() > ONE_SIDED && mean > 0;
    return new Event(
        SHRINKING * ratio * event.size(),
        event.chance(),
        event.lean(),
        carried ? mean * Math.min(ratio, mean / earlier.meanSize(row, 0)) : 0);
  }

  /** Where a finer step can flip an outcome, a correction is as large as the term's own events. */
  private static Event flip(Samples base, int row) {
    // An outcome of 0 or 1 has a deviation of ½ at most.
    return new Event(
        Math.max(2 * Math.sqrt(base.moments().variance(row)), base.eventSize(row)), 1, 1, 0);
  }
}
