package mlp.internal.exercise.fit;

import java.util.Arrays;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Bytes;

/**
 * Even cells in s = asinh((y − centre) / spread): narrow where most points lie, and wide in the
 * tails. A place counts cells from the first.
 */
record Axis(double centre, double spread, double lowest, double cellsPerUnit, int cells) {
  /** Tuned: so many points at each end are left outside, since one may lie very far. */
  private static final int OUTLIERS = 2;

  /** Tuned: the spread is this part of the interquartile range, about 0.7 standard deviations. */
  private static final double SPREAD = 0.5;

  /** A feature whose range is below this part of its size is constant but for rounding. */
  private static final double CONSTANT = 1e-11;

  static Axis of(double[] values, int cells) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int n = sorted.length;
    double low = sorted[Math.min(OUTLIERS, n / 2)];
    double high = sorted[Math.max(n - 1 - OUTLIERS, n / 2)];
    double centre = sorted[n / 2];
    if (!(high - low > CONSTANT * Math.abs(centre))) {
      return new Axis(centre, 1, 0, 0, 1);
    }
    double middle = SPREAD * (sorted[3 * n / 4] - sorted[n / 4]);
    // Most points may share one value, as those of a flag do.
    double spread = middle > CONSTANT * (high - low) ? middle : SPREAD * (high - low);
    double from = asinh((low - centre) / spread);
    return new Axis(centre, spread, from, cells / (asinh((high - centre) / spread) - from), cells);
  }

  private static double asinh(double z) {
    return Math.signum(z) * Elementary.log(Math.abs(z) + Math.sqrt(z * z + 1));
  }

  double place(double y) {
    return (asinh((y - centre) / spread) - lowest) * cellsPerUnit;
  }

  /** The same for a row, with the logarithm on the kernel. */
  void places(Workspace tiles, int feature, int out) {
    int lanes = tiles.lanes();
    double[] cells = tiles.cells();
    double scale = 1 / spread;
    for (int lane = 0; lane < lanes; lane++) {
      double z = (cells[feature + lane] - centre) * scale;
      cells[out + lane] = Math.abs(z) + Math.sqrt(z * z + 1);
    }
    tiles.map(Op.LOG, out, out, out, 1);
    for (int lane = 0; lane < lanes; lane++) {
      double s = Math.copySign(cells[out + lane], cells[feature + lane] - centre);
      cells[out + lane] = (s - lowest) * cellsPerUnit;
    }
  }

  /** Writes the four cubic B-splines of a place, straight beyond the ends, and returns its cell. */
  int basis(double place, double[] weights) {
    int cell = Math.max(0, Math.min(cells - 1, (int) place));
    double s = place - cell;
    if (s < 0 || s > 1) {
      int first = s < 0 ? 0 : 1;
      double half = 0.5 * (s - first);
      weights[3 - 3 * first] = 0;
      weights[first] = 1.0 / 6 - half;
      weights[first + 1] = 4.0 / 6;
      weights[first + 2] = 1.0 / 6 + half;
      return cell;
    }
    double r = 1 - s;
    weights[0] = r * r * r * (1.0 / 6);
    weights[3] = s * s * s * (1.0 / 6);
    weights[1] = 4.0 / 6 - s * s + 3 * weights[3];
    weights[2] = 4.0 / 6 - r * r + 3 * weights[0];
    return cell;
  }

  int size() {
    return cells + 3;
  }

  void write(Bytes.Writer out) {
    out.number(centre).number(spread).number(lowest).number(cellsPerUnit).integer(cells);
  }

  static Axis read(Bytes.Reader in) {
    return new Axis(in.number(), in.number(), in.number(), in.number(), (int) in.integer());
  }
}
