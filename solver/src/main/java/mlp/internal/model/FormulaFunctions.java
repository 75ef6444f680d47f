package mlp.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.Routine;
import mlp.internal.formula.Scope;
import mlp.internal.kernel.Workspace;
import mlp.internal.model.Traits.Nonlinearity;
import mlp.internal.process.Dynamics;
import mlp.internal.process.Timeline;
import mlp.internal.spec.EquationSpec;
import mlp.internal.spec.Input;
import mlp.internal.spec.SpecException;

/** f and g given as formulas. Each program takes a point, an input, its values and gradients. */
final class FormulaFunctions implements Functions {
  private static final int QUOTED_LENGTH = 120;

  private final EquationSpec equation;
  private final Dynamics dynamics;
  private final int unknowns;
  private final Program terminal;
  private final Program terminalWithGradient;
  private final Program nonlinearity;
  private final Program nonlinearityAtZero;
  private final Traits traits;

  /** Formulas as read, with the nodes of each unknown's value and gradient. */
  private record Parsed(Graph graph, Node x, List<Node> results, List<Node> u, List<Node> du) {
    Program.Builder assignments() {
      Program.Builder program = Program.of(graph);
      for (int k = 0; k < results.size(); k++) {
        program.set(graph.argument(2, k, Node.SCALAR), results.get(k));
      }
      return program;
    }

    boolean reads(List<Node> variables) {
      return graph.depends(results, variables);
    }
  }

  FormulaFunctions(EquationSpec equation, Dynamics dynamics, Interval domain) {
    this.equation = equation;
    this.dynamics = dynamics;
    this.unknowns = equation.unknowns().size();
    Parsed f = parseF(false);
    Parsed fAtZero = parseF(true);
    Parsed g = parseG();
    nonlinearity = f.assignments().compile();
    nonlinearityAtZero = fAtZero.assignments().compile();
    terminal = g.assignments().compile();

    Analysis shape = new Analysis(g.graph(), g.results(), List.of(g.x()), domain);
    String jump = shape.jump();
    String singularity = shape.singularity();
    double[] ranges = new double[unknowns];
    Program.Builder differentiated = g.assignments();
    Node weight = g.graph().argument(1, 0, Node.SCALAR);
    for (int k = 0; k < unknowns; k++) {
      Node value = g.results().get(k);
      Interval bounds = shape.interval(value);
      ranges[k] = value.isConstant() ? 0 : bounds.high() - bounds.low();
      differentiated.add(
          g.graph().argument(3, k * equation.dimension(), equation.dimension()),
          Derivatives.pullBack(g.graph(), value, weight, g.x()));
    }
    terminalWithGradient = differentiated.compile();
    traits =
        new Traits(
            nonlinearity(f),
            f.reads(f.du()),
            f.reads(List.of(f.x(), f.graph().argument(0, 0, Node.SCALAR))),
            fAtZero.reads(List.of(fAtZero.x())),
            reach(f),
            ranges,
            jump != null
                ? "g may jump, by " + jump
                : singularity != null
                    ? "the slope of g may be unbounded, by " + singularity
                    : null);
  }

  private Parsed parseG() {
    Scope scope = Names.constants(equation);
    Graph graph = scope.graph();
    Node x = graph.argument(0, 1, equation.dimension());
    scope.bind("x", () -> x).bind("t", () -> graph.constant(timeline().convert(0)));
    return new Parsed(graph, x, parse(scope, "equation.g", equation.g()), List.of(), List.of());
  }

