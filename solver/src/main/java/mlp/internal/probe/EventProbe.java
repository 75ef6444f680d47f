package mlp.internal.probe;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import mlp.internal.block.Block;
import mlp.internal.block.Worker;
import mlp.internal.formula.Analysis;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.kernel.ScalarKernel;
import mlp.internal.model.Formulas;
import mlp.internal.model.Model;
import mlp.internal.model.NumericalFailure;
import mlp.internal.model.Semilinear;
import mlp.internal.model.WayBack;
import mlp.internal.operator.Dates;
import mlp.internal.scheme.Scheme;
import mlp.internal.spec.SpecException;

/** Tries a job's events on some paths. It does not depend on the seed. */
public final class EventProbe {
  private static final long PATHS = 1024;
  private static final double MOST_DRAWS = 1e6;

  /**
   * Tuned: each formula takes a few milliseconds; with more, the weight is taken without a look.
   */
  private static final int MOST_FORMULAS = 24;

  private EventProbe() {}

  /** Throws {@link SpecException} if a stop leaves 0 to 1 on them, or an event has no value. */
  public static void check(Model model) {
    if (model.operator().dates().haveSafeStops() || model.known() != null) {
      return;
    }
    Scheme.Variant variant = Scheme.Variant.PLAIN;
    long count =
        (long) Math.max(16, Math.min(PATHS, MOST_DRAWS / variant.on(model).term(0).draws()));
    NumericalFailure failure =
        new Worker(model, 0, ScalarKernel.INSTANCE, () -> false)
            .run(new Block(variant, 0, 0, 0, count), List.of(), null)
            .failure();
    SpecException flaw = failure == null ? null : failure.flaw();
    if (flaw != null) {
      throw flaw;
    }
  }

  /** As {@link Steepness}, for each formula of an event in place of g. */
  public static boolean areSteep(Model model) {
    Dates dates = model.operator().dates();
    List<Expression> bent =
        dates.onPaths().stream()
            .flatMap(event -> event.formulas().values().stream())
            .filter(formula -> bends(formula, model.dimension()))
            .toList();
    return bent.size() > MOST_FORMULAS
        || bent.stream()
            .map(formula -> new InPlaceOfG(model, formula, dates.beforeHorizon().lastKey()))
            .map(formulas -> new Semilinear(model.operator(), formulas, Set.of()))
            .anyMatch(equation -> Steepness.hidesSlopes(model.rewritten(equation, WayBack.NONE)));
  }

  private static boolean bends(Expression formula, int dimension) {
    Graph graph = new Graph();
    Node x = graph.variable(dimension);
    Node value = formula.at(graph, graph.variable(Node.SCALAR), x);
    return !new Analysis(graph, List.of(value), List.of(x), Interval.ANY).isAffine();
  }

  private record InPlaceOfG(Model model, Expression formula, double date) implements Formulas {
    @Override
    public List<Node> f(Graph graph, Inputs inputs) {
      return model.equation().formulas().f(graph, inputs);
    }

    /** Of a new x, the rows that only pass x on are left out, or they would hide the others. */
    @Override
    public List<Node> g(Graph graph, Node x) {
      Node value = formula.at(graph, graph.constant(date), x);
      return Collections.nCopies(
          model.unknowns(), value.isScalar() ? value : graph.sum(graph.subtract(value, x)));
    }
  }
}
