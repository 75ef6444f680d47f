package mlp.internal.transform.guide.guess;

import java.util.Arrays;
import java.util.List;

/** A tensor spline of two variables, which changes with the time. The first axis runs fastest. */
public record SurfaceTable(Times times, List<Axis> axes, double[][] coefficients) implements Table {
  private static final int LIVE = Axis.LIVE;

  @Override
  public int degree(int argument) {
    return argument == 0 ? 1 : 3;
  }

  @Override
  public void derivativesAt(
      List<Integer> wanted, double[] cells, int out, int a, int b, int c, int lanes) {
    int[] numbers = wanted.stream().mapToInt(Integer::intValue).toArray();
    // A derivative's number over 4 counts the orders by the time and by the first variable.
    int[] needed = Arrays.stream(numbers).map(number -> number / 4).distinct().toArray();
    int stride = axes.get(0).functions();
    double[] weights = new double[6];
    double[] across = new double[Axis.ORDERS * LIVE];
    double[] along = new double[Axis.ORDERS * LIVE];
    double[] line = new double[2 * LIVE];
    double[] partial = new double[2 * Axis.ORDERS * LIVE];
    for (int lane = 0; lane < lanes; lane++) {
      int node = times.firstNode(cells[a + lane]);
      times.weigh(node, cells[a + lane], weights, 0);
      int corner =
          axes.get(0).evaluate(cells[b + lane], across)
              + stride * axes.get(1).evaluate(cells[c + lane], along);
      double[] start = coefficients[node];
      double[] middle = coefficients[node + 1];
      double[] end = coefficients[node + 2];
      for (int j = 0; j < LIVE; j++) {
        for (int i = 0, at = corner + j * stride; i < LIVE; i++, at++) {
          line[i] = weights[0] * start[at] + weights[1] * middle[at] + weights[2] * end[at];
          line[LIVE + i] = weights[3] * start[at] + weights[4] * middle[at] + weights[5] * end[at];
        }
        for (int orders : needed) {
          partial[LIVE * orders + j] = dot(line, orders / 4, across, orders % 4);
        }
      }
      for (int n = 0; n < numbers.length; n++) {
        cells[out + n * lanes + lane] = dot(partial, numbers[n] / 4, along, numbers[n] % 4);
      }
    }
  }

  /** Of two groups of as many numbers as there are live functions. */
  private static double dot(double[] a, int groupOfA, double[] b, int groupOfB) {
    int i = LIVE * groupOfA;
    int j = LIVE * groupOfB;
    return a[i] * b[j]
        + a[i + 1] * b[j + 1]
        + a[i + 2] * b[j + 2]
        + (a[i + 3] * b[j + 3] + a[i + 4] * b[j + 4] + a[i + 5] * b[j + 5]);
  }
}
