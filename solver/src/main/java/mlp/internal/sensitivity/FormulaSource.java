package mlp.internal.sensitivity;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import mlp.internal.difference.Direction;
import mlp.internal.difference.ExactSlopes;
import mlp.internal.difference.Figure;
import mlp.internal.difference.Unavailable;
import mlp.internal.difference.Wanted;
import mlp.internal.difference.Widths;
import mlp.internal.estimate.Progression;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.model.KnownPoint;
import mlp.internal.model.Model;
import mlp.internal.operator.Box;
import mlp.internal.operator.Sde;
import mlp.internal.series.Problem;

/** Derivatives at a point where u is one of the job's formulas: g, a wall's value or a payoff. */
record FormulaSource(Problem problem, Function<Model, List<Expression>> formulas)
    implements Source {
  /** For a {@link KnownPoint}. */
  static FormulaSource atKnownPoint(Problem problem) {
    return new FormulaSource(
        problem, model -> model.known() == KnownPoint.HORIZON ? g(model) : ofWalls(model));
  }

  private static List<Expression> g(Model model) {
    if (model.spec().equation().code() != null) {
      throw new Unavailable("u is g here, which Java code gives");
    }
    Graph graph = new Graph();
    List<Node> variables = List.of(graph.variable(Node.SCALAR), graph.variable(model.dimension()));
    return model.own().g(graph, variables.get(Sde.X)).stream()
        .map(g -> new Expression(g, variables))
        .toList();
  }

  private static List<Expression> ofWalls(Model model) {
    List<Expression> values = Objects.requireNonNull(model.operator().boundary()).values();
    return values.isEmpty()
        ? Collections.nCopies(model.unknowns(), new Expression(new Graph().constant(0), List.of()))
        : values;
  }

  @Override
  public Progression<Derivative> along(Direction direction) {
    List<Figure> figures = ExactSlopes.along(problem, direction, formulas);
    return new Progression.Done<>(
        Derivative.exact(
            direction.group(), List.of(direction.name()), figures, Widths.NO_DERIVATIVE));
  }

  @Override
  public Derivative hessian(Wanted wanted) {
    Model model = problem.model();
    Box walls = model.operator().absorbingWalls();
    if (walls != null
        && model.known() != KnownPoint.BEYOND_A_WALL
        && walls.touches(model.start())) {
      throw new Unavailable("the point lies on an absorbing wall");
    }
    List<Figure> figures = ExactSlopes.hessian(model, formulas.apply(model), wanted.pairs());
    return Derivative.exact(
        HESSIAN, wanted.namesOfPairs(), figures, "u has a kink or a jump there");
  }

  @Override
  public double draws() {
    return 0;
  }

  @Override
  public double workOfValue() {
    return 0;
  }
}
