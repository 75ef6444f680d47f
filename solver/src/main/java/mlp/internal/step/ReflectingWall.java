package mlp.internal.step;

import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Box;

/**
 * Walls at which the normal derivative of u is 0.
 *
 * @param folds whether folding the free end back is exact: without drift, correlation or jumps
 */
public record ReflectingWall(Box box, boolean folds) implements Effect {
  @Override
  public void apply(Step step) {
    Step.Bridge bridge = step.bridge();
    step.position = folds ? box.fold(step.graph, bridge.end()) : pushed(step, bridge);
  }

  /**
   * Lépingle's step: the end is pushed in by as much as the bridge's extreme overshot a wall. That
   * extreme is (start + end ± √((end − start)² − 2v ln U)) / 2 for the variance v.
   */
  private Node pushed(Step step, Step.Bridge bridge) {
    Graph graph = step.graph;
    Node uniforms = graph.argument(Transition.NOISE, step.noise.normals(), step.sde.dimension);
    Node zero = graph.constant(0);
    Node start = box.chart.toY(graph, bridge.start());
    Node end = box.chart.toY(graph, bridge.end());
    Node change = graph.subtract(end, start);
    Node excursion =
        graph.multiply(graph.multiply(-2, bridge.variances()), graph.map(Op.LOG, uniforms));
    Node reach =
        graph.multiply(
            0.5, graph.map(Op.SQRT, graph.add(graph.multiply(change, change), excursion)));
    Node middle = graph.multiply(0.5, graph.add(start, end));
    Node below =
        graph.map(Op.MAX, graph.subtract(box.lower(graph), graph.subtract(middle, reach)), zero);
    Node above =
        graph.map(Op.MAX, graph.subtract(graph.add(middle, reach), box.upper(graph)), zero);
    return box.chart.toX(
        graph,
        box.clamp(
            graph,
            graph.subtract(
                graph.add(end, box.hasLower() ? below : zero), box.hasUpper() ? above : zero)));
  }
}
