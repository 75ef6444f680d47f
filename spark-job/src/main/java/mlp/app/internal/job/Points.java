package mlp.app.internal.job;

import java.util.List;
import java.util.function.IntFunction;
import mlp.internal.spec.Input;

/**
 * The points at which a case is solved.
 *
 * @param labels one for each point, or none
 */
record Points(int count, IntFunction<Input> coordinates, List<String> labels) {
  Input get(int index) {
    return coordinates.apply(index);
  }

  String label(int index) {
    return labels.isEmpty() ? "" : labels.get(index);
  }
}
