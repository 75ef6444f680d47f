package mlp.generated;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;

/** A case in the making. Each number goes both into the job and into the {@link Knobs}. */
final class Draft {
  private final Map<String, Double> numbers = new LinkedHashMap<>();
  private final Map<String, Input> parameters = new LinkedHashMap<>();
  private final Map<String, String> definitions = new LinkedHashMap<>();
  private final List<String> entries = new ArrayList<>();
  private final boolean forward;
  private ProcessSpec process = ProcessSpec.DEFAULT;
  private double[] x = {};

  /** Formulas may read the remaining time as tau. */
  Draft(double horizon, double t, boolean forward) {
    this.forward = forward;
    numbers.put("T", horizon);
    numbers.put("t", t);
    define("tau", forward ? "t" : "T - t");
  }

  Draft at(double... point) {
    x = point;
    for (int i = 0; i < x.length; i++) {
      numbers.put(Knobs.entry("x", i), x[i]);
    }
    return this;
  }

  Draft parameter(String name, double value) {
    parameters.put(name, new Input.Scalar(value));
    return entry(name, value);
  }

  Draft parameter(String name, double[] values) {
    parameters.put(name, new Input.Vector(values));
    for (int i = 0; i < values.length; i++) {
      entry(Knobs.entry(name, i), values[i]);
    }
    return this;
  }

  /** Only the entries above the diagonal have sensitivities. */
  Draft correlations(String name, double[][] rows) {
    parameters.put(name, new Input.Matrix(rows));
    for (int i = 0; i < rows.length; i++) {
      for (int j = i + 1; j < rows.length; j++) {
        entry(name + "[" + (i + 1) + "," + (j + 1) + "]", rows[i][j]);
      }
    }
    return set(Key.CORRELATION, name);
  }

  private Draft entry(String name, double value) {
    numbers.put(name, value);
    entries.add(name);
    return this;
  }

  Draft define(String name, String formula) {
    definitions.put(name, formula);
    return this;
  }

  /** A key of the process. A string is a formula. */
  Draft set(Key key, Object value) {
    process = process.with(key, value instanceof String text ? new Input.Formula(text) : value);
    return this;
  }

  /** The only event, on the parameter date. */
  Draft event(Key key, Input value) {
    KeyValues event = KeyValues.NONE.with(Key.EVENT_TIMES, new Input.Formula("date"));
    process = new ProcessSpec(process.values(), List.of(event.with(key, value)));
    return this;
  }

  int dimension() {
    return x.length;
  }

  List<String> parameterNames() {
    return List.copyOf(parameters.keySet());
  }

  /** The names of the sensitivities that all the parameters give. */
  List<String> entries() {
    return List.copyOf(entries);
  }

  Knobs knobs() {
    return new Knobs(Map.copyOf(numbers), forward);
  }

  CaseSpec spec(List<String> f, List<String> g, MethodSpec method) {
    List<String> unknowns = f.size() == 1 ? List.of("u") : List.of("v", "w");
    EquationSpec equation =
        new EquationSpec(
            x.length, numbers.get("T"), forward, unknowns, f, g, null, parameters, definitions);
    return new CaseSpec(equation, process, numbers.get("t"), new Input.Vector(x), method, null);
  }
}
