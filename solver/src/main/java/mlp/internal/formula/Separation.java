package mlp.internal.formula;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import mlp.internal.kernel.Reduction;
import org.jspecify.annotations.Nullable;

/** Writes a single number as a sum over the coordinates, with each term reading only its own. */
public final class Separation {
  private Separation() {}

  /**
   * Those terms, or null if it is no such sum.
   *
   * @param vectors the variables, each with a row for each coordinate
   * @param totals single variables that it may be affine in, each with the vector that it sums
   */
  public static @Nullable Node rows(
      Graph graph, Node sum, List<Node> vectors, Map<Node, Node> totals) {
    int length = vectors.get(0).length();
    List<Node> variables = Stream.concat(vectors.stream(), totals.keySet().stream()).toList();
    Affine form = Affine.of(graph, sum, variables);
    BitSet varies = graph.dependents(variables);
    Node rows = graph.divide(form.constant(), graph.constant(length));
    for (Map.Entry<Node, Node> term : form.coefficients().entrySet()) {
      Node part = term.getKey();
      Node inner =
          part.is(Reduction.DOT) ? graph.multiply(part.argument(0), part.argument(1)) : part;
      Node own = totals.containsKey(part) ? totals.get(part) : inner;
      int from = totals.containsKey(part) ? 0 : firstRow(graph, part, varies, vectors);
      if (from < 0) {
        return null;
      }
      Node scaled = graph.multiply(term.getValue(), own);
      rows =
          graph.add(
              rows,
              own.length() == length
                  ? scaled
                  : graph.node(new Node.Embedded(from), length, scaled));
    }
    return graph.spread(rows, length);
  }

  /** The coordinate that the first row of a part reads, or −1 if its rows mix coordinates. */
  private static int firstRow(Graph graph, Node part, BitSet varies, List<Node> vectors) {
    Set<List<Integer>> slices = new HashSet<>();
    for (Node node : graph.neededBy(part.is(Reduction.DOT) ? part.arguments : List.of(part))) {
      if (varies.get(node.id) && node.kind instanceof Node.Slice slice) {
        slices.add(List.of(slice.from(), node.length()));
      } else if (varies.get(node.id)
          && !(node.kind instanceof Node.Mapped || vectors.contains(node))) {
        return -1;
      }
    }
    if (slices.isEmpty()) {
      return 0;
    }
    List<Integer> slice = slices.iterator().next();
    int length = (part.is(Reduction.DOT) ? part.argument(0) : part).length();
    return slices.size() == 1 && slice.get(1) == length ? slice.get(0) : -1;
  }
}
