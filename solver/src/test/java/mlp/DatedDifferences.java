package mlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * An independent solver for contracts in one dimension: explicit central differences, with what
 * happens on a date averaged over each cell, so that a jump may lie anywhere.
 */
final class DatedDifferences {
  interface Driver {
    double at(double t, double x, double u, double du);
  }

  /** Gives u just before a date from u after it. */
  interface OnDate {
    double before(double t, double x, DoubleUnaryOperator after);
  }

  private static final int CELLS = 600;
  private static final int PARTS = 32;

  private final double low;
  private final double width;
  private final NavigableMap<Double, List<OnDate>> dates = new TreeMap<>();
  private DoubleUnaryOperator drift = x -> 0;
  private DoubleUnaryOperator sigma = x -> 1;
  private Driver f = (t, x, u, du) -> 0;
  private OnDate always = (t, x, after) -> Double.NaN;
  private double atLow = Double.NaN;
  private double[] u = new double[CELLS + 1];

  DatedDifferences(double low, double high) {
    this.low = low;
    this.width = (high - low) / CELLS;
  }

  DatedDifferences process(DoubleUnaryOperator mu, DoubleUnaryOperator noise) {
    drift = mu;
    sigma = noise;
    return this;
  }

  DatedDifferences f(Driver driver) {
    f = driver;
    return this;
  }

  /** Of one date, the first that is added acts first on a path. */
  DatedDifferences on(OnDate event, double... times) {
    Arrays.stream(times)
        .forEach(t -> dates.computeIfAbsent(t, k -> new ArrayList<>()).add(0, event));
    return this;
  }

  DatedDifferences atAnyTime(OnDate obstacle) {
    always = obstacle;
    return this;
  }

  DatedDifferences absorbedBelow(double value) {
    atLow = value;
    return this;
  }

  /** u and u′ at time 0. */
  double[] solve(double horizon, DoubleUnaryOperator g, double x) {
    apply(horizon, (t, y, after) -> g.applyAsDouble(y));
    dates.putIfAbsent(0.0, List.of());
    double t = horizon;
    for (double date : dates.descendingKeySet()) {
      march(t, date);
      t = date;
      dates.get(date).forEach(event -> apply(date, event));
    }
    return new double[] {at(x), (at(x + width) - at(x - width)) / (2 * width)};
  }

  private void apply(double t, OnDate event) {
    double[] before = new double[CELLS + 1];
    for (int i = 0; i <= CELLS; i++) {
      double[] parts = new double[PARTS];
      double centre = low + i * width;
      Arrays.setAll(
          parts, j -> event.before(t, centre + width * ((j + 0.5) / PARTS - 0.5), this::at));
      before[i] = Arrays.stream(parts).average().orElseThrow();
    }
    // The mean over a cell exceeds the value by u″h²/24.
    u = before.clone();
    for (int i = 1; i < CELLS; i++) {
      u[i] -= (before[i - 1] - 2 * before[i] + before[i + 1]) / 24;
    }
  }

  private void march(double from, double to) {
    double[] mu =
        IntStream.rangeClosed(0, CELLS)
            .mapToDouble(i -> drift.applyAsDouble(low + i * width))
            .toArray();
    double[] variance =
        IntStream.rangeClosed(0, CELLS)
            .mapToDouble(i -> Math.pow(sigma.applyAsDouble(low + i * width), 2))
            .toArray();
    int steps =
        (int)
            Math.ceil(
                (from - to) * 1.1 * Arrays.stream(variance).max().orElseThrow() / (width * width));
    double h = (from - to) / steps;
    for (int step = 1; step <= steps; step++) {
      double[] next = new double[CELLS + 1];
      double t = from - (step - 0.5) * h;
      for (int i = 1; i < CELLS; i++) {
        double x = low + i * width;
        double slope = (u[i + 1] - u[i - 1]) / (2 * width);
        double bend = (u[i + 1] - 2 * u[i] + u[i - 1]) / (width * width);
        double free = u[i] + h * (mu[i] * slope + variance[i] * bend / 2 + f.at(t, x, u[i], slope));
        double held = always.before(t, x, y -> free);
        next[i] = Double.isNaN(held) ? free : held;
      }
      next[0] = Double.isNaN(atLow) ? 2 * next[1] - next[2] : atLow;
      next[CELLS] = 2 * next[CELLS - 1] - next[CELLS - 2];
      u = next;
    }
  }

  /** By a parabola through the nearest three nodes. */
  private double at(double x) {
    double place = Math.max(0, Math.min(CELLS, (x - low) / width));
    int i = (int) Math.max(1, Math.min(CELLS - 1, Math.round(place)));
    double s = place - i;
    return u[i] + s * (u[i + 1] - u[i - 1]) / 2 + s * s * (u[i + 1] - 2 * u[i] + u[i - 1]) / 2;
  }
}
