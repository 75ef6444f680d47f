package mlp.internal.stopping;

import java.util.List;

/**
 * One top-level term: its samples, and under automatic steps the differences that each halving of
 * the step makes. The term is the sum of their means.
 *
 * @param refinable whether a path has room for another halving
 * @param coarser the corrections up to its own samples' steps, from the trials that chose those
 */
public record TermSamples(List<Samples> series, boolean refinable, List<Samples> coarser) {

  public TermSamples(List<Samples> series, boolean refinable) {
    this(series, refinable, List.of());
  }

  TermSamples withoutFinest() {
    return new TermSamples(series.subList(0, corrections()), true, coarser);
  }

  public TermSamples(Samples exact) {
    this(List.of(exact), false);
  }

  Samples base() {
    return series.get(0);
  }

  Samples finest() {
    return series.get(series.size() - 1);
  }

  /** The series whose samples show the bias of the steps most cheaply: see {@link StepTail}. */
  int witness() {
    return corrections() < StepTail.MEASURABLE || !refinable ? corrections() : corrections() - 1;
  }

  int corrections() {
    return series.size() - 1;
  }
}
