package mlp.internal.probe;

import java.util.List;

/**
 * What a {@link Surveyor} found.
 *
 * @param curves for the terminal term and perhaps level 0, a curve for each row of the result
 * @param relayed for each row, the events of g as the levels' paths meet them; none if those are
 *     paths like the terminal ones
 * @param growth f can amplify a small change of g or f by up to e to this power
 * @param typicalSizes of each unknown's terminal samples
 * @param rareSpreads for each unknown, the standard deviation that rare paths give a sample, where
 *     that is much of it; else 0, and infinite if all paths were alike although they need not be
 * @param endless whether the mean seems infinite, since ever rarer events add ever more to it
 * @param exponent the power of two near which the values lie
 */
public record TailSurvey(
    List<List<TailCurve>> curves,
    List<TailCurve> relayed,
    double growth,
    double[] typicalSizes,
    double[] rareSpreads,
    boolean endless,
    int exponent) {
  /** Tuned: events upset a variance if their spread is above this part of the ordinary one. */
  static final double UPSETTING = 0.7;

  public TailCurve curve(int term, int row) {
    return term < curves.size() ? curves.get(term).get(row) : TailCurve.NONE;
  }
}
