package mlp.internal.transform.guide.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Interval;
import mlp.internal.formula.Node;
import mlp.internal.model.Model;

/**
 * Sorts the coordinates of a sum by their equations, so that those which are alike share one field.
 *
 * @param ofRow the field of each coordinate
 * @param firsts the first coordinate of each field
 */
record Kinds(List<Integer> ofRow, List<Integer> firsts) {
  /**
   * Tuned: the formulas of so few kinds are quicker one by one than as vectors of all coordinates.
   */
  private static final int MOST = 8;

  /** Each coordinate is its own kind if there are many, or walls that may differ. */
  static Kinds of(Model model, Projection sum) {
    Graph graph = new Graph();
    Map<List<Node>, Integer> known = new HashMap<>();
    Kinds kinds = new Kinds(new ArrayList<>(), new ArrayList<>());
    for (int row = 0; row < model.dimension(); row++) {
      List<Node> own = sum.row(graph, row, 0, 1);
      if (own.isEmpty()
          || model.operator().boundary() != null
          || (known.size() == MOST && !known.containsKey(own))) {
        List<Integer> all = IntStream.range(0, model.dimension()).boxed().toList();
        return new Kinds(all, all);
      }
      if (known.putIfAbsent(own, known.size()) == null) {
        kinds.firsts.add(row);
      }
      kinds.ofRow.add(known.get(own));
    }
    return kinds;
  }

  /** The sum's equation with a row for each kind, whose x takes the place of all coordinates. */
  Projection apply(Projection sum) {
    if (firsts.size() == ofRow.size()) {
      return sum;
    }
    Graph graph = new Graph();
    List<List<Node>> rows =
        IntStream.range(0, firsts.size())
            .mapToObj(kind -> sum.row(graph, firsts.get(kind), kind, firsts.size()))
            .toList();
    IntFunction<Node> result = n -> graph.stack(rows.stream().map(row -> row.get(n)).toList());
    return new Projection(
        graph,
        result.apply(0),
        result.apply(1),
        List.of(result.apply(2)),
        List.of(result.apply(3)),
        result.apply(4),
        graph.constant(0));
  }

  /** From one range for each coordinate, that of each field. */
  List<Interval> join(List<Interval> ranges) {
    List<Interval> joined = new ArrayList<>(firsts.stream().map(ranges::get).toList());
    for (int row = 0; row < ranges.size(); row++) {
      Interval soFar = joined.get(ofRow.get(row));
      joined.set(
          ofRow.get(row),
          Interval.of(
              Math.min(soFar.low(), ranges.get(row).low()),
              Math.max(soFar.high(), ranges.get(row).high())));
    }
    return joined;
  }
}
