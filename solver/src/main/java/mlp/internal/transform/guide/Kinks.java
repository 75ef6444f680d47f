package mlp.internal.transform.guide;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Expression;
import org.jspecify.annotations.Nullable;

/** The widths by which kinks are rounded off: measured once on paths, and replayed ever after. */
final class Kinks {
  private final List<Double> widths;
  private final @Nullable Design design;
  private int next;

  private Kinks(List<Double> widths, @Nullable Design design) {
    this.widths = widths;
    this.design = design;
  }

  /** Replays some widths, and measures any further ones on the design, or takes 1 without one. */
  static Kinks after(double[] known, @Nullable Design design) {
    return new Kinks(new ArrayList<>(Arrays.stream(known).boxed().toList()), design);
  }

  /** A part of a quantile of |gap|, for an expression of (t, x). */
  double width(Expression gap, double quantile, double part) {
    if (next == widths.size()) {
      double[] sizes = design == null ? new double[0] : design.sizesOf(gap);
      widths.add(sizes.length == 0 ? 1 : part * sizes[(int) (quantile * sizes.length)]);
    }
    return widths.get(next++);
  }

  double[] widths() {
    return widths.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
