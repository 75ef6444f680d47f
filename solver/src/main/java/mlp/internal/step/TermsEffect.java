package mlp.internal.step;

import java.util.function.BiFunction;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.LinearTerms;

/**
 * {@link LinearTerms} at the start of a step: b moves x, Γ gains exp ∫a, and S gains ∫Γh.
 *
 * @param noiseRow where the normal numbers of their sources start
 */
public record TermsEffect(LinearTerms terms, int noiseRow) implements Effect {
  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    TimeGrid.Tick tick = step.tick;
    Node t = step.time(graph.constant(0));
    Node normals =
        terms.normals() == 0
            ? graph.constant(0)
            : graph.argument(Transition.NOISE, noiseRow, terms.normals());
    LinearTerms.Values at = terms.inStep(graph, t, step.position, normals, step.duration);
    step.position =
        step.sde.chart.displaced(graph, step.position, graph.times(step.duration, at.drift()));
    BiFunction<Node, Integer, Node> growth =
        (time, k) -> graph.map(Op.EXP, graph.times(time, at.potentials().get(k)));
    step.weigh(
        k -> growth.apply(graph.add(tick.before(), tick.after()), k),
        k ->
            graph.times(
                graph.multiply(tick.quadrature(), growth.apply(tick.before(), k)),
                at.sources().get(k)));
  }
}
