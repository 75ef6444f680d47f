package mlp.internal.path;

import static mlp.internal.path.StepPrograms.INPUT;
import static mlp.internal.path.StepPrograms.OUTPUT;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Dates;
import mlp.internal.operator.PartialWeight;
import mlp.internal.step.DatedGrid;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * Derives {@link StepPrograms} from the expressions of a step.
 *
 * <p>The weight is Bismut, Elworthy and Li's. Each step k could carry it alone, as Γ_K/Γ_k times
 * (∇ₓΓ_k + Γ_k J_kᵀ Z_k / γ_k), with the step's own weight Z_k, its factor γ_k and J_k = ∂X_k/∂x.
 * The chain takes their mean over time.
 */
final class StepWriter {
  final Graph graph = new Graph();

  /** The recipe's, without any event. */
  final Transition transition;

  private final Transition.Recipe recipe;
  private final int dimension;
  private final TimeGrid grid;
  private final TimeGrid.Tick tick;
  private final int factorRows;

  StepWriter(Transition.Recipe recipe, TimeGrid grid) {
    this.dimension = recipe.sde().dimension;
    this.recipe = recipe;
    this.grid = grid;
    this.tick = grid.tick(graph, Transition.CLOCK);
    this.transition = recipe.build(graph, tick);
    this.factorRows = transition.factors().size();
  }

  StepPrograms programs(Transition whole, Weighting weighting) {
    return programs(
        whole,
        k -> pullback(whole, k, graph.constant(1)),
        weighting == Weighting.NONE ? null : k -> weight(whole, k));
  }

  StepPrograms programs(
      Transition whole, IntFunction<Program> pullback, @Nullable IntFunction<Program> weight) {
    int count = Math.max(1, factorRows);
    return new StepPrograms(
        factorRows,
        step(whole),
        IntStream.range(0, count).mapToObj(pullback).toList(),
        weight == null ? List.of() : IntStream.range(0, count).mapToObj(weight).toList());
  }

  private Program compile(Program.Builder program) {
    return recipe.byRows() ? program.compileByRows() : program.compile();
  }

  private Program step(Transition whole) {
    Program.Builder next = Program.of(graph).set(graph.argument(OUTPUT, 0, dimension), whole.end());
    for (int k = 0; k < factorRows; k++) {
      Node factor = extra(Transition.STATE, k);
      Node source = extra(Transition.STATE, factorRows + k);
      next.set(extra(OUTPUT, k), graph.multiply(factor, whole.factors().get(k)));
      next.set(
          extra(OUTPUT, factorRows + k),
          graph.add(source, graph.times(factor, whole.gains().get(k))));
    }
    return compile(next);
  }

  /** A row after the coordinates. */
  private Node extra(int slot, int index) {
    return graph.argument(slot, dimension + index, Node.SCALAR);
  }

  /** The adjoint's last rows are those of Γ and of S. The gain is taken times {@code counted}. */
  Program pullback(Transition of, int unknown, Node counted) {
    Node x = graph.argument(Transition.STATE, 0, dimension);
    Node ofEnd = graph.argument(INPUT, 0, dimension);
    Node out = graph.argument(OUTPUT, 0, dimension);
    if (factorRows == 0) {
      return compile(Program.of(graph).set(out, Derivatives.pullBack(graph, of.end(), ofEnd, x)));
    }
    Node soFar = extra(Transition.STATE, unknown);
    Node ofFactor = extra(INPUT, 0);
    Node ofGain = graph.multiply(extra(INPUT, 1), counted);
    Node factor = of.factors().get(unknown);
    Node gain = of.gains().get(unknown);
    return compile(
        Program.of(graph)
            .set(
                out,
                Derivatives.pullBack(
                    graph,
                    List.of(of.end(), factor, gain),
                    List.of(ofEnd, graph.multiply(ofFactor, soFar), graph.multiply(ofGain, soFar)),
                    x))
            .set(
                extra(OUTPUT, 0),
                graph.add(graph.multiply(ofFactor, factor), graph.times(ofGain, gain)))
            .set(extra(OUTPUT, 1), extra(INPUT, 1)));
  }

  /** The adjoint's next row is the product of the later steps' factors. */
  private Program weight(Transition of, int unknown) {
    Node later = extra(INPUT, 0);
    Node factor = factorOf(of, unknown);
    Node others = others(unknown, later);
    Node pulled = pulled(of, factor, tick.rest(), others);
    Node own = graph.multiply(graph.multiply(tick.share(), others), of.weight().apply(unknown));
    Program.Builder program =
        Program.of(graph).set(graph.argument(OUTPUT, 0, dimension), graph.add(own, pulled));
    return compile(
        factorRows == 0 ? program : program.set(extra(OUTPUT, 0), graph.multiply(later, factor)));
  }

  /**
   * The weight over the time before the path's first date. The adjoint's next row is what the path
   * is worth after the step, with its gains from that date on times the adjoint's last row.
   */
  Program earlyWeight(
      Dates.Outcome date,
      int unknown,
      DatedGrid.Standing standing,
      @Nullable PartialWeight partial) {
    Node ofGains = extra(INPUT, 1);
    Node later =
        graph.add(
            graph.multiply(extra(INPUT, 0), date.keep()),
            graph.times(ofGains, date.gains().get(unknown)));
    Node factor = factorOf(transition, unknown);
    Node others = others(unknown, later);
    Node own =
        graph.map(
            Op.GATE, graph.multiply(standing.share(), others), transition.weight().apply(unknown));
    Node sum = graph.add(own, pulled(transition, factor, standing.rest(), others));
    Program.Builder program =
        Program.of(graph)
            .set(
                graph.argument(OUTPUT, 0, dimension),
                partial == null ? sum : partial.masked(graph, sum));
    if (factorRows > 0) {
      Node gained =
          graph.times(graph.multiply(ofGains, standing.late()), transition.gains().get(unknown));
      program.set(extra(OUTPUT, 0), graph.add(graph.multiply(later, factor), gained));
      program.set(extra(OUTPUT, 1), ofGains);
    }
    return compile(program);
  }

  private Node factorOf(Transition of, int unknown) {
    return factorRows == 0 ? graph.constant(1) : of.factors().get(unknown);
  }

  private Node others(int unknown, Node later) {
    return factorRows == 0
        ? graph.constant(1)
        : graph.multiply(extra(Transition.STATE, unknown), later);
  }

  /** The later steps' weights, brought back through this one. */
  private Node pulled(Transition of, Node factor, Node rest, Node others) {
    return grid.steps() == 1
        ? graph.constant(0)
        : Derivatives.pullBack(
            graph,
            List.of(of.end(), factor),
            List.of(graph.argument(INPUT, 0, dimension), graph.multiply(rest, others)),
            graph.argument(Transition.STATE, 0, dimension));
  }
}
