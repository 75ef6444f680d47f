package mlp.internal.sensitivity;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import mlp.internal.difference.Shifts;
import mlp.internal.difference.Stencil;
import mlp.internal.formula.Graph;
import mlp.internal.formula.Node;
import mlp.internal.formula.Program;
import org.jspecify.annotations.Nullable;

/**
 * Turns the samples of a stencil's twins into its sums, as one program on tiles. It compiles itself
 * where it is first needed.
 *
 * <pre>
 * argument 0   for each node, its values; for the Hessian its gradients
 * argument 1   the signs v, for the Hessian
 * argument 4   each sum's rows in turn
 * </pre>
 */
final class Sums implements Serializable {
  private static final long serialVersionUID = 1;

  private final Stencil stencil;
  private final @Nullable Shifts shifts;
  private final int unknowns;
  private transient @Nullable Program program;

  Sums(Stencil stencil, @Nullable Shifts shifts, int unknowns) {
    this.stencil = stencil;
    this.shifts = shifts;
    this.unknowns = unknowns;
  }

  /** Of one node. */
  int inputRows() {
    return unknowns * (shifts == null ? 1 : shifts.sizes.length);
  }

  /** The fourth difference is even in v, so signs would cancel it. */
  private static Node signs(Graph graph, int dimension, int sum) {
    return sum == Stencil.KINK
        ? graph.coefficients(DoubleStream.generate(() -> 1).limit(dimension).toArray())
        : graph.argument(1, 0, dimension);
  }

  synchronized Program program() {
    if (program == null) {
      Graph graph = new Graph();
      Program.Builder rows = Program.of(graph);
      int entries = shifts == null ? 1 : shifts.entries();
      for (int sum = 0; sum < stencil.sums(); sum++) {
        for (int k = 0; k < unknowns; k++) {
          int row = (sum * unknowns + k) * entries;
          Node change = change(graph, sum, k);
          for (Node run :
              shifts == null
                  ? List.of(change)
                  : entries(
                      graph,
                      shifts,
                      change,
                      signs(graph, shifts.sizes.length, sum),
                      graph.constant(0))) {
            rows.set(graph.argument(4, row, run.length()), run);
            row += run.rows();
          }
        }
      }
      program = rows.compile();
    }
    return program;
  }

  private Node change(Graph graph, int sum, int unknown) {
    int rows = inputRows() / unknowns;
    IntFunction<Node> sample = node -> graph.argument(0, node * inputRows() + unknown * rows, rows);
    Node total = graph.constant(0);
    for (int node = 1; node < stencil.nodes(); node++) {
      total =
          graph.add(
              total,
              graph.times(
                  graph.constant(stencil.coefficient(sum, node)),
                  graph.subtract(sample.apply(node), sample.apply(0))));
    }
    return total;
  }

  /**
   * The diagonal as one vector, or else each row of the upper triangle.
   *
   * @param own is added to the diagonal; a vector, or 0
   */
  static List<Node> entries(Graph graph, Shifts shifts, Node slopes, Node signs, Node own) {
    int d = shifts.sizes.length;

    if (shifts.entries() == d) {
      return List.of(
          graph.add(
              graph.multiply(weights(graph, shifts, 0, 0, d), graph.multiply(slopes, signs)), own));
    }
    List<Node> runs = new ArrayList<>();
    for (int i = 0, first = 0; i < d; first += d - i, i++) {
      Node lower =
          graph.multiply(graph.slice(slopes, i, Node.SCALAR), graph.slice(signs, i, d - i));
      Node upper =
          graph.multiply(graph.slice(signs, i, Node.SCALAR), graph.slice(slopes, i, d - i));
      Node run =
          graph.add(
              graph.multiply(weights(graph, shifts, 0, first, d - i), lower),
              graph.multiply(weights(graph, shifts, 1, first, d - i), upper));
      double[] unit = new double[d - i];
      unit[0] = 1;
      runs.add(
          own.is(0)
              ? run
              : graph.add(
                  run, graph.multiply(graph.slice(own, i, Node.SCALAR), graph.vector(unit))));
    }
    return runs;
  }

  private static Node weights(Graph graph, Shifts shifts, int part, int first, int count) {
    return graph.coefficients(
        IntStream.range(first, first + count)
            .mapToDouble(entry -> shifts.weight(entry, part))
            .toArray());
  }
}
