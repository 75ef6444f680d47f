package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import mlp.internal.block.Moments;
import mlp.internal.block.Replicas;
import mlp.internal.block.Tally;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Model;
import mlp.internal.series.Problem;
import org.jspecify.annotations.Nullable;

/**
 * One derivative's rows in the moments of a block.
 *
 * <pre>
 * watched   some rows of the case's own sample | the estimate: the entries of each unknown in turn
 * checks    the same for each further one of its {@link Sums}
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
    int ownRows,
    Sums sums)
    implements Serializable {
  static TwinRows of(
      Model host, String name, Stencil stencil, List<Problem> twins, @Nullable Shifts shifts) {
    int unknowns = host.unknowns();
    return new TwinRows(
        name,
        stencil,
        twins,
        shifts,
        unknowns,
        WayOut.ownRows(host, shifts != null),
        new Sums(stencil, shifts, unknowns));
  }

  int entries() {
    return shifts == null ? 1 : shifts.entries();
  }

  int watched() {
    return ownRows + unknowns * entries();
  }

  int all() {
    return ownRows + stencil.sums() * unknowns * entries();
  }

  /** Where a row of {@link Differences} is. */
  int row(int row, int sum) {
    return ownRows + (sum * unknowns + row % unknowns) * entries() + row / unknowns;
  }

  /** For the key of stored work. */
  String key() {
    return name + " " + stencil.name();
  }

  /** Its twins on one thread, and their moments so far. */
  final class Bound {
    private final Workspace tiles;
    private final List<Replicas.Replica> replicas = new ArrayList<>();
    private final Shifts.@Nullable Signs signs;
    private final Routine summing;
    private final int samples;
    private final int ofSigns;
    private final int out;
    private final Tally watched;
    private final Tally checks;

    /** It may throw {@link NumericalFailure}, as may the next. */
    Bound(Problem host, Replicas noise, Workspace tiles) {
      this.tiles = tiles;
      this.signs = shifts == null ? null : shifts.new Signs(noise.spareKey(), tiles.lanes());
      for (int node = 1; node < stencil.nodes(); node++) {
        replicas.add(
            noise.add((shifts == null ? twins.get(node - 1) : host)::model, shifts != null));
      }
      this.summing = sums.program().bindFused(tiles);
      this.samples = tiles.push(stencil.nodes() * sums.inputRows());
      this.ofSigns = tiles.push(shifts == null ? 0 : shifts.sizes.length);
      this.out = tiles.pushZeros(all());
      this.watched = new Tally(tiles, out, watched(), 1, true);
      this.checks = new Tally(tiles, tiles.row(out, watched()), all() - watched(), 1, false);
    }

    /** Takes the present tile, given the case's own samples of it. */
    void take(double[] own, int ownTile, int count) {
      int first = tiles.row(0, shifts == null ? 0 : unknowns);
      int cells = tiles.row(0, sums.inputRows());
      System.arraycopy(own, ownTile, tiles.cells(), out, tiles.row(0, ownRows));
      System.arraycopy(own, ownTile + first, tiles.cells(), samples, cells);
      if (signs != null) {
        signs.next(tiles.cells(), ofSigns);
      }
      for (int node = 1; node < stencil.nodes(); node++) {
        Replicas.Replica twin = replicas.get(node - 1);
        if (signs != null) {
          signs.shift(stencil.offset(node), twin.cells(), twin.x());
        }
        System.arraycopy(
            twin.sample(), twin.out + first, tiles.cells(), samples + node * cells, cells);
      }
      summing.run(samples, ofSigns, 0, 0, tiles.row(out, ownRows));
      watched.take(count);
      checks.take(count);
    }

    Moments moments(long count) {
      Moments moments = Moments.blank(count, all(), watched());
      watched.writeTo(moments, 0);
      checks.writeTo(moments, watched());
      return moments;
    }
  }
}
