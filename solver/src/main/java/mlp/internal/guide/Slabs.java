package mlp.internal.guide;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The guess is continuous in time, and a parabola within each slab. Each slab has the two stages of
 * the Radau IIA rule, which damps stiff modes: at a third of it, and at its end.
 */
final class Slabs {
  static final int STAGES = 2;
  static final double[] PLACES = {1 / 3.0, 1};
  static final double[] WEIGHTS = {0.75, 0.25};

  /** The parabolas through the slab's start and its stages: [node][power of the place]. */
  static final double[][] LAGRANGE = {{1, -4, 3}, {0, 4.5, -4.5}, {0, -0.5, 1.5}};

  private static final int COUNT = 48;

  /** Tuned: the slabs are short near g, whose kinks fade like √(T − t). */
  private static final double GRADING = 1.5;

  private Slabs() {}

  /** The values of T − t between the slabs. They include the coefficients' break points. */
  static double[] knots(double remaining, double[] breaks) {
    return DoubleStream.concat(
            IntStream.rangeClosed(0, COUNT)
                .mapToDouble(j -> remaining * StrictMath.pow((double) j / COUNT, GRADING))
                .filter(
                    knot ->
                        knot == 0
                            || knot == remaining
                            || Arrays.stream(breaks)
                                .allMatch(other -> Math.abs(other - knot) > 1e-3 * remaining)),
            Arrays.stream(breaks))
        .sorted()
        .toArray();
  }

  /** T − t at 0 and at each stage. A slab's end is taken from just within it. */
  static double[] slices(double[] knots) {
    double[] slices = new double[1 + STAGES * (knots.length - 1)];
    for (int k = 1; k < slices.length; k++) {
      int slab = (k - 1) / STAGES;
      slices[k] =
          knots[slab] + (1 - 1e-9) * PLACES[(k - 1) % STAGES] * (knots[slab + 1] - knots[slab]);
    }
    return slices;
  }

  /** The slope of a node's parabola at a stage, for a slab of length 1. */
  static double slope(int node, int stage) {
    return LAGRANGE[node][1] + 2 * LAGRANGE[node][2] * PLACES[stage];
  }
}
