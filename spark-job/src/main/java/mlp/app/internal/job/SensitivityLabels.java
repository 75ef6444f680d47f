package mlp.app.internal.job;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mlp.app.internal.table.EntryNames;
import mlp.internal.model.Names;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;

/**
 * Says what the input files call the entries by which u is differentiated. The solver never knows.
 */
final class SensitivityLabels {
  private static final Pattern PAIR = Pattern.compile("x\\[(\\d+)],x\\[(\\d+)]");
  private static final Pattern ENTRY = Pattern.compile("(.+)\\[(\\d+)(?:,(\\d+))?]");

  private final Case read;
  private final Map<String, EntryNames> byParameter = new HashMap<>();

  private SensitivityLabels(Case read) {
    this.read = read;
  }

  /** The labels of those names that have one. */
  static Map<String, String> of(Case read, List<String> names) {
    SensitivityLabels source = new SensitivityLabels(read);
    Map<String, String> labels = new HashMap<>();
    names.forEach(by -> labels.put(by, source.label(by)));
    labels.values().removeIf(String::isEmpty);
    return labels;
  }

  private String label(String by) {
    Matcher pair = PAIR.matcher(by);
    if (pair.matches()) {
      return both(
          new EntryNames(read.coordinates(), read.coordinates()), pair.group(1), pair.group(2));
    }
    Matcher entry = ENTRY.matcher(by);
    if (!entry.matches()) {
      return "";
    }
    EntryNames names = byParameter.computeIfAbsent(entry.group(1), this::namesOf);
    return entry.group(3) == null
        ? name(names.rows(), entry.group(2))
        : both(names, entry.group(2), entry.group(3));
  }

  private static String both(EntryNames names, String row, String column) {
    String first = name(names.rows(), row);
    String second = name(names.columns(), column);
    return first.isEmpty() && second.isEmpty()
        ? ""
        : (first.isEmpty() ? "row " + row : first)
            + ", "
            + (second.isEmpty() ? "column " + column : second);
  }

  private static String name(List<String> names, String number) {
    int index = Integer.parseInt(number) - 1;
    return index < names.size() ? names.get(index) : "";
  }

  private EntryNames namesOf(String parameter) {
    String key = "parameters." + parameter;
    EntryNames own = read.entryNames().getOrDefault(key, EntryNames.NONE);
    EquationSpec equation = read.first().equation();
    Input input = Objects.requireNonNull(equation.parameters().get(parameter));
    if (input instanceof Input.Matrix matrix) {
      return new EntryNames(
          orCoordinates(own.rows(), matrix.rows().length),
          orCoordinates(own.columns(), matrix.rows()[0].length));
    }
    // It may be a formula, whose length only the solver can tell.
    int length = Names.constants(equation).read(key, input).rows();
    return new EntryNames(orCoordinates(own.rows(), length), List.of());
  }

  private List<String> orCoordinates(List<String> own, int length) {
    return own.isEmpty() && length == read.coordinates().size() ? read.coordinates() : own;
  }
}
