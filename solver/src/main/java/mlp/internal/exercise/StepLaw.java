package mlp.internal.exercise;

import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import mlp.internal.kernel.Op;
import mlp.internal.model.Model;
import mlp.internal.operator.Boundary;
import mlp.internal.operator.Box;
import mlp.internal.operator.Differentiability;
import mlp.internal.operator.Exercise;
import mlp.internal.operator.LinearTerms;
import mlp.internal.operator.Operator;
import mlp.internal.operator.PartialWeight;
import mlp.internal.operator.Sde;
import mlp.internal.path.Recipes;
import mlp.internal.step.EvenGrid;
import mlp.internal.step.StepNoise;
import mlp.internal.step.TimeGrid;
import mlp.internal.step.Transition;
import org.jspecify.annotations.Nullable;

/**
 * One step from a node to the next, after its jumps, as programs of (x, clock, noise). The
 * diffusion and the walls are the paths' own. A potential and a source go by the trapezoidal rule.
 */
final class StepLaw {
  private static final int OUT = 4;

  final StepNoise noise;

  /** Gives the end, then Γ for each unknown, then S. */
  final Program move;

  /** Gives Z for each unknown, where ∇ E[Γφ] = E[φZ], and then ∇S; null if there is no weight. */
  final @Nullable Program slopes;

  /** Null unless only some coordinates have a weight. */
  final @Nullable PartialWeight partial;

  final @Nullable JumpLaw jumps;
  private final boolean exact;

  StepLaw(Model model) {
    Operator whole = reachingWalls(model);
    Differentiability gradients = model.paths().differentiability();
    int d = model.dimension();
    int unknowns = model.unknowns();
    this.partial = gradients.partial();
    Sde sde = partial == null ? whole.sde() : partial.sde();
    Operator diffusion = new Operator(sde, null, whole.boundary(), whole.dates(), List.of(), null);
    Recipes recipes = new Recipes(diffusion, model.spec(), model.start(), true);
    Transition.Recipe recipe = recipes.of(1);
    this.noise = recipe.noise();
    this.jumps = whole.jumps() == null ? null : new JumpLaw(whole, whole.jumps());
    this.exact =
        recipes.areExact() && whole.terms().isEmpty() && (jumps == null || jumps.isExact());

    Graph graph = new Graph();
    TimeGrid.Tick tick = new EvenGrid(1).tick(graph, Transition.CLOCK);
    Transition free = recipe.build(graph, tick);
    Node x = graph.argument(Transition.STATE, 0, d);
    Node half = tick.firstHalf();
    // Just inside the step, since a term may jump in t on a node.
    DoubleFunction<Node> time =
        halves ->
            sde.timeline.sampledTime(
                graph, graph.subtract(tick.remaining(), graph.multiply(halves, half)));
    Node early = time.apply(1e-6);
    Node late = time.apply(2 - 1e-6);
    Box walls = jumps == null ? null : whole.absorbingWalls();
    BinaryOperator<Node> unlessAbsorbed =
        (inside, outside) ->
            walls == null
                ? inside
                : graph.map(Op.SELECT, walls.contains(graph, x), inside, outside);
    Node zero = graph.constant(0);
    Program.Builder moving = Program.of(graph);
    Program.Builder sloping = Program.of(graph);
    boolean weighs = gradients.noWeight() == null || partial != null;
    moving.set(
        graph.argument(OUT, 0, d), unlessAbsorbed.apply(free.end(), graph.vector(model.start())));
    for (int k = 0; k < unknowns; k++) {
      Terms first = Terms.of(whole, graph, early, x, k, half);
      Terms last = Terms.of(whole, graph, late, free.end(), k, half);
      Node growth = graph.multiply(first.growth(), last.growth());
      Node factor =
          free.factors().isEmpty() ? growth : graph.multiply(growth, free.factors().get(k));
      Node gain = graph.add(first.gain(), graph.times(factor, last.gain()));
      gain =
          free.gains().isEmpty()
              ? gain
              : graph.add(gain, graph.times(first.growth(), free.gains().get(k)));
      Boundary boundary = whole.boundary();
      Node value =
          boundary == null || boundary.values().isEmpty()
              ? zero
              : boundary.values().get(k).at(graph, early, x);
      gain = unlessAbsorbed.apply(gain, value);
      moving.set(graph.argument(OUT, d + k, Node.SCALAR), unlessAbsorbed.apply(factor, zero));
      moving.set(graph.argument(OUT, d + unknowns + k, Node.SCALAR), gain);
      if (weighs) {
        Node ofGrowth =
            Derivatives.pullBack(graph, first.growth(), graph.divide(factor, first.growth()), x);
        Node weight = graph.add(graph.multiply(growth, free.weight().apply(k)), ofGrowth);
        weight =
            unlessAbsorbed.apply(partial == null ? weight : partial.masked(graph, weight), zero);
        sloping.set(graph.argument(OUT, k * d, d), weight);
        sloping.set(graph.argument(OUT, (unknowns + k) * d, d), Derivatives.of(graph, gain, x));
      }
    }
    this.move = moving.compile();
    this.slopes = weighs ? sloping.compile() : null;
  }

  /** Of half a step: exp ∫a, and ∫h. */
  private record Terms(Node growth, Node gain) {
    static Terms of(Operator operator, Graph graph, Node t, Node x, int unknown, Node half) {
      Node potential = graph.constant(0);
      Node source = potential;
      for (LinearTerms terms : operator.terms()) {
        LinearTerms.Values at = terms.at(graph, t, x);
        potential = graph.add(potential, at.potentials().get(unknown));
        source = graph.add(source, at.sources().get(unknown));
      }
      return new Terms(graph.map(Op.EXP, graph.times(half, potential)), graph.times(half, source));
    }
  }

  /**
   * Who may exercise at any time does so just before a wall that is worth less. Steps would find
   * that only like the root of their length.
   */
  private static Operator reachingWalls(Model model) {
    Operator operator = model.operator();
    Exercise exercise = operator.dates().exercise();
    if (exercise == null || exercise.times() != null || operator.jumps() != null) {
      return operator;
    }
    return operator.withWallValues(
        model.unknowns(),
        (graph, t, x, values) ->
            IntStream.range(0, values.size())
                .mapToObj(
                    k ->
                        exercise.better(
                            graph, values.get(k), exercise.payoffs().get(k).at(graph, t, x)))
                .toList());
  }

  /** Says whether a step of any length has the true law. */
  boolean isExact() {
    return exact;
  }

  double work(boolean withSlopes) {
    return move.work() + (withSlopes && slopes != null ? slopes.work() : 0) + 6 * noise.rows();
  }
}
