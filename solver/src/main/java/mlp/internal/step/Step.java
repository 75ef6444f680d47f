package mlp.internal.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.kernel.Op;
import mlp.internal.law.Law;
import mlp.internal.operator.Sde;
import mlp.internal.sigma.Sigma;
import org.jspecify.annotations.Nullable;

/** One time step as expressions, while its {@link Effect}s are being applied. */
public final class Step {
  /**
   * The free diffusion of a step, as a wall sees it.
   *
   * @param variances of each coordinate over the step, in the {@link Chart}
   */
  record Bridge(Node start, Node end, Sigma sigma, Node variances) {}

  private record Weighting(IntFunction<Node> factor, IntFunction<Node> gain) {}

  private record Diffusion(Law law, Law.Path path) {}

  public final Graph graph;
  final Sde sde;
  final TimeGrid.Tick tick;
  final StepNoise noise;
  final Node start;
  final Node duration;

  /** Where the effects so far have taken x. */
  public Node position;

  private final List<Weighting> weightings = new ArrayList<>();
  private @Nullable Diffusion diffusion;
  private @Nullable Bridge bridge;
  private UnaryOperator<Node> release = node -> node;

  Step(Graph graph, Sde sde, TimeGrid.Tick tick, StepNoise noise) {
    this.graph = graph;
    this.sde = sde;
    this.tick = tick;
    this.noise = noise;
    this.start = graph.argument(Transition.STATE, 0, sde.dimension);
    this.duration = graph.multiply(tick.root(), tick.root());
    this.position = start;
  }

  /** The equation's time at a part of the step. */
  Node time(Node part) {
    return sde.timeline.sampledTime(
        graph, graph.subtract(tick.remaining(), graph.times(part, duration)));
  }

  /** Moves by a shift in the chart. */
  void shift(Node shift) {
    position = sde.chart.shifted(graph, position, shift);
  }

  /** Every step does this exactly once. */
  public void diffuse(Law law) {
    int k = sde.factors();
    List<Node> normals =
        IntStream.range(0, law.noises())
            .mapToObj(q -> graph.argument(Transition.NOISE, q * k, k))
            .toList();
    Law.Path path = new Law.Path(graph, position, tick.remaining(), tick.root(), normals);
    diffusion = new Diffusion(law, path);
    position = law.end(path);
  }

  /** A variable stands for the end, since the weight needs a factor's slope at a fixed one. */
  Bridge bridge() {
    if (bridge != null) {
      return bridge;
    }
    Node origin = Objects.requireNonNull(diffusion).path().x();
    Node held = graph.variable(sde.dimension);
    release = new Rewriter(graph, Map.of(held, position))::copy;
    position = held;
    Sigma sigma = sde.volatility.at(graph, time(graph.constant(0.5)), origin);
    bridge =
        new Bridge(
            origin, held, sigma, graph.multiply(duration, sigma.variances(graph, sde.dimension)));
    return bridge;
  }

  /** For each unknown, S gains Γ times the gain, and then Γ is multiplied by the factor. */
  void weigh(IntFunction<Node> factor, IntFunction<Node> gain) {
    weightings.add(new Weighting(factor, gain));
  }

  /** Makes the path carry Γ and S, even if no step changes them. */
  public void carryFactors() {
    weigh(k -> graph.constant(1), k -> graph.constant(0));
  }

  /** Joins the weightings: (γ₁, s₁) and then (γ₂, s₂) make (γ₁γ₂, s₁ + γ₁s₂). */
  Transition finish(int unknowns) {
    Node one = graph.constant(1);
    List<Node> factors = new ArrayList<>();
    List<Node> gains = new ArrayList<>();
    for (int k = 0; k < unknowns && !weightings.isEmpty(); k++) {
      Node factor = one;
      Node gain = graph.constant(0);
      for (Weighting next : weightings) {
        Node before = factor;
        factor = graph.multiply(before, next.factor().apply(k));
        gain = graph.add(gain, graph.times(before, next.gain().apply(k)));
      }
      factors.add(factor);
      gains.add(gain);
    }
    Diffusion own = Objects.requireNonNull(diffusion);
    IntFunction<Node> weight =
        k -> {
          Node factor = factors.isEmpty() ? one : factors.get(k);
          List<Node> seeds = List.of(own.law().weight(own.path(), factor), one);
          return release.apply(
              Derivatives.pullBack(graph, List.of(own.path().x(), factor), seeds, start));
        };
    // However little padding moved x, it would take a start off a kink, and so change the law.
    Node end = tick.moves().is(1) ? position : graph.map(Op.SELECT, tick.moves(), position, start);
    return new Transition(
        release.apply(end),
        factors.stream().map(release).toList(),
        gains.stream().map(release).toList(),
        weight);
  }
}
