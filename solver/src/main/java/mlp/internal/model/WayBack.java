package mlp.internal.model;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the estimate for a transformed equation into that for the equation before.
 *
 * @param offsets what is added to each row of the {@link Quantities}; empty for nothing
 * @param logarithm what is done with those sums, if anything
 */
public record WayBack(double[] offsets, @Nullable Logarithm logarithm) {
  public static final WayBack NONE = new WayBack(new double[0]);

  public WayBack(double[] offsets) {
    this(offsets, null);
  }

  public double offset(int row) {
    return offsets.length == 0 ? 0 : offsets[row];
  }

  /** This way, and then that of an earlier transform. At most one has a logarithm. */
  WayBack then(WayBack earlier) {
    return logarithm == null
        ? new WayBack(sum(offsets, earlier.offsets), earlier.logarithm)
        : new WayBack(
            offsets, new Logarithm(logarithm.rate(), sum(logarithm.offsets(), earlier.offsets)));
  }

  private static double[] sum(double[] a, double[] b) {
    return a.length == 0 || b.length == 0
        ? a.length == 0 ? b : a
        : IntStream.range(0, a.length).mapToDouble(row -> a[row] + b[row]).toArray();
  }
}