  private Parsed parseF(boolean atZero) {
    Scope scope = Names.constants(equation);
    Graph graph = scope.graph();
    int d = equation.dimension();
    Node root = graph.argument(0, 0, Node.SCALAR);
    Node x = graph.argument(0, 1, d);
    scope
        .bind("x", () -> x)
        .bind("t", () -> timeline().sampledTime(graph, graph.multiply(root, root)));
    List<Node> values = new ArrayList<>();
    List<Node> gradients = new ArrayList<>();
    for (int k = 0; k < unknowns; k++) {
      String name = equation.unknowns().get(k);
      Node u = atZero ? graph.constant(0) : graph.argument(1, k, Node.SCALAR);
      Node du = atZero ? graph.vector(new double[d]) : graph.argument(1, unknowns + k * d, d);
      scope.bind(name, () -> u).bind("d" + name, () -> du);
      scope.bind(Names.z(equation, name), () -> atZero ? du : dynamics.z(scope, x, du));
      values.add(u);
      gradients.add(du);
    }
    List<Node> results = parse(scope, "equation.f", equation.f());
    // A mistake is reported even in a parameter or a definition that nothing uses.
    equation
        .parameters()
        .forEach(
            (name, value) -> {
              if (!(value instanceof Input.Matrix)) {
                scope.parse("parameters." + name, name);
              }
            });
    equation.definitions().keySet().forEach(name -> scope.parse("definitions." + name, name));
    return new Parsed(graph, x, results, values, gradients);
  }

  private List<Node> parse(Scope scope, String list, List<String> formulas) {
    if (formulas.size() != unknowns) {
      throw new SpecException(
          list, "needs one formula for each unknown, " + unknowns + ", not " + formulas.size());
    }
    List<Node> results = new ArrayList<>();
    for (int k = 0; k < unknowns; k++) {
      String key = Names.key(equation, list, k);
      Node result = scope.parse(key, formulas.get(k));
      if (result.length() > 1) {
        throw new SpecException(
            key,
            "gives a vector of length "
                + result.length()
                + ", but must give one number; use sum(...), mean(...) or a coordinate, as in"
                + " x[1]");
      }
      results.add(result.isScalar() ? result : scope.graph().slice(result, 0, Node.SCALAR));
    }
    return results;
  }

  private Timeline timeline() {
    return new Timeline(equation.horizon(), equation.forward());
  }

  private static Nonlinearity nonlinearity(Parsed f) {
    List<Node> solution = Stream.concat(f.u().stream(), f.du().stream()).toList();
    if (!f.reads(solution)) {
      return f.results().stream().allMatch(r -> r.is(0))
          ? Nonlinearity.ABSENT
          : Nonlinearity.SOURCE;
    }
    boolean affine = new Analysis(f.graph(), f.results(), solution, Interval.ANY).isAffine();
    return affine ? Nonlinearity.AFFINE : Nonlinearity.GENERAL;
  }

  /** The longest of the shortest chains by which one unknown's f reads another unknown. */
  private static int reach(Parsed f) {
    int count = f.results().size();
    int[][] steps = new int[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        List<Node> source = List.of(f.u().get(b), f.du().get(b));
        steps[a][b] = a == b || f.graph().depends(List.of(f.results().get(a)), source) ? 1 : count;
      }
    }
    for (int via = 0; via < count; via++) {
      for (int[] from : steps) {
        for (int b = 0; b < count; b++) {
          from[b] = Math.min(from[b], from[via] + steps[via][b]);
        }
      }
    }
    return Stream.of(steps).flatMapToInt(IntStream::of).filter(s -> s < count).max().orElse(1);
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public boolean isOnTiles() {
    return true;
  }

  @Override
  public long rows() {
    return terminal.rows()
        + terminalWithGradient.rows()
        + nonlinearity.rows()
        + nonlinearityAtZero.rows();
  }

  @Override
  public String describe(String function, int unknown) {
    String text = (function.equals("f") ? equation.f() : equation.g()).get(unknown);
    return Names.key(equation, "equation." + function, unknown)
        + " = \""
        + (text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text)
        + "\"";
  }

  @Override
  public Evaluator bind(Workspace workspace) {
    Routine g = terminal.bind(workspace);
    Routine gWithGradient = terminalWithGradient.bind(workspace);
    Routine f = nonlinearity.bind(workspace);
    Routine fAtZero = nonlinearityAtZero.bind(workspace);
    return new Evaluator() {
      @Override
      public void g(int point, int out, int lanes) {
        g.run(point, 0, out);
      }

      @Override
      public void gWithGradient(int point, int weight, int out, int gradients, int lanes) {
        gWithGradient.run(point, weight, out, gradients, 0);
      }

      @Override
      public void f(int point, int estimate, int out, int lanes) {
        f.run(point, estimate, out);
      }

      @Override
      public void fAtZero(int point, int out, int lanes) {
        fAtZero.run(point, 0, out);
      }
    };
  }
}
