package mlp.internal.transform.guide;

/**
 * The guess is continuous in time, and a parabola within each span. Each span has the two stages of
 * the Radau IIA rule, which damps stiff modes: at a third of it, and at its end.
 */
final class RadauGrid {
  static final int STAGES = 2;
  static final double[] PLACES = {1 / 3.0, 1};
  static final double[] WEIGHTS = {0.75, 0.25};

  /** The parabolas through the span's start and its stages: [node][power of the place]. */
  static final double[][] LAGRANGE = {{1, -4, 3}, {0, 4.5, -4.5}, {0, -0.5, 1.5}};

  static final int COUNT = 48;

  private RadauGrid() {}

  /** T − t at 0 and at each stage. A span's end is taken from just within it. */
  static double[] times(double[] knots) {
    double[] times = new double[1 + STAGES * (knots.length - 1)];
    for (int k = 1; k < times.length; k++) {
      int span = (k - 1) / STAGES;
      times[k] =
          knots[span] + (1 - 1e-9) * PLACES[(k - 1) % STAGES] * (knots[span + 1] - knots[span]);
    }
    return times;
  }

  /** The slope of a node's parabola at a stage, for a span of length 1. */
  static double slope(int node, int stage) {
    return LAGRANGE[node][1] + 2 * LAGRANGE[node][2] * PLACES[stage];
  }
}
