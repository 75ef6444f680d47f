package mlp.internal.probe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.block.Moments;
import mlp.internal.kernel.Kernels;
import mlp.internal.kernel.StreamKey;
import mlp.internal.kernel.Streams;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.quasi.Points;
import mlp.internal.quasi.Shape;

/**
 * Finds the one direction of a path's noise that decides most of a terminal sample, if there is
 * one: the normal of a level set, near the middle of the law. It needs no derivative, so it is
 * exact for any function of one sum, a digital included. It ignores the job's seed.
 */
public final class AxisSearch {
  /** Tuned: the samples for a first direction, and the pairs that test the last. */
  private static final int SAMPLES = 256;

  /** Tuned: an axis must explain this part of the variance, since turning mixes the coordinates. */
  private static final double LEAST_SHARE = 0.5;

  /** A choice: a step of differences that is far above single precision, and far below 1. */
  private static final double STEP = 0x1p-8;

  /** A jump is followed so far along the first direction, which allows an angle of 88° between. */
  private static final double REACH = 32 * STEP;

  /** Derived: so many halvings take that reach, or a whole segment, to single precision. */
  private static final int HALVINGS = 22;

  /** The multiples of the first direction that are tried as the ends of a segment. */
  private static final double[] ENDS = {0, 1, -1, 2, -2, 4, -4};

  private final PathFunction function;
  private final int dimension;
  private final Streams noise = new Streams(Kernels.atHand());
  private double level;

  /** The model has the steps of the terminal term. */
  public AxisSearch(Model model) {
    this.function = new PathFunction(model);
    this.dimension = function.dimension;
    noise.seed(StreamKey.of(0));
  }

  /** What a search takes, unless the sample jumps. */
  public static double leastDraws(Shape shape, double drawsPerSample) {
    return (3 * SAMPLES + 2.0 * shape.leadingRows()) * drawsPerSample;
  }

  public long draws() {
    return function.draws();
  }

  /** Empty if there is none, or if following a jump would take more than so many draws. */
  public Optional<Points> find(double mostDraws) {
    try {
      return dimension < 2 ? Optional.empty() : search(mostDraws);
    } catch (NumericalFailure offTheDomain) {
      // The run's own samples will tell, if they ever get there.
      return Optional.empty();
    }
  }

  private Optional<Points> search(double mostDraws) {
    List<double[]> cloud = cloud();
    double[] values = function.at(SAMPLES, cloud::get);
    Moments moments = Moments.of(new double[][] {values});
    level = moments.mean()[0];
    double[] slope = new double[dimension];
    for (int i = 0; i < SAMPLES; i++) {
      slope = plus(slope, values[i] - level, cloud.get(i));
    }
    double[] first = unit(slope);
    if (!(moments.variance(0) > 0 && Double.isFinite(dot(first, first)))) {
      return Optional.empty();
    }
    // Under a symmetric sample that direction is noise, and the cloud itself has both sides.
    List<double[]> ends = new ArrayList<>();
    Arrays.stream(ENDS).forEach(end -> ends.add(plus(new double[dimension], end, first)));
    ends.addAll(cloud);
    double[] heights =
        DoubleStream.concat(
                Arrays.stream(function.at(ENDS.length, ends::get)), Arrays.stream(values))
            .toArray();
    OptionalInt below =
        IntStream.range(0, heights.length).filter(i -> heights[i] <= level).findFirst();
    OptionalInt above =
        IntStream.range(0, heights.length).filter(i -> heights[i] > level).findFirst();
    if (below.isEmpty() || above.isEmpty()) {
      return Optional.empty();
    }
    double[] from = ends.get(below.getAsInt());
    double[] across = plus(ends.get(above.getAsInt()), -1, from);
    double[] point = plus(from, crossings(1, i -> from, across)[0], across);
    double[] axis = unit(normal(point, unit(across), mostDraws));
    if (!(Double.isFinite(dot(axis, axis))
        && share(axis, cloud, values, moments.variance(0)) > LEAST_SHARE)) {
      return Optional.empty();
    }
    float[] rounded = new float[dimension];
    IntStream.range(0, dimension).forEach(i -> rounded[i] = (float) axis[i]);
    return Optional.of(new Points(rounded));
  }

  /** By differences of the values; or if they jump at the point, of the place of that jump. */
  private double[] normal(double[] point, double[] across, double mostDraws) {
    double[] offsets = {-REACH, -STEP / 4, STEP / 4, REACH};
    double[] along = function.at(offsets.length, i -> plus(point, offsets[i], across));
    boolean jumps = along[2] - along[1] > Math.abs(along[3] - along[0]) / 4;
    double[] normal = new double[dimension];
    if (jumps && 2.0 * dimension * HALVINGS * function.cost() > mostDraws) {
      return across;
    }
    double[] base = jumps ? plus(point, -REACH, across) : point;
    // Each point is read before the next is made, and d arrays of d numbers would be gigabytes.
    double[] moved = new double[dimension];
    IntFunction<double[]> beside =
        i -> {
          System.arraycopy(base, 0, moved, 0, dimension);
          moved[i / 2] += i % 2 == 0 ? STEP : -STEP;
          return moved;
        };
    double[] found =
        jumps
            ? crossings(2 * dimension, beside, plus(new double[dimension], 2 * REACH, across))
            : function.at(2 * dimension, beside);
    Arrays.setAll(normal, i -> found[2 * i] - found[2 * i + 1]);
    return normal;
  }

  /** For each of so many starts below the level, the part of a segment at which it is passed. */
  private double[] crossings(int count, IntFunction<double[]> starts, double[] segment) {
    double[] parts = new double[count];
    for (int halving = 1; halving <= HALVINGS; halving++) {
      double width = Math.scalb(1.0, -halving);
      double[] values = function.at(count, i -> plus(starts.apply(i), parts[i] + width, segment));
      Arrays.setAll(parts, i -> parts[i] + (values[i] <= level ? width : 0));
    }
    return parts;
  }

  /** Sobol's index of an axis, from points that have only their place along it in common. */
  private double share(double[] axis, List<double[]> cloud, double[] values, double variance) {
    List<double[]> others = cloud();
    double[] twins =
        function.at(
            SAMPLES,
            i -> plus(others.get(i), dot(axis, cloud.get(i)) - dot(axis, others.get(i)), axis));
    double[] gaps = plus(values, -1, twins);
    return 1 - dot(gaps, gaps) / (2 * SAMPLES * variance);
  }

  private List<double[]> cloud() {
    double[] numbers = new double[SAMPLES * dimension];
    noise.normals(numbers, 0, numbers.length);
    return IntStream.range(0, SAMPLES)
        .mapToObj(i -> Arrays.copyOfRange(numbers, i * dimension, (i + 1) * dimension))
        .toList();
  }

  private static double[] plus(double[] start, double factor, double[] direction) {
    double[] sum = new double[start.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = start[i] + factor * direction[i];
    }
    return sum;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[] unit(double[] vector) {
    return plus(new double[vector.length], 1 / Math.sqrt(dot(vector, vector)), vector);
  }
}
