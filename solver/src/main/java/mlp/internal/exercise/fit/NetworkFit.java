package mlp.internal.exercise.fit;

import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Fits a {@link Network} by the method of Levenberg and Marquardt, on features and targets that are
 * scaled to the mean 0 and the variance 1. Its parameters are w term by term, then v, then c.
 */
public final class NetworkFit {
  /** Tuned: the damping starts here, falls after a good step and rises after a bad one. */
  private static final double FIRST_DAMPING = 1e-4;

  private static final double FALL = 4;
  private static final double RISE = 5;
  private static final int MOST_TRIES = 12;

  /**
   * Derived: a step that gains less than this part of the squares gains a few parameters' worth.
   */
  private static final double SETTLED = 5e-4;

  /** Tuned: new terms bend over about this many standard deviations. */
  private static final double FIRST_WIDTH = 0.7;

  /** A feature whose deviation is below this part of its size is constant but for rounding. */
  private static final double CONSTANT = 1e-11;

  private final int terms;
  private final int inputs;

  /** Indexed [point][input]; the last input is 1. */
  private final double[][] points;

  private final double[] targets;

  /** Of each feature, and then of the targets. A constant has the deviation 0. */
  private final double[] means;

  private final double[] deviations;

  /** The features are indexed [feature][point]. */
  public NetworkFit(double[][] features, double[] values, int terms) {
    this.terms = terms;
    this.inputs = features.length + 1;
    this.means = new double[inputs];
    this.deviations = new double[inputs];
    this.points = new double[values.length][inputs];
    for (int i = 0; i < features.length; i++) {
      double[] scaled = scaled(features[i], i);
      for (int point = 0; point < values.length; point++) {
        points[point][i] = scaled[point];
        points[point][inputs - 1] = 1;
      }
    }
    this.targets = scaled(values, inputs - 1);
  }

  public static int parameters(int features, int terms) {
    return (terms + 1) * (features + 1) + terms;
  }

