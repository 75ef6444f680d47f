package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import mlp.internal.formula.Node;
import mlp.internal.formula.Scope;
import mlp.internal.spec.CaseSpec;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Figures;
import mlp.internal.spec.Input;
import mlp.internal.spec.Key;
import mlp.internal.spec.MethodSpec;
import mlp.internal.spec.ProcessSpec;
import mlp.internal.spec.Spelling;

/** Says in words which equation a case states, so that a user can see a slip. */
public final class Description {
  private Description() {}

  public static List<String> of(CaseSpec spec, Model model) {
    EquationSpec equation = spec.equation();
    String horizon = Figures.of(equation.horizon());
    List<String> lines = new ArrayList<>();
    for (int k = 0; k < model.unknowns(); k++) {
      String u = equation.unknowns().get(k);
      String terms =
          generator(spec, u)
              + jumpTerm(spec.process(), u)
              + (spec.process().has(Key.SECOND_POINT) ? " + E_y f" : " + f");
      lines.add(
          equation.forward()
              ? u + "_t = " + terms + ", with " + u + "(0, x) = g"
              : u + "_t + " + terms + " = 0, with " + u + "(" + horizon + ", x) = g");
      boolean formulas = equation.code() == null;
      lines.add("f = " + (formulas ? equation.f().get(k) : model.functions().describe("f", k)));
      lines.add("g = " + (formulas ? equation.g().get(k) : model.functions().describe("g", k)));
    }
    equation.definitions().forEach((name, text) -> lines.add(name + " = " + text));
    equation.parameters().forEach((name, value) -> lines.add(name + " = " + text(value)));
    lines.add(process(spec));
    lines.addAll(furtherParts(spec.process()));
    lines.addAll(Contract.describe(spec, model.operator().dates()));
    if (model.hasAutomaticSteps()) {
      lines.add("time steps are chosen to meet the tolerance, and their error is in the bound");
    }
    if (isMatrix(spec.process().input(Key.SIGMA))) {
      lines.add("σ is a factor, not a covariance: the covariance is σσᵀ");
    }
    lines.add(
        "d = "
            + model.dimension()
            + ", at t = "
            + Figures.of(spec.t())
            + ", x = "
            + Figures.vector(model.start()));
    MethodSpec method = spec.method();
    if (model.form() == GradientForm.NONE) {
      lines.add("there is no gradient: " + model.gradient().reason());
    } else if (model.form() == GradientForm.WEIGHT
        && method.scheme() == MethodSpec.Scheme.COUPLED
        && method.gradient() == MethodSpec.Gradient.AUTO) {
      String reason =
          model.traits().roughness() != null
              ? model.traits().roughness()
              : model.operator().roughnessOfEvents();
      lines.add(
          "gradients take the weight form, since "
              + (reason != null ? reason : "samples of g's slope miss much of its change"));
    }
    return lines;
  }

  /** Spells out the factor of Δ where there is one, since ½ is easily lost. */
  private static String generator(CaseSpec spec, String u) {
    ProcessSpec process = spec.process();
    boolean plain =
        process.type() == ProcessSpec.Type.BROWNIAN
            && process.values().optional(Key.CORRELATION, Input.class) == null
            && !isMatrix(process.input(Key.SIGMA))
            && !(process.input(Key.SIGMA) instanceof Input.Formula name
                && Names.constants(spec.equation()).matrix(name.text().strip()) != null);
    Scope scope = Names.constants(spec.equation());
    Node sigma =
        plain
            ? scope
                .bind("t", () -> scope.graph().variable(Node.SCALAR))
                .read("process.sigma", process.input(Key.SIGMA))
            : null;
    if (sigma == null || !sigma.isScalar() || !sigma.isConstant()) {
      return "μ·∇" + u + " + ½ tr(σσᵀ∇²" + u + ")";
    }
    boolean drifts =
        !(process.input(Key.DRIFT) instanceof Input.Scalar drift && drift.value() == 0);
    String factor = Figures.of(sigma.value(0) * sigma.value(0) / 2);
    return (drifts ? "μ·∇" + u + " + " : "") + (factor.equals("1") ? "" : factor + " ") + "Δ" + u;
  }

  private static boolean isMatrix(Input input) {
    return input instanceof Input.Matrix || input instanceof Input.FormulaMatrix;
  }

