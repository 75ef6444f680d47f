package mlp.internal.probe;

import java.util.List;

/**
 * What a {@link TailProbe} found.
 *
 * @param curves for the terminal term and perhaps level 0, a curve for each row of the result
 * @param growth f can amplify a small change of g or f by up to e to this power
 * @param typicalSizes of each unknown's terminal samples
 * @param exponent the power of two near which the values lie
 */
public record TailSurvey(
    List<List<TailCurve>> curves, double growth, double[] typicalSizes, int exponent) {

  public TailCurve curve(int term, int row) {
    return term < curves.size() ? curves.get(term).get(row) : TailCurve.NONE;
  }
}
