package mlp.internal.model;

import java.util.List;
import java.util.stream.IntStream;
import mlp.internal.formula.Coefficients;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Scope;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;

/** The names of an equation's formulas. */
public final class Names {
  private Names() {}

  /** A fresh scope with the constants, parameters and definitions. The variables are withheld. */
  public static Scope constants(EquationSpec equation) {
    return constants(equation, new Graph());
  }

  /** The same, for more formulas in a graph. */
  public static Scope constants(EquationSpec equation, Graph graph) {
    Scope scope = new Scope(graph);
    int d = equation.dimension();
    scope.bind("d", () -> graph.constant(d));
    scope.bind("T", () -> graph.constant(equation.horizon()));
    scope.bind("pi", () -> graph.constant(Math.PI));
    scope.bind("i", () -> graph.vector(IntStream.rangeClosed(1, d).asDoubleStream().toArray()));
    scope.withhold("t", "this value must be constant");
    scope.withhold("x", "this value must be constant");
    for (String unknown : equation.unknowns()) {
      for (String name : List.of(unknown, "d" + unknown, z(equation, unknown))) {
        scope.requireFree("equation.unknowns", name);
        scope.withhold(name, "only f can depend on the solution");
      }
    }
    equation
        .parameters()
        .forEach(
            (name, value) -> {
              if (value instanceof Input.Matrix matrix) {
                Coefficients.checkMatrix("parameters." + name, matrix.rows());
              }
              scope.declare("parameters." + name, name, value);
            });
    equation
        .definitions()
        .forEach(
            (name, text) -> scope.declare("definitions." + name, name, new Input.Formula(text)));
    return scope;
  }

  /** The name of σᵀ∇u: z, and in a system zv for the unknown v. */
  public static String z(EquationSpec equation, String unknown) {
    return equation.unknowns().size() == 1 ? "z" : "z" + unknown;
  }

  /** The job key of one unknown's entry in a list such as {@code equation.f}. */
  public static String key(EquationSpec equation, String list, int unknown) {
    return equation.unknowns().size() == 1 ? list : list + "[" + (unknown + 1) + "]";
  }
}
