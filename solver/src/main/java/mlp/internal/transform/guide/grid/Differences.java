package mlp.internal.transform.guide.grid;

import java.util.Arrays;
import java.util.List;
import mlp.internal.formula.Pointwise;
import mlp.internal.model.Model;
import mlp.internal.transform.guide.guess.Cloud;
import mlp.internal.transform.guide.guess.Times;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link Projection} from g backwards: by central differences of fourth order, and Heun's
 * steps as long as is stable. Where the drift outweighs the noise in a cell, it adds the diffusion
 * that upwind differences have, so that no front rings.
 */
final class Differences {
  /** Derived: these differences are stable up to 3/4 of h²/variance. */
  private static final double COURANT = 0.7;

  // The results of a projection, each with a row for each field.
  private static final int SOURCES = 0;
  private static final int RATES = 1;
  private static final int WALLS = 2;
  private static final int SPEEDS = 3;

  private final Model model;
  private final List<Field> fields;
  private final Pointwise equation;
  private final int axes;
  private final boolean looksUp;

  /** The rows of a projection's points. */
  private final double[][] inputs;

  /**
   * By the last evaluation: the rate of change of each field at each node, and the walls' values.
   */
  private final double[][] changes;

  private final double[][] walls;

  /** The rows of the points are t and x at each node. */
  Differences(Cloud cloud, Projection projection, List<Field> fields, double[][] points) {
    int nodes = points[0].length;
    this.model = cloud.model;
    this.fields = fields;
    this.looksUp = model.operator().jumps() != null || model.secondPoint() != null;
    this.axes = fields.get(0).axes.size();
    this.equation = cloud.program(projection.graph(), projection.results());
    this.inputs = new double[points.length + (1 + axes) * fields.size()][];
    Arrays.setAll(inputs, row -> row < points.length ? points[row] : new double[nodes]);
    this.changes = new double[fields.size()][nodes];
    this.walls = new double[fields.size()][];
    Arrays.fill(inputs[0], model.timeline().convert(0));
    double[][] g = cloud.program(projection.graph(), List.of(projection.terminal())).at(inputs);
    evaluate(0);
    for (int k = 0; k < fields.size(); k++) {
      Field field = fields.get(k);
      for (int node = 0; node < nodes; node++) {
        field.values[field.places[node]] = g[k][node];
      }
      pin(k);
      field.filter();
    }
  }

  /** How many steps the whole time would take at the present pace; NaN if a value is lost. */
  double steps() {
    return model.remaining() * evaluate(0) / COURANT;
  }

  /**
   * The spline coefficients as [field][time][coefficient]; null if it breaks down or takes more
   * steps.
   */
  double @Nullable [][][] run(Times times, double mostSteps, Runnable checkCancelled) {
    double[][][] splines = new double[fields.size()][times.nodes()][];
    double steps = 0;
    for (int node = 0; node < times.nodes(); node++) {
      checkCancelled.run();
      double end = times.node(node);
      for (double left = node == 0 ? 0 : end - times.node(node - 1); left > 0; steps++) {
        // Just within the span, since f may jump at its ends.
        double count = Math.ceil(left * evaluate(end - left * (1 - 1e-9)) / COURANT + 1e-9);
        if (!(steps + count <= mostSteps)) {
          return null;
        }
        step(left / count, end - left + left / count * (1 - 1e-9));
        left = count == 1 ? 0 : left - left / count;
      }
      for (int k = 0; k < fields.size(); k++) {
        splines[k][node] = fields.get(k).coefficients();
      }
    }
    return Double.isFinite(evaluate(model.remaining())) ? splines : null;
  }

  /** The changes at its start are known. */
  private void step(double length, double end) {
    double[][] before = fields.stream().map(field -> field.values.clone()).toArray(double[][]::new);
    for (int stage = 0; stage < 2; stage++) {
      if (stage == 1) {
        evaluate(end);
      }
      for (int k = 0; k < fields.size(); k++) {
        Field field = fields.get(k);
        for (int node = 0; node < field.places.length; node++) {
          int at = field.places[node];
          double moved = field.values[at] + length * changes[k][node];
          field.values[at] = stage == 0 ? moved : (before[k][at] + moved) / 2;
        }
        pin(k);
      }
    }
  }

