package mlp.internal.transform.guide.guess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import mlp.internal.formula.Expression;
import org.jspecify.annotations.Nullable;

/** The widths by which kinks are rounded off: measured once on paths, and replayed ever after. */
public final class Kinks {
  /** Points at which a kink's argument is measured. */
  @FunctionalInterface
  public interface Sample {
    /** The sorted sizes above 0 of an expression of (t, x). */
    double[] sizesOf(Expression formula);
  }

  private final List<Double> widths;
  private final @Nullable Sample sample;
  private int next;

  private Kinks(List<Double> widths, @Nullable Sample sample) {
    this.widths = widths;
    this.sample = sample;
  }

  /** Replays some widths, and measures any further ones on the sample, or takes 1 without one. */
  public static Kinks after(double[] known, @Nullable Sample sample) {
    return new Kinks(new ArrayList<>(Arrays.stream(known).boxed().toList()), sample);
  }

  /** A part of a quantile of |gap|, for an expression of (t, x). */
  public double width(Expression gap, double quantile, double part) {
    return width(gap, sizes -> part * sizes[(int) (quantile * sizes.length)]);
  }

  /** A part of the distance between the quartiles of |gap|, so a far kink changes nothing near. */
  public double widthBySpread(Expression gap, double part) {
    return width(
        gap,
        sizes ->
            part
                * Math.max(
                    sizes[3 * sizes.length / 4] - sizes[sizes.length / 4],
                    Math.ulp((float) sizes[0])));
  }

  private double width(Expression gap, ToDoubleFunction<double[]> rule) {
    if (next == widths.size()) {
      double[] sizes = sample == null ? new double[0] : sample.sizesOf(gap);
      widths.add(sizes.length == 0 ? 1 : rule.applyAsDouble(sizes));
    }
    return widths.get(next++);
  }

  public double[] widths() {
    return widths.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
