package mlp.generated;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.KeyValues;
import mlp.internal.spec.ProcessSpec;

/** A case as a job file on one line, with a semicolon for each line break. */
final class JobLine {
  private final List<String> entries = new ArrayList<>();

  private JobLine() {}

  static String of(CaseSpec spec) {
    JobLine line = new JobLine();
    EquationSpec equation = spec.equation();
    line.add("equation.dimension", equation.dimension());
    line.add("equation.horizon", equation.horizon());
    if (equation.forward()) {
      line.add("equation.direction", "forward");
    }
    if (equation.unknowns().size() > 1) {
      line.add("equation.unknowns", equation.unknowns());
    }
    line.add("equation.f", new Input.Formulas(equation.f()));
    line.add("equation.g", new Input.Formulas(equation.g()));
    equation
        .parameters()
        .forEach(
            (name, value) ->
                line.add(
                    (value instanceof Input.Formula ? "definitions." : "parameters.") + name,
                    value));
    equation.definitions().forEach((name, formula) -> line.add("definitions." + name, formula));
    line.addAll(spec.process().values());
    if (!spec.process().events().isEmpty()) {
      line.add("events", spec.process().events());
    }
    line.add("at.t", spec.t());
    line.add("at.x", spec.x());
    line.addAll(spec.method().values());
    return String.join("; ", line.entries);
  }

  private void addAll(KeyValues values) {
    values.given().forEach((key, value) -> add(key.path(), value));
  }

  private void add(String path, Object value) {
    entries.add(path + " = " + toml(value));
  }

  private static String toml(Object value) {
    if (value instanceof Input.Scalar scalar) {
      return toml(scalar.value());
    } else if (value instanceof Input.Vector vector) {
      return toml(Arrays.stream(vector.values()).boxed().toList());
    } else if (value instanceof Input.Matrix matrix) {
      return toml(Arrays.stream(matrix.rows()).map(Input.Vector::new).toList());
    } else if (value instanceof KeyValues event) {
      return event.given().entrySet().stream()
          .map(key -> key.getKey().path().replace("events.", "") + " = " + toml(key.getValue()))
          .collect(Collectors.joining(", ", "{ ", " }"));
    } else if (value instanceof Input.Formula formula) {
      return toml(formula.text());
    } else if (value instanceof Input.Formulas formulas) {
      return oneOrList(formulas.entries());
    } else if (value instanceof ProcessSpec.Sides sides) {
      return "{ lower = "
          + oneOrList(sides.lower())
          + ", upper = "
          + oneOrList(sides.upper())
          + " }";
    } else if (value instanceof List<?> list) {
      return list.stream().map(JobLine::toml).collect(Collectors.joining(", ", "[", "]"));
    } else if (value instanceof Enum<?> choice) {
      return toml(choice.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
    return value instanceof String
        ? "\"" + value + "\""
        : value.toString().replace("Infinity", "inf");
  }

  private static String oneOrList(List<?> list) {
    return toml(list.size() == 1 ? list.get(0) : list);
  }
}
