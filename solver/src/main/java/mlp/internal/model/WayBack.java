package mlp.internal.model;

import java.util.stream.IntStream;

/**
 * Turns the estimate for a transformed equation into that for the equation before.
 *
 * @param offsets what is added to each row of the {@link Quantities}; empty for nothing
 */
public record WayBack(double[] offsets) {
  public static final WayBack NONE = new WayBack(new double[0]);

  public double offset(int row) {
    return offsets.length == 0 ? 0 : offsets[row];
  }

  /** This way, and then that of an earlier transform. */
  WayBack then(WayBack earlier) {
    return earlier.offsets.length == 0
        ? this
        : new WayBack(
            IntStream.range(0, earlier.offsets.length)
                .mapToDouble(row -> offset(row) + earlier.offset(row))
                .toArray());
  }
}
