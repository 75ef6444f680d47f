package mlp.internal.model;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import mlp.internal.kernel.Workspace;

/**
 * A piecewise linear map φ of T − t onto [0, 1], which is steep where f acts. A random time that is
 * drawn in φ and mapped back takes the factor 1/φ′ into its weight, and so keeps its mean.
 */
public final class TimeChange {
  /** Tuned: the share that goes by length, which bounds the weights at 20 times the even ones. */
  private static final double BY_LENGTH = 0.05;

  /** Tuned: the share that the pieces divide equally, for windows that the activity underrates. */
  private static final double BY_PIECE = 0.05;

  /** Tuned: the densities of the cells in one piece differ by at most this factor. */
  private static final double SPREAD = 1.5;

  /** The ends of the pieces, rising from 0, in T − t and in φ. */
  private final double[] knots;

  private final double[] changed;

  /** 1/φ′ on each piece. */
  private final double[] stretches;

  /** From the activity's share of each cell. A piece joins cells that are alike, up to a kink. */
  TimeChange(double[] ends, double[] shares, DoublePredicate isKink) {
    double[] cuts = new double[ends.length];
    double[] masses = new double[shares.length];
    int count = 0;
    double least = 0;
    double most = 0;
    for (int i = 0; i < shares.length; i++) {
      double length = (ends[i + 1] - ends[i]) / ends[shares.length];
      double mass = (1 - BY_LENGTH - BY_PIECE) * shares[i] + BY_LENGTH * length;
      least = Math.min(least, mass / length);
      most = Math.max(most, mass / length);
      if (i == 0 || most > SPREAD * least || isKink.test(ends[i])) {
        count++;
        least = mass / length;
        most = least;
      }
      cuts[count] = ends[i + 1];
      masses[count - 1] += mass;
    }
    knots = Arrays.copyOf(cuts, count + 1);
    changed = new double[count + 1];
    stretches = new double[count];
    for (int i = 0; i < count; i++) {
      changed[i + 1] = changed[i] + masses[i] + BY_PIECE / count;
      stretches[i] = (knots[i + 1] - knots[i]) / (changed[i + 1] - changed[i]);
    }
  }

  /** The values of T − t between the pieces, rising. */
  public double[] innerKnots() {
    return Arrays.copyOfRange(knots, 1, knots.length - 1);
  }

  /** Takes a row of √(T − t) to one of √φ. */
  public void change(Workspace tiles, int root, int out) {
    double[] cells = tiles.cells();
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      double from = cells[root + lane] * cells[root + lane];
      int piece = piece(knots, from, stretches.length);
      cells[out + lane] = Math.sqrt(changed[piece] + (from - knots[piece]) / stretches[piece]);
    }
  }

  /**
   * Maps back the rows of a leg that was drawn in φ: the roots of its duration and of what remains
   * after it, and its weight. It starts at the unchanged {@code root}.
   */
  public void changeBack(Workspace tiles, int root, int duration, int end, int weight) {
    double[] cells = tiles.cells();
    for (int lane = 0; lane < tiles.lanes(); lane++) {
      double from = cells[root + lane] * cells[root + lane];
      int first = piece(knots, from, stretches.length);
      double within = cells[duration + lane] * cells[duration + lane] * stretches[first];
      double left = cells[end + lane] * cells[end + lane];
      boolean stays = first == 0 || within <= from - knots[first];
      int last = stays ? first : piece(changed, left, first);
      double to = Math.min(knots[last + 1], knots[last] + (left - changed[last]) * stretches[last]);
      // A difference of two times would round a short duration to 0, where the weight has a pole.
      cells[duration + lane] = Math.sqrt(stays ? within : from - to);
      cells[end + lane] = Math.sqrt(Math.max(knots[last], Math.min(from, to)));
      cells[weight + lane] *= stretches[last];
    }
  }

  /** Among the first pieces, the last that starts below a value, or else the first. */
  private static int piece(double[] starts, double value, int count) {
    int low = 0;
    for (int size = count; size > 1; size -= size / 2) {
      low = starts[low + size / 2] < value ? low + size / 2 : low;
    }
    return low;
  }
}
