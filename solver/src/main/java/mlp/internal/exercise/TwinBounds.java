package mlp.internal.exercise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.kernel.Kernel;
import mlp.internal.kernel.StreamKey;
import mlp.internal.model.Quantities;
import org.jspecify.annotations.Nullable;

/**
 * Bounds of a difference between twins, on the same noise: each twin gives its upper bound where it
 * is added and its lower one where it is taken away. So they hold whatever the rules are. The sums
 * of the stencil take the place of the gradient in a sample, entry by entry for each sum.
 *
 * @param twins each has a rule of its own; none for the Hessian, whose twins follow the case's
 * @param shifts null but for the Hessian
 */
record TwinBounds(String name, Stencil stencil, List<Compiled> twins, @Nullable Shifts shifts)
    implements Serializable {
  int entries() {
    return shifts == null ? 1 : shifts.entries();
  }

  Quantities quantities(int unknowns) {
    return new Quantities(unknowns, stencil.sums() * entries());
  }

  /** Of a row of {@link Differences}, among those quantities. */
  int quantity(int unknowns, int row, int sum) {
    return quantities(unknowns).gradientRow(row % unknowns) + sum * entries() + row / unknowns;
  }

  /** The most that a quantity makes of a change of 1 in the value; 0 for the checks. */
  double slope(Quantities quantities, int quantity) {
    int entry = quantity - quantities.gradientRow(quantities.unknownOf(quantity));
    return entry >= entries()
        ? 0
        : stencil.amplification()
            * (shifts == null ? 1 : shifts.amplification(entry) * shifts.amplification(entry));
  }

  /** Its paths on one thread. */
  final class Bound {
    private final Quantities own;
    private final Quantities made;
    private final List<PathBounds> nodes = new ArrayList<>();
    private final Shifts.@Nullable Signs signs;
    private final double[][] sample;
    private final int lanes;
    private final double[] v;

    Bound(PathTask.Plan plan, Rule rule, PathBounds centre, StreamKey key, Kernel kernel) {
      this.own = plan.compiled().parts().model().quantities();
      this.made = quantities(own.unknowns());
      this.lanes = plan.lanes();
      this.signs = shifts == null ? null : shifts.new Signs(key, lanes);
      this.sample = new double[PathBounds.rows(own)][lanes];
      this.v = new double[own.dimension() * lanes];
      nodes.add(centre);
      for (int node = 1; node < stencil.nodes(); node++) {
        nodes.add(
            shifts != null
                ? centre
                : plan.bind(twins.get(node - 1), rule.twins.get(node - 1), kernel));
      }
    }

    /** As {@link PathBounds#sample}. */
    void sample(StreamKey key, Runnable checkCancelled, double[][] out) {
      Arrays.stream(out).forEach(row -> Arrays.fill(row, 0));
      if (signs != null) {
        signs.next(v, 0);
      }
      for (int node = 0; node < nodes.size(); node++) {
        if (signs != null) {
          nodes.get(node).shift(signs, stencil.offset(node));
        }
        nodes.get(node).sample(key, checkCancelled, sample);
        for (int row = 0;
            node == 0 && row < PathBounds.row(own, PathBounds.LOWER, own.unknowns());
            row++) {
          System.arraycopy(sample[row], 0, out[row], 0, lanes);
        }
        for (int sum = 0; sum < stencil.sums(); sum++) {
          add(sum, stencil.coefficient(sum, node), out);
        }
      }
    }

    private void add(int sum, double coefficient, double[][] out) {
      for (int row = 0; row < entries() * own.unknowns(); row++) {
        int k = row % own.unknowns();
        int entry = row / own.unknowns();
        int to = quantity(own.unknowns(), row, sum);
        if (shifts == null) {
          add(k, lane -> coefficient, to, out);
          continue;
        }
        for (int part = 0; part < 2; part++) {
          double weight = coefficient * shifts.weight(entry, part);

          int first = shifts.coordinate(entry, 1 - part) * lanes;
          if (weight != 0) {
            add(
                own.gradientRow(k) + shifts.coordinate(entry, part),
                // The fourth difference is even in v, so signs would cancel it.
                lane -> sum == Stencil.KINK ? weight : weight * v[first + lane],
                to,
                out);
          }
        }
      }
    }

    private void add(int from, IntToDoubleFunction factors, int to, double[][] out) {
      for (int side = PathBounds.LOWER; side <= PathBounds.UPPER; side++) {
        double[] sums = out[PathBounds.row(made, side, to)];
        for (int lane = 0; lane < lanes; lane++) {
          double factor = factors.applyAsDouble(lane);
          sums[lane] +=
              factor * sample[PathBounds.row(own, factor > 0 ? side : 1 - side, from)][lane];
        }
      }
    }
  }
}
