package mlp.internal.exercise.fit;

import java.util.List;
import mlp.internal.kernel.Workspace;
import mlp.internal.spec.Bytes;
import org.jspecify.annotations.Nullable;

/** A cubic spline in one or two features. */
public final class Spline implements Surface {
  static final int TAG = 0;

  /**
   * Tuned: second differences weigh as so much of a point, which fills the cells that have none.
   */
  private static final double SMOOTHING = 5e-4;

  /** First differences weigh so little that they only fix what nothing else does. */
  private static final double LEVELLING = 1e-7;

  private final Axis first;
  private final @Nullable Axis second;

  /** The index along the second axis runs fastest. */
  private final double[] coefficients;

  private Spline(Axis first, @Nullable Axis second, double[] coefficients) {
    this.first = first;
    this.second = second;
    this.coefficients = coefficients;
  }

  /** The features are indexed [feature][point]. */
  public static Spline fit(double[][] features, double[] targets, int cells) {
    Axis first = Axis.of(features[0], cells);
    Axis second = features.length > 1 ? Axis.of(features[1], cells) : null;
    int stride = second == null ? 1 : second.size();
    int across = second == null ? 1 : 4;
    BandedSystem system = new BandedSystem(first.size() * stride, 3 * stride + across - 1);
    double[] a = new double[4];
    double[] b = {1, 0, 0, 0};
    int[] indices = new int[4 * across];
    double[] weights = new double[indices.length];
    for (int point = 0; point < targets.length; point++) {
      double along = first.place(features[0][point]);
      double other = second == null ? 0 : second.place(features[1][point]);
      if (isFarOutside(along, first) || (second != null && isFarOutside(other, second))) {
        continue;
      }
      int corner = first.basis(along, a) * stride + (second == null ? 0 : second.basis(other, b));
      for (int i = 0; i < indices.length; i++) {
        indices[i] = corner + i / across * stride + i % across;
        weights[i] = a[i / across] * b[i % across];
      }
      addEquation(system, indices, weights, targets[point]);
    }
    for (int index = 0; index < system.right.length; index++) {
      addRoughness(system, index, stride, first.size() - 1 - index / stride);
      addRoughness(system, index, 1, stride - 1 - index % stride);
    }
    return new Spline(first, second, system.solve());
  }

  private static boolean isFarOutside(double place, Axis axis) {
    return place < -1 || place > axis.cells() + 1;
  }

  /** Along an axis on which so many coefficients follow this one. */
  private static void addRoughness(BandedSystem system, int index, int stride, int following) {
    if (following >= 1) {
      double root = Math.sqrt(LEVELLING);
      addEquation(system, new int[] {index, index + stride}, new double[] {root, -root}, 0);
    }
    if (following >= 2) {
      double root = Math.sqrt(SMOOTHING);
      int[] indices = {index, index + stride, index + 2 * stride};
      addEquation(system, indices, new double[] {root, -2 * root, root}, 0);
    }
  }

  /** The indices rise. */
  private static void addEquation(
      BandedSystem system, int[] indices, double[] weights, double target) {
    for (int i = 0; i < indices.length; i++) {
      system.right[indices[i]] += weights[i] * target;
      for (int j = i; j < indices.length; j++) {
        system.add(indices[i], indices[j], weights[i] * weights[j]);
      }
    }
  }

  @Override
  public void evaluate(Workspace tiles, int features, int out) {
    int others = tiles.push(1);
    first.places(tiles, features, out);
    if (second == null) {
      alongOne(tiles.cells(), out, tiles.lanes());
    } else {
      second.places(tiles, tiles.row(features, 1), others);
      alongTwo(second, tiles.cells(), out, others, tiles.lanes());
    }
    tiles.pop(others);
  }

  private void alongOne(double[] cells, int places, int lanes) {
    double[] a = new double[4];
    for (int lane = 0; lane < lanes; lane++) {
      cells[places + lane] = sum(first.basis(cells[places + lane], a), a);
    }
  }

  private void alongTwo(Axis other, double[] cells, int places, int others, int lanes) {
    double[] a = new double[4];
    double[] b = new double[4];
    int stride = other.size();
    for (int lane = 0; lane < lanes; lane++) {
      int corner =
          first.basis(cells[places + lane], a) * stride + other.basis(cells[others + lane], b);
      cells[places + lane] =
          (a[0] * sum(corner, b) + a[1] * sum(corner + stride, b))
              + (a[2] * sum(corner + 2 * stride, b) + a[3] * sum(corner + 3 * stride, b));
    }
  }

  private double sum(int from, double[] weights) {
    return (weights[0] * coefficients[from] + weights[1] * coefficients[from + 1])
        + (weights[2] * coefficients[from + 2] + weights[3] * coefficients[from + 3]);
  }

  @Override
  public void write(Bytes.Writer out) {
    out.integer(TAG)
        .list(second == null ? List.of(first) : List.of(first, second), axis -> axis.write(out));
    out.numbers(coefficients);
  }

  static Spline read(Bytes.Reader in) {
    List<Axis> axes = in.list(() -> Axis.read(in));
    return new Spline(axes.get(0), axes.size() > 1 ? axes.get(1) : null, in.array());
  }
}
