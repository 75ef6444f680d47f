package mlp.internal.model;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.formula.RangeHazards;
import mlp.internal.formula.Routine;
import mlp.internal.kernel.Workspace;
import mlp.internal.operator.Timeline;
import mlp.internal.spec.EquationSpec;
import mlp.internal.step.Rows;

/** f and g given as formulas. */
public final class FormulaFunctions implements Functions {
  private static final int QUOTED_LENGTH = 120;

  // The arguments of every program. The input is an estimate for f, and a weight for g.
  private static final int POINT = 0;
  private static final int INPUT = 1;
  private static final int VALUES = 2;
  private static final int GRADIENTS = 3;

  private final EquationSpec equation;
  private final Formulas formulas;
  private final Quantities quantities;
  private final Interval domain;
  private final Program terminal;
  private final Program terminalWithGradient;
  private final Program nonlinearity;
  private final Program nonlinearityAtZero;
  private final Traits traits;

  /** Formulas as read, with the variables that they may read. */
  private record Parsed(Graph graph, Formulas.Inputs inputs, List<Node> results, Analysis shape) {
    Program.Builder assignments() {
      Program.Builder program = Program.of(graph);
      for (int k = 0; k < results.size(); k++) {
        program.set(graph.argument(VALUES, k, Node.SCALAR), results.get(k));
      }
      return program;
    }

    RangeHazards hazards() {
      return new RangeHazards(graph, results, shape);
    }

    boolean reads(List<Node> variables) {
      return graph.depends(results, variables);
    }

    List<Node> solution() {
      return Stream.of(inputs.u(), inputs.du(), inputs.uy()).flatMap(List::stream).toList();
    }

    double[] ranges() {
      return results.stream()
          .mapToDouble(r -> r.isConstant() ? 0 : shape.interval(r).high() - shape.interval(r).low())
          .toArray();
    }
  }

  /**
   * Compiles the formulas.
   *
   * @param domain of each coordinate of x
   * @param throughF whether f is to give its total gradient by x after its values
   */
  public FormulaFunctions(
      EquationSpec equation,
      Formulas formulas,
      boolean nonlocal,
      Interval domain,
      boolean throughF) {
    this.equation = equation;
    this.formulas = formulas;
    this.domain = domain;
    this.quantities = Quantities.of(equation);
    int d = equation.dimension();

    Parsed trial = parseF(new TileLayout(quantities, true, nonlocal), false);
    boolean readsGradient = trial.reads(trial.inputs().du());
    TileLayout layout = new TileLayout(quantities, readsGradient || throughF, nonlocal);
    Parsed f = nonlocal && !layout.innerGradient() ? parseF(layout, false) : trial;
    Parsed fAtZero = parseF(layout, true);
    Parsed g = parseG();
    this.traits = traitsOf(trial, fAtZero, g);
    nonlinearity = (throughF ? withTotalGradient(f) : f.assignments()).compile(f.hazards());
    nonlinearityAtZero = fAtZero.assignments().compile(fAtZero.hazards());
    terminal = g.assignments().compile(g.hazards());
    Program.Builder differentiated = g.assignments();
    Node weight = g.graph().argument(INPUT, 0, Node.SCALAR);
    for (int k = 0; k < quantities.unknowns(); k++) {
      differentiated.add(
          g.graph().argument(GRADIENTS, k * d, d),
          Derivatives.pullBack(g.graph(), g.results().get(k), weight, g.inputs().x()));
    }
    terminalWithGradient = differentiated.compile(g.hazards());
  }

  private Parsed parseG() {
    Graph graph = new Graph();
    Node x = graph.argument(POINT, Rows.X, equation.dimension());
    List<Node> results = formulas.g(graph, x);
    return new Parsed(
        graph,
        Formulas.Inputs.local(x, x, List.of(), List.of()),
        results,
        new Analysis(graph, results, List.of(x), domain));
  }

