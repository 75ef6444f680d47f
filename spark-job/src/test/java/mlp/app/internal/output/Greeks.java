package mlp.app.internal.output;

import static java.lang.Double.NaN;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import mlp.app.internal.output.result.Entry;
import mlp.internal.answer.Answer;
import mlp.internal.answer.Answer.Sensitivity;

/** Made-up results with sensitivities. */
final class Greeks {
  private Greeks() {}

  static Sensitivity found(String by, double value, double bound) {
    return new Sensitivity(by, value, bound / 2, bound);
  }

  static Answer answer(String unknown, List<Sensitivity> found) {
    return Runs.answer(draft -> draft.unknown = unknown)
        .withSensitivities(found, null, List.of(), 0);
  }

  static Entry entry(
      Map<String, Object> keys, Map<String, String> labels, List<Sensitivity> found) {
    return new Entry(keys, 1, null, List.of(), labels, answer("u", found));
  }

  /** One of each kind: with and without a label, a bound and a value. */
  static Entry mixed(Map<String, Object> keys, String label) {
    return entry(
        keys,
        Map.of("vol[1]", "Steel", "vol[2]", label, "x[1],x[2]", "Steel, " + label),
        List.of(
            found("r", -12.34567, 0.0204),
            found("vol[1]", 3.5, 0.25),
            new Sensitivity("vol[2]", 0.123456, 0.5, NaN),
            found("t", NaN, NaN),
            found("x[1],x[2]", -0.00125, 1e-4)));
  }

  /** Three assets, of which the last has this name, a surface A of 4×5, and a full Hessian. */
  static Entry basket(String last) {
    List<String> names = List.of("Steel", "Zinc", last);
    List<Sensitivity> found = new ArrayList<>(List.of(found("r", -12.34567, 0.0204)));
    Map<String, String> labels = new HashMap<>();
    found.add(found("t", NaN, NaN));
    for (int i = 1; i <= 3; i++) {
      found.add(found("vol[" + i + "]", i * i, i == 2 ? NaN : 0.5));
      labels.put("vol[" + i + "]", names.get(i - 1));
    }
    for (int cell = 0; cell < 20; cell++) {
      found.add(found("A[" + (cell / 5 + 1) + "," + (cell % 5 + 1) + "]", cell - 6, 0.5));
    }
    for (int i = 1; i <= 3; i++) {
      for (int j = i; j <= 3; j++) {
        String by = "x[" + i + "],x[" + j + "]";
        found.add(found(by, i == j ? 0.25 * i : -0.125 * j, 0.05));
        labels.put(by, names.get(i - 1) + ", " + names.get(j - 1));
      }
    }
    return new Entry(Map.of(), 1, null, names, labels, answer("u", found));
  }

  /** Over a = 1 to 8, the derivative by r is a², beside a vector too long for the menu. */
  static Results sweep() {
    Results results = Runs.empty(1);
    for (long a = 1; a <= 8; a++) {
      List<Sensitivity> found = new ArrayList<>(vector(150));
      found.add(found("r", a * a, 2));
      results.add(entry(Runs.keys("parameters.a", a), Map.of(), found));
    }
    return results;
  }

  /** w[i] has the derivative i. */
  static List<Sensitivity> vector(int length) {
    return IntStream.rangeClosed(1, length).mapToObj(i -> found("w[" + i + "]", i, 0.5)).toList();
  }
}