  private void pin(int k) {
    Field field = fields.get(k);
    for (int node : field.pinned) {
      field.values[field.places[node]] = walls[k][node];
    }
  }

  /** Sets the changes, and returns the fastest rate at which a value reacts to itself. */
  private double evaluate(double remaining) {
    int count = fields.size();
    int first = inputs.length - (1 + axes) * count;
    Arrays.fill(inputs[0], model.timeline().sampledTime(remaining));
    for (int k = 0; k < count; k++) {
      Field field = fields.get(k);
      field.extend(field.values);
      if (looksUp) {
        field.refresh();
      }
      for (int node = 0; node < field.places.length; node++) {
        inputs[first + k][node] = field.values[field.places[node]];
      }
      for (int a = 0; a < axes; a++) {
        writeSlopes(field, a, inputs[first + (1 + a) * count + k]);
      }
    }
    double[][] results = equation.at(inputs);
    double fastest = 0;
    double sum = 0;
    for (int k = 0; k < count; k++) {
      double[] rates = results[RATES * count + k];
      changes[k] = results[SOURCES * count + k];
      walls[k] = results[WALLS * count + k];
      for (int a = 0; a < axes; a++) {
        diffuse(
            k,
            a,
            results[(SPEEDS + a) * count + k],
            results[(SPEEDS + axes + a) * count + k],
            rates);
      }
      if (axes == 2) {
        mix(k, results[(SPEEDS + 2 * axes) * count + k]);
      }
      // On a wall the equation need have no value.
      for (int node : fields.get(k).pinned) {
        rates[node] = 0;
        changes[k][node] = 0;
      }
      for (int node = 0; node < rates.length; node++) {
        fastest = rates[node] > fastest ? rates[node] : fastest;
        sum += changes[k][node];
      }
    }
    return Double.isFinite(sum) ? fastest : Double.NaN;
  }

  private static void writeSlopes(Field field, int axis, double[] out) {
    int stride = field.strides[axis];
    double[] u = field.values;
    double scale = 1 / (12 * field.axes.get(axis).step());
    for (int node = 0; node < out.length; node++) {
      int at = field.places[node];
      out[node] =
          scale
              * (8 * (u[at + stride] - u[at - stride]) - (u[at + 2 * stride] - u[at - 2 * stride]));
    }
  }

  /** A variance below |speed|·h would give a neighbour a negative weight. */
  private void diffuse(int k, int axis, double[] speeds, double[] variances, double[] rates) {
    Field field = fields.get(k);
    double[] u = field.values;
    int stride = field.strides[axis];
    double[] change = changes[k];
    double h = field.axes.get(axis).step();
    double perSquare = 1 / (h * h);
    for (int node = 0; node < rates.length; node++) {
      int at = field.places[node];
      double upwind = Math.abs(speeds[node]) * h;
      double variance = upwind > variances[node] ? upwind : variances[node];
      double near = u[at - stride] + u[at + stride] - 2 * u[at];
      double far = u[at - 2 * stride] + u[at + 2 * stride] - 2 * u[at];
      change[node] +=
          0.5 * perSquare * (variance * near - variances[node] * (far - 4 * near) * (1 / 12.0));
      rates[node] += variance * perSquare;
    }
  }

  private void mix(int k, double[] covariances) {
    Field field = fields.get(k);
    double[] u = field.values;
    int up = field.strides[1];
    double perArea = 1 / 48.0 / (field.axes.get(0).step() * field.axes.get(1).step());
    for (int node = 0; node < covariances.length; node++) {
      int at = field.places[node];
      double near = u[at + up + 1] - u[at + up - 1] - u[at - up + 1] + u[at - up - 1];
      double far =
          u[at + 2 * up + 2] - u[at + 2 * up - 2] - u[at - 2 * up + 2] + u[at - 2 * up - 2];
      changes[k][node] += covariances[node] * perArea * (16 * near - far);
    }
  }
}
