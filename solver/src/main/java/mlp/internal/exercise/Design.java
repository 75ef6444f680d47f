package mlp.internal.exercise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import mlp.internal.exercise.fit.NetworkFit;
import mlp.internal.formula.Expression;

/**
 * One kind and size of fit. A run climbs a ladder of them until its gap is small enough.
 *
 * @param size the cells along each axis of a spline, or the terms of a network
 * @param points of the cloud
 * @param spokes at least so many, in each half of an inner mean
 */
record Design(boolean network, int size, int points, int spokes) implements Serializable {
  // Tuned, as are the points: each rung takes four to eight times the last.
  private static final int[] CELLS_OF_CURVE = {48, 96, 160, 256, 400};
  private static final int[] SPOKES_OF_CURVE = {2, 8, 32, 96, 256};
  private static final int[] CELLS_OF_SURFACE = {16, 26, 40, 60, 90};
  private static final int[] SPOKES_OF_SURFACE = {2, 6, 16, 32, 48};
  private static final int[] TERMS = {8, 16, 28, 48};
  private static final int POINTS_PER_PARAMETER = 24;

  static List<Design> ladder(Features features, int dimension) {
    List<Design> ladder = new ArrayList<>();
    int axes = features.few().size();
    int rungs = axes == 0 ? 0 : CELLS_OF_CURVE.length;
    for (int rung = 0; rung < rungs; rung++) {
      int cells = (axes == 1 ? CELLS_OF_CURVE : CELLS_OF_SURFACE)[rung];
      int points = axes == 1 ? 24 * cells : 8 * cells * cells;
      int spokes = (axes == 1 ? SPOKES_OF_CURVE : SPOKES_OF_SURFACE)[rung];
      // What the features leave out is noise in the targets, so a projection averages more.
      ladder.add(
          dimension <= 2
              ? new Design(false, cells, points, spokes)
              : new Design(false, 2 * cells / 3, points, Math.max(4, spokes / 2)));
    }
    for (int rung = 0; dimension > 2 && rung < TERMS.length; rung++) {
      int parameters = NetworkFit.parameters(features.many().size(), TERMS[rung]);
      ladder.add(new Design(true, TERMS[rung], POINTS_PER_PARAMETER * parameters, 8 << (2 * rung)));
    }
    return ladder;
  }

  List<Expression> inputs(Features features) {
    return network ? features.many() : features.few();
  }

  /** The numbers in one surface. */
  int parameters(int inputs) {
    return network
        ? NetworkFit.parameters(inputs, size)
        : inputs == 1 ? size + 3 : (size + 3) * (size + 3);
  }

  /** Tuned by timing, as the next: the nanoseconds of one value. */
  double workOfValue(int inputs) {
    return network ? size * (0.7 + 0.08 * inputs) : 6 * inputs * inputs;
  }

  double workOfFit(int inputs, int iterations) {
    double parameters = parameters(inputs);
    return network
        ? iterations * points * parameters * (3 + 0.06 * parameters)
        : 120.0 * points * inputs * inputs;
  }

  /** For the key of stored work. */
  String name() {
    return (network ? "network " : "spline ") + size + ", " + points + ", " + spokes;
  }
}