  private static String jumpTerm(ProcessSpec process, String u) {
    if (!process.has(Key.JUMP_RATE)) {
      return "";
    }
    return " + "
        + (process.isOn(Key.TOGETHER) ? "" : "Σ_i ")
        + "λ E["
        + u
        + "(x + J) - "
        + u
        + (process.isOn(Key.COMPENSATED) ? " - J·∇" + u : "")
        + "]";
  }

  private static List<String> furtherParts(ProcessSpec process) {
    List<String> lines = new ArrayList<>();
    if (process.has(Key.JUMP_RATE)) {
      String size = text(process.input(Key.JUMP_SIZE));
      lines.add(
          "jumps "
              + (process.isOn(Key.TOGETHER)
                  ? "on one clock"
                  : "of each coordinate i on its own clock")
              + ": λ = "
              + text(process.input(Key.JUMP_RATE))
              + ", J = "
              + (process.type() == ProcessSpec.Type.GEOMETRIC
                  ? "x (exp(" + size + ") - 1)"
                  : size));
    }
    ProcessSpec.Sides sides = process.boundary();
    if (sides != null) {
      lines.add(
          "domain: "
              + (process.has(Key.LOWER) ? text(process.input(Key.LOWER)) + " < " : "")
              + "x"
              + (process.has(Key.UPPER) ? " < " + text(process.input(Key.UPPER)) : "")
              + walls(sides, process.values().formulas(Key.WALL_VALUE)));
    }
    if (process.has(Key.SECOND_POINT)) {
      lines.add("y = " + text(process.input(Key.SECOND_POINT)));
    }
    return lines;
  }

  private static String walls(ProcessSpec.Sides sides, List<String> values) {
    String reflecting = "reflecting walls: the normal derivative is 0";
    String absorbing =
        "absorbing walls: the solution there is "
            + (values.isEmpty() ? "0" : String.join(", ", values));
    if (!sides.has(ProcessSpec.Boundary.ABSORBING) || !sides.has(ProcessSpec.Boundary.REFLECTING)) {
      return ", with " + (sides.has(ProcessSpec.Boundary.ABSORBING) ? absorbing : reflecting);
    }
    Function<List<ProcessSpec.Boundary>, String> kinds =
        side -> String.join(", ", side.stream().map(Spelling::of).toList());
    return "; lower "
        + kinds.apply(sides.lower())
        + "; upper "
        + kinds.apply(sides.upper())
        + "; on "
        + absorbing
        + "; on "
        + reflecting;
  }

  private static String process(CaseSpec spec) {
    ProcessSpec process = spec.process();
    String drift = text(process.input(Key.DRIFT));
    String sigma = text(process.input(Key.SIGMA));
    String motion =
        switch (process.type()) {
          case BROWNIAN -> "Brownian motion: μ = " + drift + ", σ = " + sigma;
          case GEOMETRIC ->
              "geometric Brownian motion: dX = X (drift dt + σ dW), drift = "
                  + drift
                  + ", σ = "
                  + sigma;
          case ORNSTEIN_UHLENBECK ->
              "Ornstein-Uhlenbeck process: μ = rate (mean - x), rate = "
                  + text(process.input(Key.RATE))
                  + ", mean = "
                  + text(process.input(Key.MEAN))
                  + ", σ = "
                  + sigma;
          case EULER ->
              (spec.steps() == null ? "" : spec.steps() + " ")
                  + "Euler steps: μ = "
                  + drift
                  + ", σ = "
                  + sigma;
        };
    Input correlation = process.values().optional(Key.CORRELATION, Input.class);
    return motion + (correlation == null ? "" : ", correlation = " + text(correlation));
  }

  /** A setting as the job wrote it, for a message. */
  public static String quoted(Input input) {
    return input instanceof Input.Formula formula ? '"' + formula.text() + '"' : text(input);
  }

  static String text(Input input) {
    if (input instanceof Input.Scalar scalar) {
      return Figures.of(scalar.value());
    }
    if (input instanceof Input.Vector vector) {
      return Figures.vector(vector.values());
    }
    if (input instanceof Input.Formulas list) {
      return "(" + String.join(", ", list.entries()) + ")";
    }
    if (input instanceof Input.FormulaMatrix formulas) {
      return "a matrix whose first row is " + text(new Input.Formulas(formulas.rows().get(0)));
    }
    return input instanceof Input.Matrix matrix
        ? "a matrix whose first row is " + Figures.vector(matrix.rows()[0])
        : ((Input.Formula) input).text();
  }
}
