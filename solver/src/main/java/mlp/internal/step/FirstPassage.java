package mlp.internal.step;

import java.util.ArrayList;
import java.util.List;
import mlp.internal.formula.Expression;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.kernel.Op;
import mlp.internal.operator.Box;
import mlp.internal.operator.Sde;
import org.jspecify.annotations.Nullable;

/**
 * When and where a Brownian bridge first meets a wall. For the depths a and b of its ends, the part
 * p of the step that has passed makes p/(1 − p) inverse Gaussian, with the mean a/|b| and the shape
 * a²/v. One normal number gives two values of that (Michael, Schucany and Haas, 1976). Both count,
 * each by its chance, so that the gain can be differentiated.
 *
 * @param row of its first normal number in the step's noise
 * @param readsPlace whether the other coordinates are needed too, which take a further vector
 * @param mirrors walls in which the place is to be folded back, or null
 */
public record FirstPassage(int row, boolean readsPlace, @Nullable Box mirrors) {

  public int normals(Sde sde) {
    return 1 + (readsPlace && sde.dimension > 1 ? sde.factors() : 0);
  }

  /**
   * For each value, its mean over the bridges that are absorbed, times their chance. With images
   * only one coordinate has walls.
   */
  List<Node> gains(Crossing crossing, int images, Node lost, List<Expression> values) {
    Graph graph = crossing.step.graph;
    Hits hits = new Hits(crossing, values);
    Node lower = crossing.box.lower(graph);
    Node upper = crossing.box.upper(graph);
    if (images == 0) {
      hits.add(
          lost,
          hits.own(crossing.chosen(crossing.low.start(), crossing.high.start())),
          hits.own(crossing.chosen(crossing.low.end(), crossing.high.end())),
          crossing.chosen(lower, upper));
    } else {
      addImages(crossing, hits, images, crossing.low, lower);
      addImages(crossing, hits, images, crossing.high, upper);
    }
    return hits.gains;
  }

  /** The density of meeting one wall first is a signed sum over the images of the start. */
  private static void addImages(
      Crossing crossing, Hits hits, int images, Crossing.Depths side, Node wall) {
    Graph graph = crossing.step.graph;
    double width = crossing.box.width(crossing.box.walled()[0]);
    Node before = hits.own(side.start());
    Node after = hits.own(side.end());
    Node change = graph.subtract(after, before);
    for (int n = -images; n < images; n++) {
      Node image = graph.add(before, graph.constant(2 * n * width));
      Node distance = n < 0 ? graph.multiply(-1, image) : image;
      Node way = graph.add(distance, graph.map(Op.ABS, after));
      Node longer = graph.multiply(graph.subtract(way, change), graph.add(way, change));
      Node chance =
          crossing.bounded(graph.multiply(graph.multiply(0.25, hits.own(crossing.rate)), longer));
      hits.add(n < 0 ? graph.multiply(-1, chance) : chance, distance, after, wall);
    }
  }

  /** Adds up the values at the hits of one bridge. */
  private final class Hits {
    private final Crossing crossing;
    private final Graph graph;
    private final List<Expression> values;
    private final Node share;
    private final List<Node> gains = new ArrayList<>();

    Hits(Crossing crossing, List<Expression> values) {
      this.crossing = crossing;
      this.graph = crossing.step.graph;
      this.values = values;
      this.share = crossing.likeliest();
      values.forEach(value -> gains.add(graph.constant(0)));
    }

    /** The row of the coordinate that meets the wall. */
    Node own(Node vector) {
      int[] walled = crossing.box.walled();
      return vector.isScalar()
          ? vector
          : walled.length == 1
              ? graph.slice(vector, walled[0], Node.SCALAR)
              : graph.dot(share, vector);
    }

    void add(Node chance, Node before, Node after, Node wall) {
      Node normal = graph.argument(Transition.NOISE, row, Node.SCALAR);
      Node half =
          graph.multiply(
              graph.multiply(0.5, own(crossing.bridge.variances())),
              graph.multiply(normal, normal));
      Node product = graph.multiply(before, graph.map(Op.ABS, after));
      Node sum = graph.add(product, graph.add(half, graph.constant(Crossing.TINY)));
      Node q = graph.add(sum, graph.map(Op.SQRT, graph.multiply(half, graph.add(sum, product))));
      Node early = graph.multiply(chance, graph.divide(q, graph.add(q, product)));
      Node squared = graph.multiply(before, before);
      addAt(early, graph.divide(squared, graph.add(squared, q)), wall);
      addAt(
          graph.subtract(chance, early),
          graph.divide(q, graph.add(q, graph.multiply(after, after))),
          wall);
    }

    private void addAt(Node chance, Node part, Node wall) {
      Node t = crossing.step.time(part);
      Node x = readsPlace ? place(part, wall) : crossing.bridge.start();
      for (int k = 0; k < gains.size(); k++) {
        gains.set(k, graph.add(gains.get(k), graph.times(chance, values.get(k).at(graph, t, x))));
      }
    }

    /** The bridge at a part of the step, given that one coordinate is on the wall. */
    private Node place(Node part, Node wall) {
      Step step = crossing.step;
      Node y = graph.spread(wall, step.sde.dimension);
      if (step.sde.dimension > 1) {
        Node spread =
            graph.map(Op.SQRT, graph.multiply(part, graph.subtract(graph.constant(1), part)));
        Node noise = graph.argument(Transition.NOISE, row + 1, step.sde.factors());
        Node free =
            graph.add(
                graph.add(
                    crossing.start,
                    graph.multiply(part, graph.subtract(crossing.end, crossing.start))),
                graph.multiply(
                    graph.multiply(spread, step.tick.root()),
                    crossing.bridge.sigma().apply(graph, noise)));
        Node column = crossing.covariance(share);
        Node gap =
            graph.divide(
                own(graph.subtract(wall, free)),
                graph.add(own(column), graph.constant(Crossing.TINY)));
        Node others = crossing.box.clamp(graph, graph.add(free, graph.multiply(gap, column)));
        y = graph.map(Op.SELECT, share, wall, others);
      }
      Node x = crossing.box.chart.toX(graph, y);
      return mirrors == null ? x : mirrors.fold(graph, x);
    }
  }
}
