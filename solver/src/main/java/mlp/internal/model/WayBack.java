package mlp.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Expression;
import org.jspecify.annotations.Nullable;

/**
 * Turns the estimate for a transformed equation into that for the equation before.
 *
 * @param offsets what is added to each row of the {@link Quantities}; empty for nothing
 * @param logarithm what is done with those sums, if anything
 * @param guesses the formulas of (t, x), one for each unknown, whose values are added in the end
 */
public record WayBack(
    double[] offsets, @Nullable Logarithm logarithm, List<List<Expression>> guesses) {
  public static final WayBack NONE = new WayBack(new double[0]);

  public WayBack(double[] offsets) {
    this(offsets, null, List.of());
  }

  public double offset(int row) {
    return offsets.length == 0 ? 0 : offsets[row];
  }

  /** This way, and then that of an earlier transform. At most one has a logarithm. */
  WayBack then(WayBack earlier) {
    List<List<Expression>> all = Stream.concat(guesses.stream(), earlier.guesses.stream()).toList();
    return logarithm == null
        ? new WayBack(sum(offsets, earlier.offsets), earlier.logarithm, all)
        : new WayBack(
            offsets,
            new Logarithm(logarithm.rate(), sum(logarithm.offsets(), earlier.offsets)),
            all);
  }

  private static double[] sum(double[] a, double[] b) {
    return a.length == 0 || b.length == 0
        ? a.length == 0 ? b : a
        : IntStream.range(0, a.length).mapToDouble(row -> a[row] + b[row]).toArray();
  }
}
