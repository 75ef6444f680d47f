package mlp.internal.path;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;

/**
 * What one step of a chain computes. A state is x, then Γ and S for each unknown if there is a
 * factor. An adjoint has a row for each coordinate, then two.
 *
 * <p>The weight is Bismut, Elworthy and Li's. Each step k could carry it alone, as Γ_K/Γ_k times
 * (∇ₓΓ_k + Γ_k J_kᵀ Z_k / γ_k), with the step's own weight Z_k, its factor γ_k and J_k = ∂X_k/∂x.
 * The chain takes their mean over time.
 *
 * @param pullbacks one for each unknown, or one for all
 * @param weights the same, or none where they cannot be had
 */
record StepPrograms(int factorRows, Program step, List<Program> pullbacks, List<Program> weights) {
  // The arguments that follow those of a Transition.
  static final int INPUT = 3;
  static final int OUTPUT = 4;

  static StepPrograms of(Transition.Recipe recipe, TimeGrid grid, boolean weighs) {
    Writer writer = new Writer(recipe, grid);
    List<Integer> each = IntStream.range(0, Math.max(1, writer.factorRows)).boxed().toList();
    return new StepPrograms(
        writer.factorRows,
        writer.step(),
        each.stream().map(writer::pullback).toList(),
        weighs ? each.stream().map(writer::weight).toList() : List.of());
  }

  long rows() {
    return step.rows()
        + Stream.concat(pullbacks.stream(), weights.stream()).mapToLong(Program::rows).sum();
  }

  private static final class Writer {
    private final Graph graph = new Graph();
    private final Transition.Recipe recipe;
    private final int dimension;
    private final TimeGrid grid;
    private final TimeGrid.Tick tick;
    private final Transition transition;
    private final int factorRows;

    Writer(Transition.Recipe recipe, TimeGrid grid) {
      this.dimension = recipe.sde().dimension;
      this.recipe = recipe;
      this.grid = grid;
      this.tick = grid.tick(graph, Transition.CLOCK);
      this.transition = recipe.build(graph, tick);
      this.factorRows = transition.factors().size();
    }

    private Program compile(Program.Builder program) {
      return recipe.byRows() ? program.compileByRows() : program.compile();
    }

    Program step() {
      Program.Builder next =
          Program.of(graph).set(graph.argument(OUTPUT, 0, dimension), transition.end());
      for (int k = 0; k < factorRows; k++) {
        Node factor = extra(Transition.STATE, k);
        Node source = extra(Transition.STATE, factorRows + k);
        next.set(extra(OUTPUT, k), graph.multiply(factor, transition.factors().get(k)));
        next.set(
            extra(OUTPUT, factorRows + k),
            graph.add(source, graph.times(factor, transition.gains().get(k))));
      }
      return compile(next);
    }

    /** A row after the coordinates. */
    private Node extra(int slot, int index) {
      return graph.argument(slot, dimension + index, Node.SCALAR);
    }

    /** The adjoint's last rows are those of Γ and of S. */
    private Program pullback(int unknown) {
      Node x = graph.argument(Transition.STATE, 0, dimension);
      Node ofEnd = graph.argument(INPUT, 0, dimension);
      Node out = graph.argument(OUTPUT, 0, dimension);
      if (factorRows == 0) {
        return compile(
            Program.of(graph).set(out, Derivatives.pullBack(graph, transition.end(), ofEnd, x)));
      }
      Node soFar = extra(Transition.STATE, unknown);
      Node ofFactor = extra(INPUT, 0);
      Node ofSource = extra(INPUT, 1);
      Node factor = transition.factors().get(unknown);
      Node gain = transition.gains().get(unknown);
      return compile(
          Program.of(graph)
              .set(
                  out,
                  Derivatives.pullBack(
                      graph,
                      List.of(transition.end(), factor, gain),
                      List.of(
                          ofEnd, graph.multiply(ofFactor, soFar), graph.multiply(ofSource, soFar)),
                      x))
              .set(
                  extra(OUTPUT, 0),
                  graph.add(graph.multiply(ofFactor, factor), graph.times(ofSource, gain)))
              .set(extra(OUTPUT, 1), ofSource));
    }

    /** The adjoint's next row is the product of the later steps' factors. */
    private Program weight(int unknown) {
      Node x = graph.argument(Transition.STATE, 0, dimension);
      Node later = extra(INPUT, 0);
      Node factor = factorRows == 0 ? graph.constant(1) : transition.factors().get(unknown);
      Node others =
          factorRows == 0 ? factor : graph.multiply(extra(Transition.STATE, unknown), later);
      Node pulled =
          grid.steps() == 1
              ? graph.constant(0)
              : Derivatives.pullBack(
                  graph,
                  List.of(transition.end(), factor),
                  List.of(graph.argument(INPUT, 0, dimension), graph.multiply(tick.rest(), others)),
                  x);
      Node own =
          graph.multiply(graph.multiply(tick.share(), others), transition.weight().apply(unknown));
      Program.Builder program =
          Program.of(graph).set(graph.argument(OUTPUT, 0, dimension), graph.add(own, pulled));
      return compile(
          factorRows == 0 ? program : program.set(extra(OUTPUT, 0), graph.multiply(later, factor)));
    }
  }
}
