package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import mlp.internal.block.Replicas;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.model.Quantities;
import mlp.internal.series.Problem;
import org.jspecify.annotations.Nullable;

/**
 * One derivative's rows in a {@link TwinTask}.
 *
 * <pre>
 * watched   the estimate of each row of {@link Differences} | some rows of the case's own sample
 * checks    the same rows for each further sum of the stencil
 * </pre>
 *
 * @param twins one for each node after the first; none for the Hessian
 * @param shifts null but for the Hessian
 * @param ownRows how many of the case's own rows it takes
 */
record TwinRows(
    String name,
    Stencil stencil,
    List<Problem> twins,
    @Nullable Shifts shifts,
    int unknowns,
    int ownRows)
    implements Serializable {
  int estimates() {
    return unknowns * (shifts == null ? 1 : shifts.entries());
  }

  int watched() {
    return estimates() + ownRows;
  }

  int checks() {
    return (stencil.sums() - 1) * estimates();
  }

  /** Where a sum's row is, counted from the first watched one. */
  int row(int row, int sum) {
    return sum == Stencil.ESTIMATE ? row : watched() + (sum - 1) * estimates() + row;
  }

  /** For the key of stored work. */
  String key() {
    return name + " " + stencil.name();
  }

  /** Its twins on one thread. */
  final class Bound {
    private final Quantities quantities;
    private final int lanes;
    private final List<Replicas.Replica> replicas = new ArrayList<>();
    private final Shifts.@Nullable Signs signs;

    /** For each sum, G of all unknowns; only the Hessian has these. */
    private final double[][] gradients;

    Bound(Problem host, Replicas noise) {
      this.quantities = host.model().quantities();
      this.lanes = host.model().lanes();
      this.signs = shifts == null ? null : shifts.new Signs(noise.spareKey(), lanes);
      this.gradients =
          new double[shifts == null ? 0 : stencil.sums()][(quantities.rows() - unknowns) * lanes];
      for (int node = 1; node < stencil.nodes(); node++) {
        replicas.add(
            noise.add((shifts == null ? twins.get(node - 1) : host)::model, shifts != null));
      }
    }

    /** Adds to the zeros at two places of {@code out}, given the tile of the case's own samples. */
    void write(double[] own, int ownTile, double[] out, int watched, int checks) {
      System.arraycopy(own, ownTile, out, watched + estimates() * lanes, ownRows * lanes);
      IntUnaryOperator place = sum -> sum == 0 ? watched : checks + (sum - 1) * estimates() * lanes;
      if (shifts == null || signs == null) {
        for (int node = 1; node < stencil.nodes(); node++) {
          Replicas.Replica twin = replicas.get(node - 1);
          double[] cells = twin.sample();
          for (int sum = 0; sum < stencil.sums(); sum++) {
            addChange(
                stencil.coefficient(sum, node),
                cells,
                twin.out,
                own,
                ownTile,
                out,
                place.applyAsInt(sum),
                unknowns * lanes);
          }
        }
        return;
      }
      signs.next();
      Arrays.stream(gradients).forEach(each -> Arrays.fill(each, 0));
      int first = unknowns * lanes;
      for (int node = 1; node < stencil.nodes(); node++) {
        Replicas.Replica twin = replicas.get(node - 1);
        twin.shift(signs.shifts, stencil.offset(node));
        double[] cells = twin.sample();
        // The signs cancel every even part, so a fourth difference would be mere noise.
        for (int sum = 0; sum < Math.min(stencil.sums(), Stencil.KINK); sum++) {
          addChange(
              stencil.coefficient(sum, node),
              cells,
              twin.out + first,
              own,
              ownTile + first,
              gradients[sum],
              0,
              gradients[sum].length);
        }
      }
      for (int sum = 0; sum < Math.min(stencil.sums(), Stencil.KINK); sum++) {
        addEntries(shifts, signs.signs, gradients[sum], out, place.applyAsInt(sum));
      }
    }

    private void addEntries(Shifts layout, double[] v, double[] slopes, double[] out, int first) {
      for (int row = 0; row < estimates(); row++) {
        int entry = row / unknowns;
        for (int part = 0; part < 2; part++) {
          double weight = layout.weight(entry, part);
          int slope =
              (row % unknowns * quantities.dimension() + layout.coordinate(entry, part)) * lanes;
          int sign = layout.coordinate(entry, 1 - part) * lanes;
          int to = first + row * lanes;
          for (int lane = 0; weight > 0 && lane < lanes; lane++) {
            out[to + lane] += weight * slopes[slope + lane] * v[sign + lane];
          }
        }
      }
    }
  }

  private static void addChange(
      double factor,
      double[] twin,
      int from,
      double[] own,
      int ownFrom,
      double[] out,
      int to,
      int cells) {
    for (int cell = 0; cell < cells; cell++) {
      out[to + cell] += factor * (twin[from + cell] - own[ownFrom + cell]);
    }
  }
}
