package mlp.internal.path;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Workspace;
import mlp.internal.step.Rows;
import mlp.internal.step.StepNoise;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * A path as a chain of {@link Transition}s, with gradients by one sweep back along it. A state is
 * x, then Γ and S for each unknown if there is a factor.
 *
 * <p>The weight is Bismut, Elworthy and Li's. Each step k could carry it alone, as Γ_K/Γ_k times
 * (∇ₓΓ_k + Γ_k J_kᵀ Z_k / γ_k), with the step's own weight Z_k, its factor γ_k and J_k = ∂X_k/∂x.
 * The chain takes their mean over time.
 */
final class ChainDynamics implements Dynamics {
  // The further arguments of a step's programs. An adjoint has a row for each coordinate, then two.
  static final int INPUT = 3;
  static final int OUTPUT = 4;

  final int dimension;
  final int factorRows;
  final TimeGrid grid;
  final StepNoise noise;
  final Program step;

  /** Null unless each step takes the noise of two. */
  final @Nullable Program merger;

  /** One for each unknown, or one for all. There are none where they cannot be had. */
  final List<Program> pullbacks = new ArrayList<>();

  final List<Program> weights = new ArrayList<>();

  ChainDynamics(Transition.Recipe recipe, TimeGrid grid, boolean merges, boolean weighs) {
    this.dimension = recipe.sde().dimension;

    this.grid = grid;
    this.noise = recipe.noise();
    this.merger = merges ? noise.merger(grid) : null;
    Graph graph = new Graph();
    TimeGrid.Tick tick = grid.tick(graph, Transition.CLOCK);
    Transition transition = recipe.build(graph, tick);
    this.factorRows = transition.factors().size();
    Program.Builder next =
        Program.of(graph).set(graph.argument(OUTPUT, 0, dimension), transition.end());
    for (int k = 0; k < factorRows; k++) {
      Node factor = extra(graph, Transition.STATE, k);
      Node source = extra(graph, Transition.STATE, factorRows + k);
      next.set(extra(graph, OUTPUT, k), graph.multiply(factor, transition.factors().get(k)));
      next.set(
          extra(graph, OUTPUT, factorRows + k),
          graph.add(source, graph.times(factor, transition.gains().get(k))));
    }
    this.step = next.compile();
    for (int k = 0; k < Math.max(1, factorRows); k++) {
      pullbacks.add(pullback(graph, transition, k));
      if (weighs) {
        weights.add(weight(graph, transition, tick, k));
      }
    }
  }

  /** A row after the coordinates. */
  private Node extra(Graph graph, int slot, int index) {
    return graph.argument(slot, dimension + index, Node.SCALAR);
  }

  /** The adjoint's last rows are those of Γ and of S. */
  private Program pullback(Graph graph, Transition transition, int unknown) {
    Node x = graph.argument(Transition.STATE, 0, dimension);
    Node ofEnd = graph.argument(INPUT, 0, dimension);
    Node out = graph.argument(OUTPUT, 0, dimension);
    if (factorRows == 0) {
      return Program.of(graph)
          .set(out, Derivatives.pullBack(graph, transition.end(), ofEnd, x))
          .compile();
    }
    Node soFar = extra(graph, Transition.STATE, unknown);
    Node ofFactor = extra(graph, INPUT, 0);
    Node ofSource = extra(graph, INPUT, 1);
    Node factor = transition.factors().get(unknown);
    Node gain = transition.gains().get(unknown);
    return Program.of(graph)
        .set(
            out,
            Derivatives.pullBack(
                graph,
                List.of(transition.end(), factor, gain),
                List.of(ofEnd, graph.multiply(ofFactor, soFar), graph.multiply(ofSource, soFar)),
                x))
        .set(
            extra(graph, OUTPUT, 0),
            graph.add(graph.multiply(ofFactor, factor), graph.times(ofSource, gain)))
        .set(extra(graph, OUTPUT, 1), ofSource)
        .compile();
  }

  /** The adjoint's next row is the product of the later steps' factors. */
  private Program weight(Graph graph, Transition transition, TimeGrid.Tick tick, int unknown) {
    Node x = graph.argument(Transition.STATE, 0, dimension);
    Node later = extra(graph, INPUT, 0);
    Node factor = factorRows == 0 ? graph.constant(1) : transition.factors().get(unknown);
    Node others =
        factorRows == 0 ? factor : graph.multiply(extra(graph, Transition.STATE, unknown), later);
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
    return (factorRows == 0
            ? program
            : program.set(extra(graph, OUTPUT, 0), graph.multiply(later, factor)))
        .compile();
  }

  int stateRows() {
    return dimension + 2 * factorRows;
  }

  @Override
  public int drawsPerPath() {
    return grid.draws() + (merger == null ? 1 : 2) * grid.steps() * noise.draws();
  }

  /** The root, the grid, each step's noise, and the states from the first to the last. */
  @Override
  public int pathRows() {
    return Rows.OWN + grid.rows() + grid.steps() * noise.rows() + (grid.steps() + 1) * stateRows();
  }

  @Override
  public long rows() {
    return step.rows()
        + 4L * (noise.rows() + stateRows())
        + Stream.concat(pullbacks.stream(), weights.stream()).mapToLong(Program::rows).sum();
  }

  @Override
  public double stepWorkPerDraw() {
    return grid.steps()
        * (step.work() + pullbacks.stream().mapToDouble(Program::work).sum())
        / Math.max(1, drawsPerPath());
  }

  @Override
  public boolean hasFactor() {
    return factorRows > 0;
  }

  @Override
  public Motion bind(Workspace workspace) {
    return new ChainMotion(this, workspace);
  }
}
