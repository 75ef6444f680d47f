package mlp.generated;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import mlp.Known;

/**
 * The numbers on which a truth depends, by the names that sensitivities have, and its derivatives
 * by them.
 */
record Knobs(Map<String, Double> numbers, boolean forward) {
  /** No truth has a feature below 0.1, so differences of fourth order are good to about 1e-7. */
  private static final double STEP = 2e-3;

  double get(String name) {
    return numbers.get(name);
  }

  double[] vector(String name, int length) {
    return Known.vector(length, i -> get(entry(name, i)));
  }

  static String entry(String name, int index) {
    return name + "[" + (index + 1) + "]";
  }

  /** The time between the point and g. */
  double remaining() {
    return forward ? get("t") : get("T") - get("t");
  }

  /** The truth must go on smoothly where the problem cannot, as below a rate of 0. */
  double slope(ToDoubleFunction<Knobs> truth, String name) {
    double near = truth.applyAsDouble(moved(name, 1)) - truth.applyAsDouble(moved(name, -1));
    double far = truth.applyAsDouble(moved(name, 2)) - truth.applyAsDouble(moved(name, -2));
    return (8 * near - far) / (12 * STEP);
  }

  double curvature(ToDoubleFunction<Knobs> truth, String first, String second) {
    return slope(knobs -> knobs.slope(truth, second), first);
  }

  private Knobs moved(String name, int steps) {
    Map<String, Double> changed = new HashMap<>(numbers);
    changed.put(name, get(name) + steps * STEP);
    return new Knobs(changed, forward);
  }
}
