package mlp.internal.spec;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import mlp.Pde;
import org.jspecify.annotations.Nullable;

/**
 * The sections {@code [equation]}, {@code [parameters]} and {@code [definitions]}.
 *
 * @param unknowns the names of the unknowns; {@code ["u"]} unless it is a system
 * @param f one formula per unknown; empty when there is {@code code}, and so is {@code g}
 */
public record EquationSpec(
    int dimension,
    double horizon,
    boolean forward,
    List<String> unknowns,
    List<String> f,
    List<String> g,
    @Nullable Pde code,
    Map<String, Input> parameters,
    Map<String, String> definitions)
    implements Serializable {
  public EquationSpec with(double otherHorizon, Map<String, Input> otherParameters) {
    return new EquationSpec(
        dimension, otherHorizon, forward, unknowns, f, g, code, otherParameters, definitions);
  }
}
