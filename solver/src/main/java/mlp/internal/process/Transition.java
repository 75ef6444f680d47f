package mlp.internal.process;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import mlp.internal.formula.Derivatives;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Rewriter;
import mlp.internal.kernel.Op;
import org.jspecify.annotations.Nullable;

/**
 * One step of a chain as expressions: x moves to {@code end}, S grows by Γ times a gain, and Γ is
 * multiplied by a factor. Without factors, both lists are empty.
 */
record Transition(Node end, List<Node> factors, List<Node> gains, IntFunction<Node> weight) {
  // The arguments of every program of a step.
  static final int STATE = 0;
  static final int CLOCK = 1;
  static final int NOISE = 2;

  /**
   * The parts of a step, in the order in which they act: the guide's drift and any stepped jumps,
   * the diffusion, any exact jumps, the walls.
   */
  record Recipe(
      Sde sde,
      Law law,
      @Nullable JumpNoise jumps,
      @Nullable Wall wall,
      @Nullable Steering steering,
      int unknowns) {
    StepNoise noise() {
      int uniforms = wall != null && wall.drawsUniforms() ? sde.dimension : 0;
      return new StepNoise(law.noises() * sde.factors(), uniforms, jumps);
    }

    boolean hasFactor() {
      return steering != null || wall instanceof AbsorbingWall;
    }

    Transition build(Graph graph, TimeGrid.Tick tick) {
      int d = sde.dimension;
      Node x = graph.argument(STATE, 0, d);
      Node h = graph.multiply(tick.root(), tick.root());
      UnaryOperator<Node> time =
          part ->
              sde.timeline.sampledTime(
                  graph, graph.subtract(tick.remaining(), graph.times(part, h)));
      Node middle = time.apply(graph.constant(0.5));
      Steering.Terms terms =
          steering == null ? null : steering.at(graph, time.apply(graph.constant(0)), x);
      Node origin =
          terms == null ? x : sde.chart.displaced(graph, x, graph.times(h, terms.drift()));
      if (jumps != null) {
        origin =
            sde.chart.shifted(
                graph, origin, jumps.before(graph, middle, x, h, NOISE, noise().jumpRow()));
        origin = wall == null ? origin : wall.admit(graph, origin);
      }
      int k = sde.factors();
      Law.Path path =
          new Law.Path(
              graph,
              origin,
              tick.remaining(),
              tick.root(),
              IntStream.range(0, law.noises())
                  .mapToObj(q -> graph.argument(NOISE, q * k, k))
                  .toList());
      Node free =
          jumps == null
              ? law.end(path)
              : sde.chart.shifted(
                  graph, law.end(path), jumps.after(graph, NOISE, noise().jumpRow()));

      // The weight needs the factor's slope with the free end held fixed, so a stand-in holds it.
      Node held = graph.variable(d);
      Wall.Effect effect = meetWall(path, held, time);
      // A path that has been absorbed waits where it was, since f and g may have no value outside.
      Node end =
          effect.survival().is(1)
              ? effect.end()
              : graph.map(Op.SELECT, effect.survival(), effect.end(), x);
      List<Node> factors = new ArrayList<>();
      List<Node> gains = new ArrayList<>();
      for (int unknown = 0; hasFactor() && unknown < unknowns; unknown++) {
        Node rate = terms == null ? graph.constant(0) : terms.rates().get(unknown);
        Node growth = graph.map(Op.EXP, graph.times(graph.add(tick.before(), tick.after()), rate));
        factors.add(graph.multiply(effect.survival(), growth));
        Node source =
            terms == null
                ? graph.constant(0)
                : graph.times(
                    graph.multiply(
                        tick.quadrature(), graph.map(Op.EXP, graph.times(tick.before(), rate))),
                    terms.sources().get(unknown));
        gains.add(effect.gains().isEmpty() ? source : effect.gains().get(unknown));
      }
      UnaryOperator<Node> released =
          wall == null
              ? node -> node.equals(held) ? free : node
              : new Rewriter(graph, Map.of(held, free))::copy;
      IntFunction<Node> weight =
          unknown -> {
            Node one = graph.constant(1);
            Node factor = hasFactor() ? factors.get(unknown) : one;
            return released.apply(
                Derivatives.pullBack(
                    graph, List.of(path.x(), factor), List.of(law.weight(path, factor), one), x));
          };
      return new Transition(
          released.apply(end),
          factors.stream().map(released).toList(),
          gains.stream().map(released).toList(),
          weight);
    }

    private Wall.Effect meetWall(Law.Path path, Node end, UnaryOperator<Node> time) {
      Graph graph = path.graph();
      if (wall == null) {
        return new Wall.Effect(end, graph.constant(1), List.of());
      }
      Sigma sigma = sde.volatility.at(graph, time.apply(graph.constant(0.5)), path.x());
      Node variances = graph.multiply(path.duration(), sigma.variances(graph, sde.dimension));
      Node uniforms = graph.argument(NOISE, noise().normals(), sde.dimension);
      return wall.apply(new Wall.Bridge(graph, path.x(), end, variances, time, uniforms));
    }
  }
}
