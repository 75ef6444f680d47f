package mlp.internal.run;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.model.Names;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Fingerprint;
import mlp.internal.spec.Input;
import mlp.internal.spec.ReferenceSpec;
import mlp.internal.spec.SpecException;

/**
 * Puts into the name of stored work the first version of the stream that gives its present bits.
 * Work of an older version is then found exactly if no later one has changed it.
 */
final class StreamVersions {
  /** The last version that changed a function. A problem's own name tells of later ones. */
  private static final int NEWEST_FUNCTIONS = 2;

  private StreamVersions() {}

  static Fingerprint nameSamples(Fingerprint name, CaseSpec spec) {
    return versioned(name, spec.equation(), sampled(spec));
  }

  /** Answers hold their errors against the reference, too. */
  static Fingerprint nameAnswers(Fingerprint name, CaseSpec spec) {
    List<Object> inputs = sampled(spec);
    ReferenceSpec reference = spec.reference();
    if (reference != null) {
      inputs.addAll(reference.value());
      inputs.addAll(reference.gradient());
    }
    return versioned(name, spec.equation(), inputs);
  }

  private static List<Object> sampled(CaseSpec spec) {
    List<Object> inputs = new ArrayList<>(spec.process().values().given().values());
    spec.process().events().forEach(event -> inputs.addAll(event.given().values()));
    inputs.add(spec.x());
    spec.equation().f().forEach(text -> inputs.add(new Input.Formula(text)));
    spec.equation().g().forEach(text -> inputs.add(new Input.Formula(text)));
    return inputs;
  }

  /** The names of version 1 say nothing of it. */
  private static Fingerprint versioned(
      Fingerprint name, EquationSpec equation, List<Object> inputs) {
    int version = firstVersion(equation, inputs);
    return version == 1 ? name : name.and("stream " + version);
  }

  private static int firstVersion(EquationSpec equation, List<Object> inputs) {
    Scope scope = Names.constants(equation);
    Graph graph = scope.graph();
    Node number = graph.argument(0, 0, Node.SCALAR);
    Node vector = graph.argument(0, 1, equation.dimension());
    scope.bind("t", () -> number).bind("x", () -> vector);
    for (String unknown : equation.unknowns()) {
      scope.bind(unknown, () -> number).bind("d" + unknown, () -> vector);
      scope.bind(Names.z(equation, unknown), () -> vector);
    }
    try {
      for (Object input : inputs) {
        if (input instanceof Input.Formula formula
            && scope.matrix(formula.text().strip()) == null) {
          scope.parse("", formula.text());
        } else if (input instanceof Input.Formulas || input instanceof Input.FormulaMatrix) {
          return NEWEST_FUNCTIONS;
        }
      }
      return graph.streamVersion();
    } catch (SpecException e) {
      // It uses a name that version 1 did not have. The newest version is never wrong.
      return NEWEST_FUNCTIONS;
    }
  }
}