  private double[] scaled(double[] values, int index) {
    double mean = Arrays.stream(values).reduce(0, Double::sum) / values.length;
    double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).reduce(0, Double::sum);
    double deviation = Math.sqrt(squares / values.length);
    boolean constant = !(deviation > CONSTANT * Math.abs(mean));
    means[index] = mean;
    deviations[index] = constant ? 0 : deviation;
    return Arrays.stream(values).map(v -> constant ? 0 : (v - mean) / deviation).toArray();
  }

  /** It starts from the fit of the date after, if there is one. */
  public Network run(@Nullable Network later, int iterations, Runnable checkCancelled) {
    double[] parameters = later == null ? fresh() : taken(later);
    double squares = squares(parameters);
    double damping = FIRST_DAMPING;
    for (int iteration = 0; iteration < iterations; iteration++) {
      checkCancelled.run();
      BandedSystem normal = normalEquations(parameters);
      double before = squares;
      int tries = 0;
      for (; tries < MOST_TRIES && squares >= before; tries++) {
        double[] trial = stepped(parameters, normal, damping);
        double after = squares(trial);
        damping = after < before ? damping / FALL : damping * RISE;
        if (after < before) {
          parameters = trial;
          squares = after;
        }
      }
      if (squares >= before || (tries > 1 && before - squares < SETTLED * before)) {
        break;
      }
    }
    return unscaled(parameters);
  }

  private double[] stepped(double[] parameters, BandedSystem normal, double damping) {
    BandedSystem damped = normal.copy();
    for (int i = 0; i < parameters.length; i++) {
      damped.add(i, i, damping * targets.length);
    }
    double[] step = damped.solve();
    Arrays.setAll(step, i -> parameters[i] + step[i]);
    return step;
  }

  /** Each term bends at a point of the cloud, across the way to another. */
  private double[] fresh() {
    // This generator's sequence is fixed by its specification.
    Random random = new Random(1);
    double[] parameters = new double[parameters(inputs - 1, terms)];
    for (int term = 0; term < terms; term++) {
      double[] at = points[random.nextInt(points.length)];
      double[] to = points[random.nextInt(points.length)];
      double[] way = new double[inputs];
      Arrays.setAll(way, i -> i < inputs - 1 ? to[i] - at[i] + random.nextDouble() - 0.5 : 0);
      double scale = 1 / (FIRST_WIDTH * Math.sqrt(dot(way, 0, way)));
      Arrays.setAll(way, i -> scale * way[i]);
      way[inputs - 1] = -dot(way, 0, at);
      System.arraycopy(way, 0, parameters, term * inputs, inputs);
      parameters[terms * inputs + term] = (random.nextDouble() - 0.5) / terms;
    }
    return parameters;
  }

  private double[] taken(Network later) {
    double[] parameters = new double[parameters(inputs - 1, terms)];
    double size = deviations[inputs - 1];
    if (size == 0 || Arrays.stream(later.heights[0]).allMatch(height -> height == 0)) {
      return fresh();
    }
    for (int term = 0; term <= terms; term++) {
      double[] raw = term < terms ? later.directions[term] : later.plane[0];
      int from = term * inputs + (term < terms ? 0 : terms);
      double divisor = term < terms ? 1 : size;
      double offset = raw[inputs - 1] - (term < terms ? 0 : means[inputs - 1]);
      for (int i = 0; i < inputs - 1; i++) {
        parameters[from + i] = raw[i] * deviations[i] / divisor;
        offset += raw[i] * means[i];
      }
      parameters[from + inputs - 1] = offset / divisor;
      if (term < terms) {
        parameters[terms * inputs + term] = later.heights[0][term] / size;
      }
    }
    return parameters;
  }

  private Network unscaled(double[] parameters) {
    double size = deviations[inputs - 1];
    double[][] directions = new double[terms][];
    Arrays.setAll(directions, term -> unscaled(parameters, term * inputs, 1));
    double[] heights = new double[terms];
    Arrays.setAll(heights, term -> size * parameters[terms * inputs + term]);
    double[] plane = unscaled(parameters, terms * inputs + terms, size);
    plane[inputs - 1] += means[inputs - 1];
    return new Network(directions, heights, plane);
  }

  private double[] unscaled(double[] parameters, int from, double size) {
    double[] raw = new double[inputs];
    raw[inputs - 1] = size * parameters[from + inputs - 1];
    for (int i = 0; i < inputs - 1; i++) {
      raw[i] = deviations[i] == 0 ? 0 : size * parameters[from + i] / deviations[i];
      raw[inputs - 1] -= raw[i] * means[i];
    }
    return raw;
  }

  private double squares(double[] parameters) {
    double sum = 0;
    for (int point = 0; point < targets.length; point++) {
      double miss = targets[point] - value(parameters, points[point], null);
      sum += miss * miss;
    }
    return sum;
  }

  private BandedSystem normalEquations(double[] parameters) {
    BandedSystem system = new BandedSystem(parameters.length, parameters.length);
    double[][] slopes = new double[4][parameters.length];
    for (int first = 0; first + slopes.length <= targets.length; first += slopes.length) {
      for (int j = 0; j < slopes.length; j++) {
        double miss = targets[first + j] - value(parameters, points[first + j], slopes[j]);
        for (int i = 0; i < parameters.length; i++) {
          system.right[i] += miss * slopes[j][i];
        }
      }
      system.addProducts(slopes[0], slopes[1], slopes[2], slopes[3]);
    }
    return system;
  }

  /** It writes the slopes by the parameters too, if there is room for them. */
  private double value(double[] parameters, double[] point, double @Nullable [] slopes) {
    int ofHeights = terms * inputs;
    double sum = dot(parameters, ofHeights + terms, point);
    for (int term = 0; term < terms; term++) {
      double z = dot(parameters, term * inputs, point);
      double root = Math.sqrt(z * z + 1);
      sum += parameters[ofHeights + term] * root;
      if (slopes != null) {
        double slope = parameters[ofHeights + term] * z / root;
        for (int i = 0; i < inputs; i++) {
          slopes[term * inputs + i] = slope * point[i];
        }
        slopes[ofHeights + term] = root;
      }
    }
    if (slopes != null) {
      System.arraycopy(point, 0, slopes, ofHeights + terms, inputs);
    }
    return sum;
  }

  private static double dot(double[] all, int from, double[] point) {
    double sum = 0;
    for (int i = 0; i < point.length; i++) {
      sum += all[from + i] * point[i];
    }
    return sum;
  }
}
