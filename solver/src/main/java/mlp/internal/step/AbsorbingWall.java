package mlp.internal.step;

import java.util.List;
import java.util.function.Function;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Elementary;
import mlp.internal.kernel.Op;
import mlp.internal.kernel.Reduction;
import mlp.internal.operator.Box;

/**
 * Walls that stop the path. No path is dropped: each carries the chance that its Brownian bridge
 * stayed inside. A bridge from a to b above a wall, with the variance v, crosses it with the chance
 * e^(−2ab/v). That is continuous in both ends, so it can be differentiated.
 *
 * @param images the pairs of mirror images that two walls need; with 0, only the likelier wall
 *     counts
 * @param values u on the walls, for each unknown; none if it is 0
 */
public record AbsorbingWall(Box box, int images, List<Expression> values) implements Effect {
  /** Keeps divisions finite where a variance, or a chance to survive, is 0. */
  private static final double TINY = 1e-100;

  /** A path that spans a box of this many standard deviations has a chance below 1e-12. */
  private static final double WIDE = 7.2;

  /** The images left out weigh e^(−2 N² width² / v); this is half of the exponent wanted. */
  private static final double IMAGE_DECAY = 14;

  /** The images that make one step exact, for the least width of the box in standard deviations. */
  public static int imagesFor(double width) {
    return width >= WIDE ? 0 : (int) Math.ceil(Math.sqrt(IMAGE_DECAY) / width);
  }

  /** How far the two ends of a bridge are inside one wall. */
  private record Depths(Node start, Node end) {}

  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    Step.Bridge bridge = step.bridge();
    Node zero = graph.constant(0);
    Node start = box.chart.toY(graph, bridge.start());
    Node end = box.chart.toY(graph, bridge.end());
    Depths low =
        new Depths(graph.subtract(start, box.lower(graph)), graph.subtract(end, box.lower(graph)));
    Depths high =
        new Depths(graph.subtract(box.upper(graph), start), graph.subtract(box.upper(graph), end));
    List<Depths> sides =
        !box.hasUpper() ? List.of(low) : !box.hasLower() ? List.of(high) : List.of(low, high);
    Node rate =
        graph.divide(graph.constant(-2), graph.add(bridge.variances(), graph.constant(TINY)));
    // A bridge that could meet both walls of a wide box is too rare to matter.
    Node nearest =
        sides.stream()
            .map(side -> graph.multiply(side.start(), side.end()))
            .reduce((a, b) -> graph.map(Op.MIN, a, b))
            .orElseThrow();
    Node stays =
        images > 0
            ? betweenTwo(graph, rate, low, high, start, end)
            : graph.subtract(graph.constant(1), crosses(graph, rate, nearest, graph.constant(1)));
    Node startsInside = graph.map(Op.LESS_OR_EQUAL, zero, least(graph, sides, Depths::start));
    Node inside =
        graph.multiply(startsInside, graph.map(Op.LESS, zero, least(graph, sides, Depths::end)));
    Node survival =
        graph.map(
            Op.SELECT, inside, graph.nonZeroProduct(graph.add(stays, graph.constant(TINY))), zero);
    Node lost = graph.subtract(graph.constant(1), survival);
    Node[] hit = firstHit(step, bridge, low, high, rate, startsInside);
    List<Node> gains =
        values.stream().map(value -> graph.times(lost, value.at(graph, hit))).toList();
    // A path that has been absorbed waits where it was, since f and g may have no value outside.
    step.position = graph.map(Op.SELECT, survival, bridge.end(), step.start);
    step.weigh(k -> survival, k -> gains.isEmpty() ? zero : gains.get(k));
  }

  private static Node least(Graph graph, List<Depths> sides, Function<Depths, Node> depth) {
    return graph.reduce(
        Reduction.MIN,
        sides.stream().map(depth).reduce((a, b) -> graph.map(Op.MIN, a, b)).orElseThrow());
  }

  private static Node crosses(Graph graph, Node rate, Node a, Node b) {
    Node exponent =
        graph.map(Op.MIN, graph.constant(0), graph.multiply(rate, graph.multiply(a, b)));
    return graph.map(Op.EXP, graph.map(Op.MAX, exponent, graph.constant(1 - Elementary.EXP_RANGE)));
  }

  /** By the method of images. */
  private Node betweenTwo(Graph graph, Node rate, Depths low, Depths high, Node start, Node end) {
    Node width = graph.subtract(box.upper(graph), box.lower(graph));
    Node change = graph.subtract(end, start);
    Node sum = graph.constant(1);
    for (int n = 1; n <= images; n++) {
      Node near = graph.times(graph.constant(n - 1), width);
      Node far = graph.multiply(n, width);
      for (Depths side : List.of(low, high)) {
        sum =
            graph.subtract(
                sum,
                crosses(graph, rate, graph.add(near, side.start()), graph.add(near, side.end())));
      }
      sum =
          graph.add(
              sum,
              graph.add(
                  crosses(graph, rate, far, graph.add(far, change)),
                  crosses(graph, rate, far, graph.subtract(far, change))));
    }
    return sum;
  }

  /**
   * The time and the place at which the bridge meets its likeliest wall, by interpolation between
   * its start and the mirror image of its end. A jump that left the box stays where it landed.
   */
  private Node[] firstHit(
      Step step, Step.Bridge bridge, Depths low, Depths high, Node rate, Node startsInside) {
    Graph graph = step.graph;
    Node lowNearer =
        graph.map(
            Op.LESS,
            graph.multiply(low.start(), low.end()),
            graph.multiply(high.start(), high.end()));
    Node before = graph.map(Op.SELECT, lowNearer, low.start(), high.start());
    Node after = graph.map(Op.SELECT, lowNearer, low.end(), high.end());
    Node exponent = graph.multiply(rate, graph.multiply(before, after));
    Node likeliest = graph.map(Op.EQUAL, exponent, graph.reduce(Reduction.MAX, exponent));
    Node parts =
        graph.divide(
            graph.map(Op.ABS, before),
            graph.add(
                graph.add(graph.map(Op.ABS, before), graph.map(Op.ABS, after)),
                graph.constant(TINY)));
    Node part = graph.divide(graph.dot(likeliest, parts), graph.sum(likeliest));
    Node start = box.chart.toY(graph, bridge.start());
    Node between =
        graph.add(
            start, graph.multiply(part, graph.subtract(box.chart.toY(graph, bridge.end()), start)));
    Node wall = graph.map(Op.SELECT, lowNearer, box.lower(graph), box.upper(graph));
    Node place =
        box.chart.toX(graph, graph.map(Op.SELECT, likeliest, wall, box.clamp(graph, between)));
    return new Node[] {step.time(part), graph.map(Op.SELECT, startsInside, place, bridge.start())};
  }
}
