package mlp.internal.step;

import java.util.List;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Box;
import org.jspecify.annotations.Nullable;

/**
 * Walls that stop the path. No path is dropped: each carries the chance that its Brownian bridge
 * stayed inside, and gains the walls' value at the bridge's {@link FirstPassage}.
 *
 * @param images the pairs of mirror images that two walls need; with 0, only the likelier wall
 *     counts
 * @param home where an absorbed path waits, since f and g may have no value outside
 * @param passage null unless the values vary
 */
public record AbsorbingWall(
    Box box, int images, List<Expression> values, double[] home, @Nullable FirstPassage passage)
    implements Effect {
  /** A path that spans a box of this many standard deviations has a chance below 1e-12. */
  private static final double WIDE = 7.2;

  /** The images left out weigh e^(−2 N² width² / v); this is half of the exponent wanted. */
  private static final double IMAGE_DECAY = 14;

  /** The images that make one step exact, for the least width of the box in standard deviations. */
  public static int imagesFor(double width) {
    return width >= WIDE ? 0 : (int) Math.ceil(Math.sqrt(IMAGE_DECAY) / width);
  }

  /** Absorbs a path that a jump or a formula has put outside, where it stands. */
  public void enter(Step step) {
    Graph graph = step.graph;
    Node zero = graph.constant(0);
    Node x = step.position;
    Node inside = box.contains(graph, x);
    Node t = step.time(graph.constant(0));
    step.position = graph.map(Op.SELECT, inside, x, graph.vector(home));
    step.weigh(
        k -> inside,
        k ->
            values.isEmpty()
                ? zero
                : graph.map(Op.SELECT, inside, zero, values.get(k).at(graph, t, x)));
  }

  @Override
  public void apply(Step step) {
    Graph graph = step.graph;
    Crossing crossing = new Crossing(step, box);
    Node survival = crossing.survival(images);
    Node lost = graph.subtract(graph.constant(1), survival);
    List<Node> gains =
        passage != null
            ? passage.gains(crossing, images, lost, values)
            : values.stream().map(value -> graph.times(lost, value.at(graph))).toList();
    step.position = graph.map(Op.SELECT, survival, step.position, graph.vector(home));
    step.weigh(k -> survival, k -> gains.isEmpty() ? graph.constant(0) : gains.get(k));
  }
}