  private Parsed parseF(TileLayout rows, boolean atZero) {
    Graph graph = new Graph();
    int d = quantities.dimension();
    Node root = graph.argument(POINT, Rows.ROOT, Node.SCALAR);
    Node t =
        new Timeline(equation.horizon(), equation.forward())
            .sampledTime(graph, graph.multiply(root, root));
    Node x = graph.argument(POINT, Rows.X, d);
    Function<IntFunction<Node>, List<Node>> each =
        entry -> IntStream.range(0, quantities.unknowns()).mapToObj(entry).toList();
    IntFunction<Node> value =
        row -> atZero ? graph.constant(0) : graph.argument(INPUT, row, Node.SCALAR);
    List<Node> u = each.apply(value);
    List<Node> du =
        each.apply(
            k ->
                atZero
                    ? graph.vector(new double[d])
                    : graph.argument(INPUT, quantities.gradientRow(k), d));
    Formulas.Inputs inputs =
        rows.nonlocal()
            ? new Formulas.Inputs(
                t,
                x,
                u,
                du,
                graph.argument(POINT, rows.secondPointRow() + Rows.X, d),
                each.apply(k -> value.apply(rows.secondValuesRow() + k)))
            : Formulas.Inputs.local(t, x, u, du);
    List<Node> results = formulas.f(graph, inputs);
    Map<Node, Interval> domains = new HashMap<>(Map.of(x, domain));
    u.stream().filter(Node::isVariable).forEach(variable -> domains.put(variable, Interval.ANY));
    return new Parsed(graph, inputs, results, new Analysis(graph, results, domains));
  }

  /** ∇ₓf + Σ_j (∂f/∂u_j) ∇u_j. */
  private Program.Builder withTotalGradient(Parsed f) {
    Graph graph = f.graph();
    Program.Builder program = f.assignments();
    for (int k = 0; k < quantities.unknowns(); k++) {
      Node result = f.results().get(k);
      Node total = Derivatives.of(graph, result, f.inputs().x());
      for (int j = 0; j < quantities.unknowns(); j++) {
        Node slope = Derivatives.of(graph, result, f.inputs().u().get(j));
        total = graph.add(total, graph.times(slope, f.inputs().du().get(j)));
      }
      program.set(graph.argument(VALUES, quantities.gradientRow(k), quantities.dimension()), total);
    }
    return program;
  }

  private static Traits traitsOf(Parsed f, Parsed fAtZero, Parsed g) {
    Function<Parsed, List<Node>> places =
        parsed -> List.of(parsed.inputs().x(), parsed.inputs().y());
    return new Traits(
        nonlinearity(f),
        f.reads(f.inputs().du()),
        f.reads(places.apply(f)) || f.reads(List.of(f.inputs().t())),
        fAtZero.reads(places.apply(fAtZero)),
        reach(f),
        g.ranges(),
        f.ranges(),
        g.shape().roughness("g"),
        f.shape().roughness("f"),
        f.hazards().exist() || g.hazards().exist());
  }

  private static Traits.Nonlinearity nonlinearity(Parsed f) {
    if (!f.reads(f.solution())) {
      return f.results().stream().allMatch(r -> r.is(0))
          ? Traits.Nonlinearity.ABSENT
          : Traits.Nonlinearity.SOURCE;
    }
    boolean affine = new Analysis(f.graph(), f.results(), f.solution(), Interval.ANY).isAffine();
    return affine ? Traits.Nonlinearity.AFFINE : Traits.Nonlinearity.GENERAL;
  }

  /** The longest of the shortest chains by which one unknown's f reads another unknown. */
  private static int reach(Parsed f) {
    int count = f.results().size();
    int[][] steps = new int[count][count];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        List<Node> source =
            List.of(f.inputs().u().get(b), f.inputs().du().get(b), f.inputs().uy().get(b));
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
  public double workOfG() {
    return terminalWithGradient.work();
  }

  @Override
  public double workOfF() {
    return nonlinearity.work();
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
