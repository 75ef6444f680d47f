package mlp.internal.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.stream.DoubleStream;
import mlp.internal.formula.Node;
import mlp.internal.formula.Pointwise;
import org.jspecify.annotations.Nullable;

/**
 * One side of a narrow smooth pulse or step. On a ladder of distances from its centre, the change
 * from rung to rung rises to a peak and then dies away. That of a gentle function or a cusp only
 * rises, that of a pole only falls, and that of an oscillation does not die.
 *
 * @param centre a value of T − t
 * @param width the distance of the peak, with the sign of the side
 * @param reach the distance beyond which next to nothing of it is left, with that sign too
 */
record Flank(double centre, double width, double reach) {
  /** Tuned: the ratio of two rungs, over which a pulse changes little. */
  static final double RUNG = Math.sqrt(2);

  /** Tuned: it must die away over so many rungs, which an oscillation does not do by chance. */
  private static final int DYING_RUNGS = 8;

  /** Tuned: with the rungs of its dying, a flank counts up to a width of 1/128 of the time. */
  private static final double FARTHEST = 1.0 / 8;

  /** Derived: the slowest flank, that of atan, falls to 0.11 of its peak over those rungs. */
  private static final double FALLEN = 0.25;

  /** Tuned: a change below this part of a peak, or a peak below it of the whole, is background. */
  private static final double FAINT = 1e-3;

  /** Tuned: the part of a pulse's area that a rung may hold beyond its reach. */
  private static final double TAIL = 1e-5;

  /** Those about some centres. None runs across one of the kinks, which include both ends. */
  static List<Flank> of(
      TimeFormulas formulas, double[] scan, double[] centres, NavigableSet<Double> kinks) {
    List<Node> parts = formulas.sharpeners();
    List<Flank> flanks = new ArrayList<>();
    if (parts.isEmpty()) {
      return flanks;
    }
    Pointwise program = formulas.program(parts);
    double[] sizes =
        Arrays.stream(
                program.at(
                    DoubleStream.concat(Arrays.stream(scan), Arrays.stream(centres)).toArray()))
            .mapToDouble(
                row -> Arrays.stream(row).map(Math::abs).filter(Double::isFinite).max().orElse(0))
            .toArray();
    double nearest = TimeFeatures.RESOLUTION * formulas.horizon();
    for (double centre : centres) {
      for (int side = -1; side <= 1; side += 2) {
        Double kink = side < 0 ? kinks.lower(centre - nearest) : kinks.higher(centre + nearest);
        double room =
            kink == null ? 0 : Math.min(Math.abs(kink - centre), FARTHEST * formulas.remaining());
        double[] ladder =
            DoubleStream.iterate(side * nearest, by -> Math.abs(by) < room, by -> by * RUNG)
                .toArray();
        double[][] values = program.at(Arrays.stream(ladder).map(by -> centre + by).toArray());
        for (int row = 0; row < values.length; row++) {
          Flank flank = on(centre, ladder, values[row], sizes[row]);
          if (flank != null) {
            flanks.add(flank);
          }
        }
      }
    }
    return flanks;
  }

  private static @Nullable Flank on(double centre, double[] ladder, double[] values, double size) {
    double[] changes = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(changes, j -> Math.abs(values[j + 1] - values[j]));
    int peak = 0;
    for (int j = 1; j + DYING_RUNGS < changes.length; j++) {
      if (changes[j] > changes[peak]) {
        peak = j;
        if (changes[j] > FAINT * size && changes[0] < FALLEN * changes[j] && dies(changes, j)) {
          double area = changes[j] * Math.abs(ladder[j]);
          int end = j + 1;
          while (end < changes.length && changes[end] * Math.abs(ladder[end]) > TAIL * area) {
            end++;
          }
          return new Flank(centre, ladder[j + 1], ladder[end]);
        }
      }
    }
    return null;
  }

  private static boolean dies(double[] changes, int peak) {
    for (int j = peak; j < peak + DYING_RUNGS; j++) {
      if (!(changes[j + 1] <= changes[j] + FAINT * changes[peak])) {
        return false;
      }
    }
    return changes[peak + DYING_RUNGS] < FALLEN * changes[peak];
  }

  Flank mirrored() {
    return new Flank(centre, -width, -reach);
  }

  /** Distances from the centre that grow by a ratio, from so many widths until past the reach. */
  DoubleStream distances(double widths, double ratio) {
    double last = Math.max(Math.abs(reach), Math.abs(widths * width));
    // The slack keeps rounding from adding a distance where one meets the reach.
    return DoubleStream.iterate(
        widths * width, by -> Math.abs(by) < 0.99 * ratio * last, by -> by * ratio);
  }
}
